#include "ui/docks/CellGrid.h"

#include "core/base/Text.h"
#include "ui/Strings.h"
#include "ui/Theme.h"
#include "ui/plot/HeatMapImage.h"

#include <QKeyEvent>
#include <QPainter>

namespace tessera::ui {
namespace {

/// With as many digits as fit, up to three.
QString fitted(float value, const QFontMetricsF& metrics, double width) {
    QString text;
    for (int digits = 3; digits > 0 && (text.isEmpty() || metrics.horizontalAdvance(text) > width); --digits) {
        text = QString::number(value, 'g', digits)
                   .replace("e-0", "e-")
                   .replace("e+0", "e")
                   .replace(QRegularExpression("^0\\."), ".");
    }
    return text;
}

/// Smaller where a cell could not hold the shortest form of a small number.
QFont fontFor(double cellWidth, QFont font) {
    const double needed = QFontMetricsF(font).horizontalAdvance("8e-8") + 3;
    if (needed > cellWidth) {
        font.setPixelSize(std::max(7, static_cast<int>(QFontInfo(font).pixelSize() * cellWidth / needed)));
    }
    return font;
}

} // namespace

CellGrid::CellGrid(Excerpt Inspection::*matrix, std::function<void(Pick)> choose,
                   std::function<void(const QString&)> type)
    : matrix_(matrix), choose_(std::move(choose)), type_(std::move(type)) {
    setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Fixed);
    setFocusPolicy(Qt::TabFocus);
}

void CellGrid::display(const Inspection& inspection) {
    inspection_ = inspection;
    updateGeometry();
    update();
}

QSize CellGrid::sizeHint() const {
    const int em = fontInfo().pixelSize();
    return {22 * em, static_cast<int>(inspection_.rows.size() + 1) * em * 13 / 10};
}

QRectF CellGrid::boxOf(Cell cell) const {
    const double margin =
        fontMetrics().horizontalAdvance(QString(QString::number(inspection_.rows.end).size(), '0')) + 3;
    const QSizeF size((width() - margin) / static_cast<double>(inspection_.columns.size()),
                      height() / static_cast<double>(inspection_.rows.size() + 1));
    return {QPointF(margin + size.width() * static_cast<double>(cell.column - inspection_.columns.begin),
                    size.height() * static_cast<double>(inspection_.rowsDescend ? cell.row - inspection_.rows.begin
                                                                                : inspection_.rows.end - 1 - cell.row)),
            size};
}

std::vector<Cell> CellGrid::visibleCells() const {
    std::vector<Cell> cells;
    for (Index index = 0; index < (inspection_.*matrix_).cells.size(); ++index) {
        cells.push_back({inspection_.rows.begin + index % inspection_.rows.size(),
                         inspection_.columns.begin + index / inspection_.rows.size()});
    }
    return cells;
}

void CellGrid::drawOutline(QPainter& painter, const Outline& outline, double inset) const {
    QPainterPath shape;
    for (const Cell& cell : outline.cells) {
        if (inspection_.rows.contains(cell.row) && inspection_.columns.contains(cell.column)) {
            // Cells that follow each other in a row share one frame.
            const bool continues = std::ranges::count(outline.cells, Cell{cell.row, cell.column + 1}) > 0 &&
                                   cell.column + 1 < inspection_.columns.end;
            shape.addRect(boxOf(cell).adjusted(inset, inset, continues ? inset + 1 : -inset, -inset));
        }
    }
    shape.setFillRule(Qt::WindingFill);
    painter.strokePath(shape.simplified(), QPen(plotStyleOf(*this).colour(outline.key.colour), 1.8));
}

void CellGrid::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    painter.setRenderHint(QPainter::Antialiasing);
    PlotStyle style = plotStyleOf(*this);
    style.map = ColourMap::Grey;
    const Excerpt& values = inspection_.*matrix_;
    const HeatMap scale{.reference = values.empty() ? 1 : std::ranges::max(values.cells) + 1e-30, .rangeDb = 40};
    for (const Cell& cell : visibleCells()) {
        const QRectF box = boxOf(cell);
        const float value = values(cell.row - inspection_.rows.begin, cell.column - inspection_.columns.begin);
        // Only part of the range, so that the outlines stand out on every cell.
        const QColor shade =
            cell == inspection_.cell ? palette().highlight().color() : style.shade(0.05 + 0.35 * levelOf(scale, value));
        painter.fillRect(box.adjusted(0.5, 0.5, -0.5, -0.5), shade);
        painter.setFont(fontFor(box.width(), style.font()));
        painter.setPen(readableOn(shade));
        painter.drawText(box, Qt::AlignCenter, fitted(value, QFontMetricsF(painter.font()), box.width() - 3));
        painter.setPen(hasFocus() ? style.ink() : style.faintInk());
        if (cell.column == inspection_.columns.begin) {
            painter.drawText(QRectF(0, box.top(), box.left() - 3, box.height()),
                             Qt::AlignRight | Qt::AlignVCenter | Qt::TextDontClip, QString::number(cell.row + 1));
        }
        if (cell.row == (inspection_.rowsDescend ? inspection_.rows.end - 1 : inspection_.rows.begin)) {
            painter.drawText(box.translated(0, box.height()), Qt::AlignCenter, QString::number(cell.column + 1));
        }
    }
    double inset = 0;
    for (const Outline& outline : inspection_.outlines) {
        drawOutline(painter, outline, inset);
        inset += 1.3;
    }
}

void CellGrid::choose(Cell cell) const {
    choose_(
        {inspection_.pickPanel, {cell.row + inspection_.pickOffset.row, cell.column + inspection_.pickOffset.column}});
}

void CellGrid::mousePressEvent(QMouseEvent* event) {
    for (const Cell& cell : visibleCells()) {
        if (boxOf(cell).contains(event->position())) {
            choose(cell);
        }
    }
}

void CellGrid::mouseDoubleClickEvent(QMouseEvent* /*event*/) {
    type_({});
}

void CellGrid::moveBy(int arrowKey) const {
    const auto moved = [arrowKey](Index index, int up, int down) {
        return index + (arrowKey == up ? 1 : 0) - (arrowKey == down ? 1 : 0);
    };
    const Cell next{inspection_.rowsDescend ? moved(inspection_.cell.row, Qt::Key_Down, Qt::Key_Up)
                                            : moved(inspection_.cell.row, Qt::Key_Up, Qt::Key_Down),
                    moved(inspection_.cell.column, Qt::Key_Right, Qt::Key_Left)};
    if (inspection_.rows.contains(next.row) && inspection_.columns.contains(next.column)) {
        choose(next);
    }
}

bool CellGrid::event(QEvent* event) {
    const bool isKey = event->type() == QEvent::KeyPress || event->type() == QEvent::ShortcutOverride;
    const int key = isKey ? static_cast<QKeyEvent*>(event)->key() : 0;
    const bool isDigit = key >= Qt::Key_0 && key <= Qt::Key_9 && inspection_.factor &&
                         !static_cast<QKeyEvent*>(event)->modifiers().testFlag(Qt::ControlModifier);
    if (!isDigit && (key < Qt::Key_Left || key > Qt::Key_Down)) {
        return QWidget::event(event);
    }
    if (event->type() == QEvent::KeyPress && isDigit) {
        type_(QChar(key));
    } else if (event->type() == QEvent::KeyPress) {
        moveBy(key);
    }
    event->accept();
    return true;
}

} // namespace tessera::ui
