#include "ui/Docks.h"

#include <QtWidgets>

namespace tessera::ui {
namespace {

/// About forty letters in a line.
constexpr int lessonEms = 22;
constexpr int leastPlotEms = 44;

/// A dock that is only a place: it has no title, and no command of its own.
QDockWidget* plainDock(const QString& name, QWidget* content) {
    auto* dock = new QDockWidget;
    dock->setObjectName(name);
    dock->setFeatures(QDockWidget::NoDockWidgetFeatures);
    dock->setTitleBarWidget(new QWidget);
    dock->setWidget(content);
    dock->toggleViewAction()->setVisible(false);
    return dock;
}

} // namespace

Docks::Docks(QMainWindow& window, QMenu& menu)
    : window_(window), menu_(menu), settingsSwitch_(new QAction("All Settings", &window)) {
    settingsSwitch_->setObjectName("All Settings");
    settingsSwitch_->setShortcut(Qt::Key_F9);
    settingsSwitch_->setAutoRepeat(false);
    settingsSwitch_->setCheckable(true);
    connect(settingsSwitch_, &QAction::triggered, this, &Docks::switchSettings);
}

void Docks::setLeft(QWidget* settings, QDockWidget* lesson) {
    // As a dock it can be dragged wider for long names, and its width is remembered.
    settings_ = plainDock("Sidebar", settings);
    lesson_ = lesson;
    window_.addDockWidget(Qt::LeftDockWidgetArea, lesson_);
    window_.addDockWidget(Qt::LeftDockWidgetArea, settings_);
    offer(lesson_, Qt::CTRL | Qt::Key_L);
    menu_.addAction(settingsSwitch_);
}

void Docks::setFoot(const QList<QWidget*>& bars) {
    auto* column = new QVBoxLayout(new QWidget);
    column->setContentsMargins(0, 2, 0, 0);
    column->setSpacing(0);
    column->setSizeConstraint(QLayout::SetMinAndMaxSize);
    for (QWidget* bar : bars) {
        bar->setSizePolicy(QSizePolicy::Preferred, QSizePolicy::Fixed);
        column->addWidget(bar);
    }
    foot_ = plainDock("Foot", column->parentWidget());
    window_.addDockWidget(Qt::BottomDockWidgetArea, foot_);
}

void Docks::addRight(QDockWidget* dock, const QKeySequence& key, int widthEms) {
    widthsEms_[dock] = widthEms;
    window_.addDockWidget(Qt::RightDockWidgetArea, dock);
    right_ << dock;
    offer(dock, key);
}

void Docks::offer(QDockWidget* dock, const QKeySequence& key) {
    dock->setFeatures(QDockWidget::DockWidgetClosable);
    dock->hide();
    QAction* action = dock->toggleViewAction();
    action->setShortcut(key);
    action->setAutoRepeat(false);
    action->setObjectName(dock->objectName());
    menu_.addAction(action);
    // Qt would close a dock that lies behind another's tab, when the user has asked to see it.
    action->disconnect(dock);
    connect(action, &QAction::triggered, dock, [dock, action] {
        const bool isInFront = !dock->isHidden() && dock->geometry().right() >= 0;
        if (isInFront) {
            dock->close();
        } else {
            dock->show();
            dock->raise();
        }
        action->setChecked(!isInFront);
    });
}

void Docks::restore(const QByteArray& state) {
    window_.restoreState(state);
    // Earlier releases had the lesson on the right, and let docks be moved anywhere.
    window_.setCorner(Qt::BottomLeftCorner, Qt::LeftDockWidgetArea);
    window_.setCorner(Qt::BottomRightCorner, Qt::BottomDockWidgetArea);
    for (QDockWidget* dock : right_) {
        window_.addDockWidget(Qt::RightDockWidgetArea, dock);
        if (dock != right_.front()) {
            window_.tabifyDockWidget(right_.front(), dock);
        }
    }
    window_.addDockWidget(Qt::BottomDockWidgetArea, foot_);
    window_.addDockWidget(Qt::LeftDockWidgetArea, lesson_);
    window_.addDockWidget(Qt::LeftDockWidgetArea, settings_);
    lesson_->hide();
    for (QDockWidget* dock : right_ + QList{lesson_}) {
        dock->installEventFilter(this);
    }
    window_.installEventFilter(this);
    fit();
}

int Docks::ems(int count) {
    return count * QFontInfo(QApplication::font()).pixelSize();
}

int Docks::wantedRightEms() const {
    int widest = 0;
    for (const QDockWidget* dock : right_) {
        widest = std::max(widest, dock->isHidden() ? 0 : widthsEms_[dock]);
    }
    return widest;
}

bool Docks::hasRoomForSettings() const {
    // Under a lesson they take no more of the width.
    return wantedRightEms() == 0 || !lesson_->isHidden() ||
           window_.width() >= settings_->widget()->sizeHint().width() + ems(leastPlotEms + wantedRightEms());
}

void Docks::closeRight() {
    for (QDockWidget* dock : right_) {
        if (!dock->isHidden()) {
            dock->close();
        }
    }
}

void Docks::setArranging(bool arranging) {
    arranging_ = arranging;
    fit();
}

void Docks::hideSettingsBesideLesson() {
    wantsSettingsBesideLesson_ = false;
    fit();
}

void Docks::switchSettings(bool on) {
    (lesson_->isHidden() ? wantsSettingsAlone_ : wantsSettingsBesideLesson_) = on;
    if (on && !hasRoomForSettings()) {
        closeRight();
    }
    fit();
    fitLeft();
}

void Docks::resetWidths() {
    settingsPixels_ = 0;
    rightEms_ = 0;
    fit();
    fitLeft();
}

bool Docks::eventFilter(QObject* watched, QEvent* event) {
    const bool toggled =
        watched != &window_ && (event->type() == QEvent::ShowToParent || event->type() == QEvent::HideToParent);
    if (toggled && watched == lesson_) {
        if (event->type() == QEvent::ShowToParent && !settings_->isHidden()) {
            settingsPixels_ = settings_->width();
        }
        hideSettingsBesideLesson();
        fitLeft();
    } else if (toggled || (watched == &window_ && event->type() == QEvent::Resize)) {
        fit();
    }
    return false;
}

void Docks::fit() {
    const bool wanted = lesson_->isHidden() ? wantsSettingsAlone_ : wantsSettingsBesideLesson_;
    const bool shown = wanted && !arranging_ && hasRoomForSettings();
    if (settings_->isHidden() == shown) {
        settings_->setVisible(shown);
    }
    settingsSwitch_->setChecked(shown);
    settingsSwitch_->setEnabled(!arranging_);
    // The user may drag the column to another width, which holds until it needs another.
    if (std::exchange(rightEms_, wantedRightEms()) != wantedRightEms() && rightEms_ > 0) {
        window_.resizeDocks(right_, QList<int>(right_.size(), ems(rightEms_)), Qt::Horizontal);
    }
}

void Docks::fitLeft() {
    const int pixels =
        lesson_->isHidden() ? std::max(settingsPixels_, settings_->widget()->sizeHint().width()) : ems(lessonEms);
    window_.resizeDocks({lesson_, settings_}, {pixels, pixels}, Qt::Horizontal);
    if (!lesson_->isHidden() && !settings_->isHidden()) {
        window_.resizeDocks({lesson_, settings_}, {window_.height() / 2, window_.height() / 2}, Qt::Vertical);
    }
}

} // namespace tessera::ui
