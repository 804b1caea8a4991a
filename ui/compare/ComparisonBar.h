#pragma once

#include "core/recipe/Parameter.h"
#include "ui/compare/ComparisonActions.h"

#include <QWidget>

class QComboBox;
class QDoubleSpinBox;
class QLabel;
class QToolButton;

namespace tessera::ui {

/// Says what is being compared, and has the controls for that kind of comparison. It is hidden at other times.
class ComparisonBar : public QWidget {
public:
    ComparisonBar(Engine& engine, PanelView& plots, Exporter& exporter, FileDialogs& dialogs);

    /// Adds the commands that begin a sweep and a check.
    void addTo(QMenu& menu) { commands_.addTo(menu); }

private:
    QComboBox* choiceBox(const Parameter& parameter, const std::function<void(Comparison&, std::string)>& choose);
    void adjust(const std::function<void(Comparison&)>& change);
    void listRuns();
    void refresh();
    [[nodiscard]] QString sentence() const;

    Engine& engine_;
    ComparisonActions commands_;
    QLabel* summary_;
    QComboBox* measure_;
    QComboBox* panel_;
    QComboBox* runs_;
    QDoubleSpinBox* tolerance_;
    QToolButton* again_;
    QToolButton* table_;
    QToolButton* back_;
    QStringList runNames_;
};

} // namespace tessera::ui
