#pragma once

#include "core/run/Comparison.h"
#include "core/run/Method.h"

#include <QDialog>

class QComboBox;
class QLabel;
class QLineEdit;
class QPushButton;

namespace tessera::ui {

class Engine;

/// Asks which setting to sweep, and over which values. It accepts only a sweep that the recipe can take.
class SweepDialog : public QDialog {
    Q_OBJECT

public:
    /// It starts from `former`, where there is one.
    SweepDialog(Engine& engine, const std::optional<Sweep>& former, QWidget* parent);

    /// Empty when the user cancels.
    std::optional<Sweep> ask();

private:
    [[nodiscard]] const Parameter& chosen() const;
    void suggest();
    void read();

    Engine& engine_;
    std::vector<Parameter> parameters_;
    QComboBox* setting_;
    QLineEdit* values_;
    QLabel* remark_;
    QPushButton* start_;
    Sweep sweep_;
};

} // namespace tessera::ui
