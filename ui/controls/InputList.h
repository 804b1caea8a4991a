#pragma once

#include "ui/InputActions.h"
#include "ui/work/FileReader.h"

#include <QWidget>

class QMenu;
class QToolButton;
class QTreeView;

namespace tessera::ui {

class InputModel;

/// The sounds of one role, with their lengths and their shares of the result. Files and folders can be dropped on it,
/// and each sound can be heard, trimmed, muted or removed.
class InputList : public QWidget {
public:
    InputList(const InputRole& role, Engine& engine, InputActions& actions);

protected:
    void dragEnterEvent(QDragEnterEvent* event) override;
    void dropEvent(QDropEvent* event) override;

private:
    QMenu* makeMenu();
    void refresh();
    void showResponse();
    void fitToRows();
    void removeSelected();

    const InputRole& role_;
    Engine& engine_;
    InputActions& actions_;
    InputModel* model_;
    QTreeView* list_;
    QToolButton* more_;
    /// The run whose files were shown last. Its files may be older than those that have been listed since.
    std::weak_ptr<const Prepared> shown_;
    FileReader reader_;
};

} // namespace tessera::ui
