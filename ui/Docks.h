#pragma once

#include <QHash>
#include <QKeySequence>
#include <QList>
#include <QObject>

class QAction;
class QDockWidget;
class QMainWindow;
class QMenu;

namespace tessera::ui {

/// Shares out the room around the plots. On the left is the lesson, or else the settings. On the right, docks take
/// turns in one column, so none can cover the lesson. Under the plots and that column lies the foot.
/// The settings give way where a dock would leave the plots too little room, and come back when it closes.
class Docks : public QObject {
public:
    /// It adds a command for each dock to `menu`.
    Docks(QMainWindow& window, QMenu& menu);

    [[nodiscard]] QAction& settingsSwitch() { return *settingsSwitch_; }

    /// These three are called once, before the window is shown.
    void setLeft(QWidget* settings, QDockWidget* lesson);
    void setFoot(const QList<QWidget*>& bars);
    /// Takes what QMainWindow::saveState gave, of this release or an earlier one. The window must not be maximised or
    /// full screen yet.
    void restore(const QByteArray& state);

    /// `widthEms` is what its content needs. The column is as wide as the widest of its open docks.
    void addRight(QDockWidget* dock, const QKeySequence& key, int widthEms);
    void closeRight();

    /// Arrange has settings of its own.
    void setArranging(bool arranging);
    /// Leaves a lesson alone on its side again.
    void hideSettingsBesideLesson();
    /// Gives both sides the width that suits the size of type.
    void resetWidths();

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    /// 0 when all its docks are closed.
    [[nodiscard]] int wantedRightEms() const;
    [[nodiscard]] bool hasRoomForSettings() const;
    [[nodiscard]] static int ems(int count);
    void offer(QDockWidget* dock, const QKeySequence& key);
    void switchSettings(bool on);
    void fit();
    void fitLeft();

    QMainWindow& window_;
    QMenu& menu_;
    QAction* settingsSwitch_;
    QDockWidget* settings_ = nullptr;
    QDockWidget* lesson_ = nullptr;
    QDockWidget* foot_ = nullptr;
    QList<QDockWidget*> right_;
    QHash<const QDockWidget*, int> widthsEms_;
    bool arranging_ = false;
    bool wantsSettingsAlone_ = true;
    bool wantsSettingsBesideLesson_ = false;
    int rightEms_ = 0;
    /// As the user left it when the lesson came. 0 for what its form needs.
    int settingsPixels_ = 0;
};

} // namespace tessera::ui
