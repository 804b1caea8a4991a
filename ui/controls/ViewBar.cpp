#include "ui/controls/ViewBar.h"

#include "ui/Strings.h"
#include "ui/controls/Widgets.h"
#include "ui/work/Engine.h"

#include <QtWidgets>
#include <numeric>

namespace tessera::ui {
namespace {

void setViewOption(Document& document, const Parameter& option, const Value& value) {
    document.changeView([&](ViewState& view) { view.options.values[option.key] = value; });
}

} // namespace

ViewBar::ViewBar(Engine& engine, const QList<QWidget*>& tools)
    : engine_(engine), room_(new QWidget), row_(new QHBoxLayout), overflow_(new QMenu(this)),
      more_(named(menuButton("More", overflow_), "More views")) {
    auto* inRoom = new QHBoxLayout(room_);
    inRoom->setContentsMargins({});
    inRoom->setSpacing(0);
    inRoom->addLayout(row_);
    inRoom->addWidget(more_);
    inRoom->addStretch(1);
    room_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    room_->installEventFilter(this);
    auto* whole = new QHBoxLayout(this);
    whole->setContentsMargins(10, 3, 8, 3);
    whole->addWidget(room_, 1);
    for (QWidget* tool : tools) {
        whole->addWidget(tool);
    }
    setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
    connect(&engine.document(), &Document::changed, this, [this] {
        if (std::exchange(method_, &engine_.method()) != &engine_.method()) {
            rebuild();
        }
        for (const auto& refresh : refreshers_) {
            refresh();
        }
        placeGroups();
    });
}

bool ViewBar::eventFilter(QObject* /*watched*/, QEvent* event) {
    if (event->type() == QEvent::Resize || event->type() == QEvent::LayoutRequest) {
        placeGroups();
    }
    return false;
}

void ViewBar::rebuild() {
    clearLayout(*row_);
    overflow_->clear();
    refreshers_.clear();
    groups_.clear();
    for (const Parameter& option : method_->viewOptions) {
        auto* entry = new QWidgetAction(overflow_);
        entry->setDefaultWidget(makeGroup(option));
        entry->defaultWidget()->layout()->setContentsMargins(8, 3, 8, 3);
        overflow_->addAction(entry);
        groups_.push_back({&option, makeGroup(option), entry});
        row_->addWidget(groups_.back().inRow);
    }
}

QWidget* ViewBar::makeGroup(const Parameter& option) {
    auto* group = new QWidget;
    group->setToolTip(asTooltip(toQt(option.help)));
    auto* row = new QHBoxLayout(group);
    row->setContentsMargins(0, 0, 12, 0);
    row->setSpacing(5);
    row->addWidget(faintLabel(toQt(option.label)), 1);
    row->addWidget(option.choices.empty() ? makeField(option) : makeChoices(option));
    return group;
}

QWidget* ViewBar::makeChoices(const Parameter& option) {
    auto* row = new QHBoxLayout(new QWidget);
    row->setContentsMargins({});
    row->setSpacing(3);
    for (const Choice& choice : option.choices) {
        QToolButton* button = segmentButton(toQt(choice.label), this, [this, &option, &choice] {
            setViewOption(engine_.document(), option, choice.key);
            overflow_->close();
        });
        row->addWidget(button);
        refreshers_.emplace_back([this, button, &option, &choice] {
            button->setChecked(method_->viewSettings(engine_.document().view().options).word(option.key) == choice.key);
        });
    }
    return row->parentWidget();
}

QWidget* ViewBar::makeField(const Parameter& option) {
    auto* field = named(new QSpinBox, toQt(option.label));
    field->setRange(qRound(option.range.low), qRound(option.range.high));
    field->setKeyboardTracking(false);
    connect(field, &QSpinBox::valueChanged, this,
            [this, &option](int number) { setViewOption(engine_.document(), option, static_cast<double>(number)); });
    refreshers_.emplace_back([this, field, &option] {
        const QSignalBlocker quiet(field);
        field->setValue(qRound(method_->viewSettings(engine_.document().view().options).number(option.key)));
    });
    return field;
}

void ViewBar::placeGroups() {
    const auto matters = [this](const Group& group) {
        return !group.option->matters ||
               group.option->matters(method_->viewSettings(engine_.document().view().options));
    };
    const auto widthOf = [&matters](const Group& group) {
        return matters(group) ? group.inRow->sizeHint().width() : 0;
    };
    const bool allFit =
        std::transform_reduce(groups_.begin(), groups_.end(), 0, std::plus(), widthOf) <= room_->width();
    int left = room_->width() - (allFit ? 0 : more_->sizeHint().width());
    for (const Group& group : groups_) {
        left -= widthOf(group);
        group.inRow->setVisible(matters(group) && left >= 0);
        group.inMenu->setVisible(matters(group) && left < 0);
    }
    more_->setVisible(!allFit);
}

} // namespace tessera::ui
