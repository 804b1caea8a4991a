#pragma once

#include "ui/InputActions.h"

#include <QWidget>

class QMenu;
class QToolButton;
class QTreeWidget;
class QTreeWidgetItem;

namespace tessera::ui {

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
    void listFiles(const std::vector<Input>& inputs, const std::vector<LoadedFile>& files);
    void showState(const Response* response);
    /// Marks the inputs that are not on disk, and lets them be unticked although they could not be loaded.
    void showMissing();
    /// The current row's input if it is missing, or else the first that is. The path is empty when none is.
    [[nodiscard]] std::filesystem::path missingInput() const;
    void muteAsTicked();
    void removeSelected();
    /// The file of the current row, or the first in its folder. Null until it is loaded.
    [[nodiscard]] const LoadedFile* currentFile() const;

    const InputRole& role_;
    Engine& engine_;
    InputActions& actions_;
    QTreeWidget* list_;
    QToolButton* more_;
    /// What the rows were made from: the inputs without their edits, and their files as decoded.
    std::vector<Input> listedInputs_;
    std::vector<LoadedFile> files_;
    /// One for each of those files.
    std::vector<QTreeWidgetItem*> rows_;
};

} // namespace tessera::ui
