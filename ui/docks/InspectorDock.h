#pragma once

#include "ui/docks/CellEditor.h"
#include "ui/docks/CellGrid.h"

#include <QDockWidget>

class QGridLayout;
class QLabel;

namespace tessera::ui {

class Engine;

/// The picked cell: its arithmetic, its surroundings before and after the step, its sound, and ways to change it.
/// It opens at a pick, and closing it drops the pick.
class InspectorDock : public QDockWidget {
public:
    explicit InspectorDock(Engine& engine);

protected:
    void closeEvent(QCloseEvent* event) override;

private:
    void refresh();
    void showActions(const Inspection& inspection);
    void pickLargest();

    Engine& engine_;
    QWidget* details_;
    QWidget* invitation_;
    QLabel* title_;
    CellEditor* editor_;
    QLabel* beforeHeading_;
    CellGrid* before_;
    QLabel* afterHeading_;
    CellGrid* after_;
    QLabel* legend_;
    QLabel* working_;
    QLabel* soundName_;
    QGridLayout* actions_;
};

} // namespace tessera::ui
