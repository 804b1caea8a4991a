#pragma once

#include "core/recipe/Recipe.h"

#include <QWidget>

namespace tessera::ui {

/// One file's waveform with its bans and favours. Dragging selects a stretch of it.
class SoundStrip : public QWidget {
    Q_OBJECT

public:
    SoundStrip();

    /// Another sound has no selection.
    void showSound(double seconds, std::vector<float> peaks);
    void showEdit(const Edit& edit);
    [[nodiscard]] const std::optional<Interval>& selection() const { return selection_; }

    [[nodiscard]] QSize sizeHint() const override { return {100, 3 * fontMetrics().height()}; }

signals:
    /// A drag or a click has ended.
    void selected();

protected:
    void paintEvent(QPaintEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;

private:
    double seconds_ = 1;
    std::vector<float> peaks_;
    Edit edit_;
    std::optional<Interval> selection_;
    double pressedX_ = 0;
};

} // namespace tessera::ui
