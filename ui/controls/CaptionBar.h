#pragma once

#include "core/run/Step.h"

#include <QWidget>

namespace tessera::ui {

class Engine;

/// What the step on show did: its name, its equation and a plain sentence.
class CaptionBar : public QWidget {
public:
    explicit CaptionBar(Engine& engine);

    [[nodiscard]] QSize sizeHint() const override;

protected:
    void resizeEvent(QResizeEvent* event) override;
    void paintEvent(QPaintEvent* event) override;

private:
    Caption caption_;
};

} // namespace tessera::ui
