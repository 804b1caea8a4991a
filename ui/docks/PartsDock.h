#pragma once

#include "ui/InputActions.h"

#include <QDockWidget>

class QListWidget;
class QMenu;

namespace tessera::ui {

class ExportActions;

/// What the result is made of: to mute, to solo, to export, or to send on to another method.
class PartsDock : public QDockWidget {
public:
    PartsDock(Engine& engine, ExportActions& exports, InputActions& inputs);

private:
    QMenu* sendMenu(InputActions& inputs);
    void refresh();
    void muteAllBut(const std::function<bool(int row)>& heard);

    Engine& engine_;
    ExportActions& exports_;
    QListWidget* list_;
    /// What the rows were made from.
    SharedRun listed_;
    std::vector<Part> parts_;
};

} // namespace tessera::ui
