#pragma once

#include "ui/InputActions.h"
#include "ui/docks/PartEditor.h"

#include <QDockWidget>

class QListWidget;
class QMenu;

namespace tessera::ui {

class ExportActions;

/// What the result is made of: to mute, to solo, to export, or to send on to another method. The parts of a
/// factorisation can also be fixed and removed, whether or not they have a sound.
class PartsDock : public QDockWidget {
public:
    PartsDock(Engine& engine, ExportActions& exports, InputActions& inputs);

private:
    QMenu* sendMenu(InputActions& inputs);
    void refresh();
    void listPartsOf(const SharedRun& run);
    void showEditor();
    void muteAllBut(const std::function<bool(int row)>& heard);

    Engine& engine_;
    ExportActions& exports_;
    QListWidget* list_;
    QWidget* soundButtons_;
    PartEditor* editor_;
    /// What the rows were made from.
    SharedRun listed_;
    std::vector<Part> parts_;
    bool partsAreSounds_ = false;
};

} // namespace tessera::ui
