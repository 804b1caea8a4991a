#pragma once

#include "core/run/Comparison.h"

#include <QObject>
#include <QPointF>

class QMenu;

namespace tessera::ui {

class Engine;
class Exporter;
class FileDialogs;
class PanelView;

/// What the user can do about sweeps and checks: begin one, open a run by a click on it, go back, and export the table.
class ComparisonActions : public QObject {
    Q_OBJECT

public:
    ComparisonActions(Engine& engine, PanelView& plots, Exporter& exporter, FileDialogs& dialogs);

    void addTo(QMenu& menu);

    /// Gives the recipe the value of one of the sweep's runs, and shows that run alone.
    void openRun(Index run);
    /// The sweep that a run was opened from. Empty once the user has moved on.
    [[nodiscard]] const Comparison& leftSweep() const { return leftSweep_; }
    void goBackToSweep();
    /// Ends the comparison, and forgets the sweep that was left.
    void end();
    /// Reads the checked files again, and goes to the first step that departs.
    void checkAgain();

    [[nodiscard]] bool hasTable() const;
    void exportTable();

signals:
    /// The sweep that was left.
    void changed();

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    void askForSweep();
    void askForCheck();
    void begin(Comparison comparison);
    void followDocument();
    void goToDeparture();
    [[nodiscard]] std::optional<Index> runAt(QPointF pixel) const;

    Engine& engine_;
    PanelView& plots_;
    Exporter& exporter_;
    FileDialogs& dialogs_;
    Comparison leftSweep_;
    /// The method that `leftSweep_` is of.
    std::string leftMethod_;
    bool awaitsVerdict_ = false;
    QPointF pressedAt_;
};

} // namespace tessera::ui
