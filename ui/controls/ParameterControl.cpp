#include "ui/controls/ParameterControl.h"

#include "core/base/Error.h"
#include "core/base/Text.h"
#include "ui/Strings.h"
#include "ui/controls/Widgets.h"
#include "ui/work/Engine.h"

#include <QtWidgets>

namespace tessera::ui {
namespace {

/// Shows and takes a parameter's words as well as its numbers. One step below the range stands for "auto".
class NumberField : public QDoubleSpinBox {
public:
    explicit NumberField(const Parameter& parameter) : parameter_(parameter) {
        setDecimals(parameter.whole ? 0 : 6);
        setSingleStep(parameter.whole ? 1 : std::min(0.1, parameter.range.length() / 20));
        setRange(parameter.range.low - (parameter.automatic.empty() ? 0 : singleStep()), parameter.range.high);
        setKeyboardTracking(false);
        setCorrectionMode(CorrectToNearestValue);
        setButtonSymbols(NoButtons);
        setAlignment(Qt::AlignRight);
        setSizePolicy(QSizePolicy::Fixed, QSizePolicy::Fixed);
        connect(this, &QDoubleSpinBox::valueChanged, this, &QWidget::updateGeometry);
    }

    /// Fields are equally wide, so that they line up, unless a value needs more.
    [[nodiscard]] QSize sizeHint() const override {
        const QFontMetrics metrics = fontMetrics();
        const int usual = metrics.horizontalAdvance(parameter_.sliderEnd == 0 ? "000000" : "0000");
        return {std::max(usual, metrics.horizontalAdvance(textFromValue(value()))) + metrics.height(),
                QDoubleSpinBox::sizeHint().height()};
    }
    [[nodiscard]] QSize minimumSizeHint() const override { return sizeHint(); }

    [[nodiscard]] Value valueOf(double number) const {
        return number < parameter_.range.low ? automaticValue : Value(number);
    }

protected:
    [[nodiscard]] QString textFromValue(double number) const override {
        return toQt(parameter_.format(valueOf(number)));
    }

    [[nodiscard]] double valueFromText(const QString& text) const override {
        const std::string typed = text.trimmed().replace(',', '.').toStdString();
        if (!typed.empty() && typed == parameter_.highestWord) {
            return maximum();
        }
        if (Value(typed) == automaticValue && !parameter_.automatic.empty()) {
            return minimum();
        }
        const auto number = parseNumber(typed);
        return number ? std::clamp(*number, parameter_.range.low, parameter_.range.high) : value();
    }

    QValidator::State validate(QString& /*text*/, int& /*position*/) const override { return QValidator::Acceptable; }

private:
    const Parameter& parameter_;
};

double notchesPerUnit(const Parameter& parameter) {
    return parameter.whole ? 1 : 20;
}

} // namespace

ParameterControl::ParameterControl(const Parameter& parameter, std::function<void(Value)> edited)
    : parameter_(parameter), edited_(std::move(edited)), gloss_(faintLabel()), glossBelow_(faintLabel()) {
    setToolTip(asTooltip(toQt(parameter.choices.empty() || parameter.takesList
                                  ? join(parameter.help, "\nIt takes ", parameter.describeRange(), ".")
                                  : parameter.help)));
    auto* name = new QLabel(toQt(parameter.label).toHtmlEscaped() +
                            (parameter.symbol.empty() ? "" : " <i>" + toQt(parameter.symbol) + "</i>"));
    gloss_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    gloss_->setAlignment(Qt::AlignRight | Qt::AlignVCenter);
    auto* first = new QHBoxLayout;
    first->addWidget(name);
    first->addWidget(gloss_, 1);
    auto* rows = new QVBoxLayout(this);
    rows->setContentsMargins({});
    rows->setSpacing(1);
    first->setSpacing(6);
    rows->addLayout(first);
    glossBelow_->setAlignment(Qt::AlignRight);
    glossBelow_->setWordWrap(true);
    rows->addWidget(glossBelow_);
    glossBelow_->hide();
    if (parameter.takesList) {
        first->addWidget(makeList());
        return;
    }
    if (parameter.sliderEnd == 0) {
        first->addWidget(parameter.choices.empty() ? makeField() : makeChoices());
        return;
    }
    auto* second = new QHBoxLayout;
    second->setSpacing(8);
    second->addWidget(makeSlider());
    second->addWidget(makeField());
    rows->addLayout(second);
}

QWidget* ParameterControl::makeChoices() {
    choices_ = named(new QComboBox, toQt(parameter_.label));
    choices_->setFocusPolicy(Qt::TabFocus);
    for (const Choice& choice : parameter_.choices) {
        choices_->addItem(toQt(choice.label), toQt(choice.key));
    }
    connect(choices_, &QComboBox::activated, this,
            [this] { edited_(choices_->currentData().toString().toStdString()); });
    return choices_;
}

QWidget* ParameterControl::makeList() {
    list_ = named(new QLineEdit, toQt(parameter_.label));
    connect(list_, &QLineEdit::editingFinished, this, [this] {
        try {
            edited_(parameter_.parse(list_->text().toLower().toStdString()));
        } catch (const UsageError&) {
            // As in a field for a number, what cannot be taken gives way to the value before it.
            list_->setText(listShown_);
        }
    });
    return list_;
}

QWidget* ParameterControl::makeField() {
    auto* field = named(new NumberField(parameter_), toQt(parameter_.label));
    field->setFocusPolicy(Qt::StrongFocus);
    connect(field, &QDoubleSpinBox::valueChanged, this,
            [this, field](double number) { edited_(field->valueOf(number)); });
    return field_ = field;
}

QWidget* ParameterControl::makeSlider() {
    slider_ = named(new QSlider(Qt::Horizontal), toQt(parameter_.label) + " slider");
    slider_->setFocusPolicy(Qt::StrongFocus);
    const double notches = notchesPerUnit(parameter_);
    // One notch past its end is "no limit", where there is such a thing.
    slider_->setRange(qRound(parameter_.range.low * notches),
                      qRound(parameter_.sliderEnd * notches) + (parameter_.highestWord.empty() ? 0 : 1));
    slider_->setPageStep(std::max(1, slider_->maximum() / 10));
    connect(slider_, &QSlider::valueChanged, this, [this, notches](int notch) {
        edited_(notch / notches > parameter_.sliderEnd ? parameter_.range.high : notch / notches);
    });
    return slider_;
}

void ParameterControl::display(const Settings& settings, const Settings& resolved) {
    setHidden(parameter_.matters && !parameter_.matters(settings));
    const std::string& key = parameter_.key;
    if (list_ != nullptr) {
        if (const QString text = toQt(settings.word(key)); std::exchange(listShown_, text) != text) {
            list_->setText(text);
            list_->setCursorPosition(0);
        }
        return;
    }
    if (choices_ != nullptr) {
        choices_->setCurrentIndex(choices_->findData(toQt(settings.word(key))));
        return;
    }
    const QSignalBlocker quietField(field_);
    const QSignalBlocker quietSlider(slider_);
    // Setting the same value would wipe out what is being typed.
    if (const double number = settings.isAutomatic(key) ? field_->minimum() : settings.number(key);
        number != field_->value()) {
        field_->setValue(number);
        field_->updateGeometry();
    }
    const bool known =
        std::ranges::none_of(resolved.values, [](const auto& setting) { return setting.second == automaticValue; });
    if (slider_ != nullptr && !resolved.isAutomatic(key)) {
        slider_->setValue(qRound(resolved.number(key) * notchesPerUnit(parameter_)));
    }
    QStringList terms;
    if (!resolved.isAutomatic(key) && (settings.isAutomatic(key) || (slider_ != nullptr && !parameter_.unit.empty()))) {
        const bool one = resolved.number(key) == 1 && parameter_.unit.ends_with('s');
        terms
            << toQt(parameter_.format(resolved.values.at(key)) + " " + parameter_.unit).chopped(one ? 1 : 0).trimmed();
    }
    if (parameter_.gloss && known) {
        terms << toQt(parameter_.gloss(resolved));
    }
    glossText_ = terms.empty() ? toQt(parameter_.unit) : terms.join(", ");
    placeGloss();
}

void ParameterControl::placeGloss() {
    layout()->activate();
    const bool fits = gloss_->fontMetrics().horizontalAdvance(glossText_) < gloss_->width() || glossText_.isEmpty();
    gloss_->setText(fits ? glossText_ : "");
    glossBelow_->setText(fits ? "" : glossText_);
    glossBelow_->setHidden(fits);
}

void ParameterControl::resizeEvent(QResizeEvent* /*event*/) {
    placeGloss();
}

ParameterControl* controlFor(const Parameter& parameter, Engine& engine) {
    return new ParameterControl(parameter, [&parameter, &engine](Value value) {
        Recipe recipe = engine.document().recipe();
        recipe.settings.values[parameter.key] = std::move(value);
        engine.document().edit(recipe, toQt(parameter.label).toLower());
    });
}

} // namespace tessera::ui
