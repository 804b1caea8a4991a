#pragma once

#include "ui/InputActions.h"

#include <QWidget>

class QTreeWidget;

namespace tessera::ui {

/// The sounds of one role, with their lengths. Files and folders can be dropped on it.
class InputList : public QWidget {
public:
    InputList(const InputRole& role, Workbench& workbench, InputActions& actions);

protected:
    void dragEnterEvent(QDragEnterEvent* event) override;
    void dropEvent(QDropEvent* event) override;

private:
    void refresh();
    void removeSelected();

    const InputRole& role_;
    Workbench& workbench_;
    InputActions& actions_;
    QTreeWidget* list_;
    QWidget* remove_;
    /// What the rows were made from.
    std::pair<std::vector<Input>, std::shared_ptr<const Prepared>> shown_;
};

} // namespace tessera::ui
