#pragma once

#include "core/recipe/Parameter.h"

#include <QWidget>

class QComboBox;
class QDoubleSpinBox;
class QLabel;
class QLineEdit;
class QSlider;

namespace tessera::ui {

/// The control for one setting: a slider with a field, a field alone, or a list of choices.
class ParameterControl : public QWidget {
public:
    /// `parameter` must outlive it.
    ParameterControl(const Parameter& parameter, std::function<void(Value)> edited);

    /// `resolved` has numbers for the automatic values, as far as they are known.
    void display(const Settings& settings, const Settings& resolved);

protected:
    void resizeEvent(QResizeEvent* event) override;

private:
    /// Shows the gloss beside the name where it fits, and on a line of its own otherwise.
    void placeGloss();
    QWidget* makeChoices();
    QWidget* makeList();
    QWidget* makeField();
    QWidget* makeSlider();

    const Parameter& parameter_;
    std::function<void(Value)> edited_;
    QLabel* gloss_;
    QLabel* glossBelow_;
    QString glossText_;
    QComboBox* choices_ = nullptr;
    QLineEdit* list_ = nullptr;
    QString listShown_;
    QDoubleSpinBox* field_ = nullptr;
    QSlider* slider_ = nullptr;
};

class Engine;

/// A control that edits the engine's recipe.
ParameterControl* controlFor(const Parameter& parameter, Engine& engine);

} // namespace tessera::ui
