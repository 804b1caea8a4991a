#pragma once

#include "core/run/Run.h"

#include <QAbstractSlider>

namespace tessera::ui {

/// A slider over a run's positions, with a tile for each step in its rule's colour.
class Timeline : public QAbstractSlider {
public:
    Timeline();

    /// Null for none.
    void setRun(SharedRun run);
    [[nodiscard]] QSize sizeHint() const override;

protected:
    void paintEvent(QPaintEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    bool event(QEvent* event) override;

private:
    [[nodiscard]] int positionAt(double x) const;
    [[nodiscard]] double leftOf(Index position) const;

    SharedRun run_;
};

} // namespace tessera::ui
