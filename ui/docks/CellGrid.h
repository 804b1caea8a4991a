#pragma once

#include "core/run/Inspection.h"

#include <QWidget>

namespace tessera::ui {

/// A magnified piece of a matrix, with its numbers and the cells that each rule looks at, as in Let it Bee's Figure 3.
class CellGrid : public QWidget {
public:
    /// It shows that member of an inspection. `choose` is called for a click on a cell, and for the arrow keys.
    /// `type` is called with a digit that is typed on it, and with no text for a double click.
    CellGrid(Excerpt Inspection::*matrix, std::function<void(Pick)> choose, std::function<void(const QString&)> type);

    void display(const Inspection& inspection);
    [[nodiscard]] QSize sizeHint() const override;

protected:
    void paintEvent(QPaintEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseDoubleClickEvent(QMouseEvent* event) override;
    bool event(QEvent* event) override;

private:
    /// The rows run the way that they do in the plots.
    [[nodiscard]] QRectF boxOf(Cell cell) const;
    [[nodiscard]] std::vector<Cell> visibleCells() const;
    void choose(Cell cell) const;
    void moveBy(int arrowKey) const;
    void drawOutline(QPainter& painter, const Outline& outline, double inset) const;

    Excerpt Inspection::*matrix_;
    std::function<void(Pick)> choose_;
    std::function<void(const QString&)> type_;
    Inspection inspection_;
};

} // namespace tessera::ui
