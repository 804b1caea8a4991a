#pragma once

#include "ui/docks/CellGrid.h"

#include <QDockWidget>

class QHBoxLayout;
class QLabel;

namespace tessera::ui {

class Engine;

/// The picked cell: its surroundings before and after the step, its arithmetic, and its sound.
/// It opens at a pick, and closing it drops the pick.
class InspectorDock : public QDockWidget {
public:
    explicit InspectorDock(Engine& engine);

protected:
    void closeEvent(QCloseEvent* event) override;

private:
    void refresh();
    void pickLargest();

    Engine& engine_;
    QWidget* details_;
    QWidget* invitation_;
    QLabel* title_;
    QLabel* beforeHeading_;
    CellGrid* before_;
    QLabel* afterHeading_;
    CellGrid* after_;
    QLabel* legend_;
    QLabel* working_;
    QLabel* soundName_;
    QHBoxLayout* actions_;
};

} // namespace tessera::ui
