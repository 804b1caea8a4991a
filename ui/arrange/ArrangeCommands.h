#pragma once

#include "ui/arrange/Arranger.h"

class QAction;
class QMenu;

namespace tessera::ui {

/// Fills the Arrange menu, and makes the timeline's context menu of the same commands.
class ArrangeCommands : public QObject {
public:
    /// Delete works while `timeline` has the focus, since the lists have their own use for it.
    ArrangeCommands(Arranger& arranger, QMenu& menu, QWidget& timeline);

    /// For what is selected, and for a time of the piece.
    void showContextMenu(const QPoint& globalPlace, double seconds);

private:
    void addGrainCommands(QMenu& menu);
    void addSectionCommands(QMenu& menu);
    void askForCurvePoint();
    void enableCommands();

    Arranger& arranger_;
    QWidget& timeline_;
    /// These need grains, a selected grain that is not locked, and a selected section.
    QList<QAction*> ofPiece_;
    QList<QAction*> ofGrain_;
    QList<QAction*> ofSection_;
    QAction* hear_ = nullptr;
    QAction* pinned_ = nullptr;
    QAction* locked_ = nullptr;
    QAction* fromSelection_ = nullptr;
    QAction* solve_ = nullptr;
};

} // namespace tessera::ui
