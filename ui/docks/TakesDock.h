#pragma once

#include "core/storage/project/Project.h"

#include <QDockWidget>

class QListWidget;
class QMenu;
class QPushButton;

namespace tessera::ui {

class Engine;

/// Results that the user has kept, to go back to or to compare. It adds its commands to `menu`.
class TakesDock : public QDockWidget {
public:
    TakesDock(Engine& engine, QMenu& menu);

private:
    void keep();
    void restore();
    void compareSelected();
    void compareContrast();
    void removeSelected();
    void rename(int row, const QString& name);
    void refresh();
    void enableButtons();
    [[nodiscard]] std::vector<Take> selected() const;

    Engine& engine_;
    std::vector<Take> listed_;
    QListWidget* list_;
    QPushButton* restore_;
    QPushButton* compare_;
    QPushButton* remove_;
    QPushButton* contrastButton_;
    QAction* contrastCommand_;
};

} // namespace tessera::ui
