#include "ui/export/FigureDialog.h"

#include "core/base/Error.h"
#include "core/view/Layouts.h"
#include "ui/FileDialogs.h"
#include "ui/Strings.h"
#include "ui/controls/Widgets.h"

#include <QtWidgets>

namespace tessera::ui {
namespace {

QDoubleSpinBox* centimetreBox(const QString& name, double value) {
    auto* box = named(new QDoubleSpinBox, name);
    box->setRange(Figure::sidesCm.low, Figure::sidesCm.high);
    box->setDecimals(1);
    box->setSuffix(" cm");
    box->setKeyboardTracking(false);
    box->setValue(value);
    return box;
}

/// The first iteration, the last, and two between.
QString someIterations(const Steps& steps) {
    QStringList numbers;
    const auto last = static_cast<double>(steps.back().iteration);
    for (const double share : {0.0, 0.25, 0.5, 1.0}) {
        numbers << QString::number(std::max(std::round(share * last), std::min(last, 1.0)));
    }
    numbers.removeDuplicates();
    return numbers.join(", ");
}

} // namespace

FigureDialog::FigureDialog(const Method& method, Response response, StyledView onScreen, Settings options,
                           Exporter& exporter, FileDialogs& dialogs, QWidget* parent)
    : QDialog(parent), method_(method), response_(std::move(response)), onScreen_(std::move(onScreen)),
      options_(std::move(options)), exporter_(exporter), dialogs_(dialogs), view_(onScreen_.view),
      content_(named(new QComboBox, "Content")), isStrip_(named(new QCheckBox("A strip of iterations"), "Strip")),
      iterations_(named(new QLineEdit(someIterations(response_.steps())), "Strip iterations")),
      widthCm_(centimetreBox("Width", Figure().sizeCm.width())),
      heightCm_(centimetreBox("Height", Figure().sizeCm.height())), colours_(named(new QComboBox, "Style")),
      captioned_(named(new QCheckBox("Settings in a caption"), "Caption")), preview_(named(plainLabel(), "Preview")),
      buttons_(new QWidget) {
    setWindowTitle("Export Figure");
    content_->addItem("All panels");
    for (const Panel& panel : onScreen_.view) {
        content_->addItem(toQt(panel.title.empty() ? panel.id : panel.title), toQt(panel.id));
    }
    colours_->addItems({"Light", "Grey, for print", "Dark"});
    captioned_->setChecked(true);
    isStrip_->setEnabled(!response_.comparing);
    iterations_->setEnabled(false);
    preview_->setFixedSize(760, 480);
    preview_->setAlignment(Qt::AlignCenter);
    preview_->setWordWrap(true);
    addControls();

    connect(content_, &QComboBox::currentIndexChanged, this, &FigureDialog::fetch);
    connect(iterations_, &QLineEdit::textChanged, this, &FigureDialog::fetch);
    connect(isStrip_, &QCheckBox::toggled, this, [this](bool strip) {
        iterations_->setEnabled(strip);
        heightCm_->setValue(strip ? 6 : Figure().sizeCm.height());
        fetch();
    });
    connect(widthCm_, &QDoubleSpinBox::valueChanged, this, &FigureDialog::preview);
    connect(heightCm_, &QDoubleSpinBox::valueChanged, this, &FigureDialog::preview);
    connect(colours_, &QComboBox::currentIndexChanged, this, &FigureDialog::preview);
    connect(captioned_, &QCheckBox::toggled, this, &FigureDialog::preview);
}

void FigureDialog::addControls() {
    auto* form = new QFormLayout;
    form->addRow("Content", content_);
    form->addRow("", isStrip_);
    form->addRow("", iterations_);
    form->addRow("Width", widthCm_);
    form->addRow("Height", heightCm_);
    form->addRow("Style", colours_);
    form->addRow("", captioned_);
    auto* actions = new QVBoxLayout(buttons_);
    actions->setContentsMargins({});
    actions->addWidget(pushButton("Save as PNG, SVG or PDF…", this, [this] { save(); }));
    actions->addWidget(pushButton("Save as animated GIF…", this, [this] { saveAnimation(); }));
    actions->itemAt(1)->widget()->setEnabled(!response_.comparing);
    actions->addWidget(pushButton("Copy to the clipboard", this, [this] {
        copy();
        accept();
    }));
    auto* side = new QVBoxLayout;
    side->addLayout(form);
    side->addStretch();
    side->addWidget(buttons_);
    side->addWidget(pushButton("Close", this, [this] { reject(); }));
    auto* whole = new QHBoxLayout(this);
    whole->addLayout(side);
    whole->addWidget(preview_);
}

void FigureDialog::showEvent(QShowEvent* event) {
    QDialog::showEvent(event);
    preview();
}

std::string FigureDialog::chosenPanel() const {
    return content_->currentData().toString().toStdString();
}

void FigureDialog::fetch() {
    ++request_;
    if (!isStrip_->isChecked()) {
        present(chosenPanel().empty() ? onScreen_.view : alone(onScreen_.view, chosenPanel()), {});
        return;
    }
    try {
        present({}, "Computing…");
        exporter_.fetchView(response_, options_, {chosenPanel(), parseIterations(iterations_->text().toStdString())},
                            [self = QPointer(this), request = request_](View view, const QString& failure) {
                                if (!self.isNull() && self->request_ == request) {
                                    self->present(std::move(view), failure);
                                }
                            });
    } catch (const UsageError& failure) {
        present({}, failure.what());
    }
}

void FigureDialog::present(View view, const QString& failure) {
    view_ = std::move(view);
    buttons_->setEnabled(!view_.empty());
    preview_->setText(QString(failure).replace("--strip", "The strip"));
    preview();
}

void FigureDialog::preview() {
    if (view_.empty()) {
        return;
    }
    const Figure shown = figure();
    const QSizeF room = preview_->size() * devicePixelRatioF();
    const double pixelsPerCm = std::min(room.width() / shown.sizeCm.width(), room.height() / shown.sizeCm.height());
    QPixmap pixmap = QPixmap::fromImage(shown.image(2.54 * pixelsPerCm));
    pixmap.setDevicePixelRatio(devicePixelRatioF());
    preview_->setPixmap(pixmap);
}

Exporter::Composer FigureDialog::composer(bool strip) const {
    Figure blank{onScreen_, {widthCm_->value(), heightCm_->value()}};
    blank.styled.style.dark = colours_->currentIndex() == 2;
    blank.styled.style.monochrome = colours_->currentIndex() == 1;
    const bool captioned = captioned_->isChecked() && !response_.comparing;
    return [blank, captioned, strip, &method = method_, prepared = response_.prepared](View view, Index position) {
        Figure result = blank;
        result.styled.view = std::move(view);
        if (captioned) {
            result.caption =
                captionFor(method, prepared->recipe, *prepared->run, strip ? std::nullopt : std::optional(position));
        }
        return result;
    };
}

Figure FigureDialog::figure() const {
    return composer(isStrip_->isChecked())(view_, response_.position);
}

void FigureDialog::save() {
    const auto choice =
        dialogs_.askToSave("Export Figure", "figure", {{"PNG at 300 dpi", ".png"}, {"SVG", ".svg"}, {"PDF", ".pdf"}});
    if (choice) {
        exporter_.writeFigure(figure(), choice->path);
        accept();
    }
}

void FigureDialog::saveAnimation() {
    if (const auto choice = dialogs_.askToSave("Export Animation", "animation", {{"Animated GIF", ".gif"}})) {
        exporter_.writeAnimation(response_, options_, chosenPanel(), composer(false), choice->path);
        accept();
    }
}

void FigureDialog::copy() const {
    QGuiApplication::clipboard()->setImage(figure().image());
}

} // namespace tessera::ui
