#pragma once

#include "ui/controls/InputList.h"
#include "ui/controls/ParameterControl.h"

#include <QScrollArea>

class QVBoxLayout;

namespace tessera::ui {

/// The recipe as a form: method, preset, inputs and settings, all from the method's tables.
class Sidebar : public QScrollArea {
public:
    Sidebar(Engine& engine, InputActions& inputs);

    [[nodiscard]] QSize sizeHint() const override;

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    void rebuild();
    void refresh();

    Engine& engine_;
    InputActions& inputs_;
    const Method* method_ = nullptr;
    QVBoxLayout* column_;
    QComboBox* methods_ = nullptr;
    QComboBox* presets_ = nullptr;
    std::vector<ParameterControl*> controls_;
    bool unfolded_ = false;
};

} // namespace tessera::ui
