#include "ui/plot/HeatMapImage.h"

#include "core/base/Sound.h"
#include "core/base/Text.h"
#include "ui/Strings.h"

#include <QPainter>
#include <bit>

namespace tessera::ui {
namespace {

std::vector<Range> cellsUnderPixels(const Grid& grid, Index cells, const Span& span, int pixels) {
    std::vector<Range> ranges;
    ranges.reserve(static_cast<std::size_t>(pixels));
    for (int pixel = 0; pixel < pixels; ++pixel) {
        ranges.push_back(
            grid.cellsIn({span.placeAt(1.0 * pixel / pixels), span.placeAt((pixel + 1.0) / pixels)}, cells));
    }
    return ranges;
}

/// Colours by value. A float's leading bits are nearly its logarithm, so they index a table with no call to log.
class Shades {
public:
    Shades(const HeatMap& map, const PlotStyle& style)
        : map_(map), style_(style),
          lowest_(bucketOf(static_cast<float>(map.reference * decibelsToRatio(-map.rangeDb)))),
          highest_(bucketOf(static_cast<float>(map.reference))), tables_(map.coloured ? colourCount : 1) {}

    QRgb operator()(float value) {
        const Index colour = map_.coloured ? colourOf(value) : 0;
        std::vector<QRgb>& table = tables_[colour];
        if (table.empty()) {
            fill(table, colour);
        }
        return table[std::clamp(bucketOf(value), lowest_, highest_) - lowest_];
    }

private:
    static constexpr unsigned droppedBits = 18;
    static std::uint32_t bucketOf(float value) { return std::bit_cast<std::uint32_t>(value) >> droppedBits; }

    void fill(std::vector<QRgb>& table, Index colour) const {
        for (std::uint32_t bucket = lowest_; bucket <= highest_; ++bucket) {
            const double level = levelOf(map_, std::bit_cast<float>(bucket << droppedBits));
            table.push_back((map_.coloured ? style_.tint(colour, level) : style_.shade(level)).rgb());
        }
    }

    const HeatMap& map_;
    const PlotStyle& style_;
    std::uint32_t lowest_;
    std::uint32_t highest_;
    std::vector<std::vector<QRgb>> tables_;
};

} // namespace

QImage heatMapImage(const HeatMap& map, const Span& x, const Span& y, QSize pixels, const PlotStyle& style) {
    const Matrix& values = map.raster->values();
    const QSize rowsByColumns = map.transposed ? pixels : pixels.transposed();
    const Matrix pooled = map.raster->pooled(
        cellsUnderPixels(map.rows, values.n_rows, map.transposed ? x : y, rowsByColumns.width()),
        cellsUnderPixels(map.columns, values.n_cols, map.transposed ? y : x, rowsByColumns.height()));
    const Index strideAcross = map.transposed ? 1 : pooled.n_rows;
    const Index strideUp = map.transposed ? pooled.n_rows : 1;
    Shades shades(map, style);
    QImage image(pixels, QImage::Format_RGB32);
    for (int up = 0; up < pixels.height(); ++up) {
        auto* line = reinterpret_cast<QRgb*>(image.scanLine(pixels.height() - 1 - up));
        for (Index across = 0; across < static_cast<Index>(pixels.width()); ++across) {
            line[across] = shades(pooled[across * strideAcross + static_cast<Index>(up) * strideUp]);
        }
    }
    return image;
}

void drawCellValues(QPainter& painter, const HeatMap& map, const Projection& projection, const PlotStyle& style) {
    const Matrix& values = map.raster->values();
    const Range rows = map.rows.cellsIn((map.transposed ? projection.x : projection.y).visible, values.n_rows);
    const Range columns = map.columns.cellsIn((map.transposed ? projection.y : projection.x).visible, values.n_cols);
    constexpr Index mostCells = 600;
    painter.setFont(style.font());
    for (Index index = 0; rows.size() * columns.size() <= mostCells && index < rows.size() * columns.size(); ++index) {
        const Cell cell{rows.begin + index % rows.size(), columns.begin + index / rows.size()};
        Interval up = map.rows.extentOf({cell.row, cell.row + 1});
        Interval across = map.columns.extentOf({cell.column, cell.column + 1});
        if (map.transposed) {
            std::swap(up, across);
        }
        const QRectF box =
            QRectF(projection.pixelOf(across.low, up.high), projection.pixelOf(across.high, up.low)) & projection.area;
        if (box.width() > 3.6 * style.fontPixels && box.height() > 0.95 * style.fontPixels) {
            const float value = values(cell.row, cell.column);
            const double level = levelOf(map, value);
            painter.setPen(readableOn(map.coloured ? style.tint(colourOf(value), level) : style.shade(level)));
            painter.drawText(box, Qt::AlignCenter | Qt::TextDontClip, toQt(formatSignificant(value)));
        }
    }
}

std::optional<Cell> cellNear(const HeatMap& map, const Projection& projection, QPointF pixel, double reachPixels) {
    const Matrix& values = map.raster->values();
    const QPointF low = projection.placeAt(pixel + QPointF(-reachPixels, reachPixels));
    const QPointF high = projection.placeAt(pixel + QPointF(reachPixels, -reachPixels));
    const Interval across{low.x(), high.x()};
    const Interval up{low.y(), high.y()};
    const Range rows = map.rows.cellsIn(map.transposed ? across : up, values.n_rows);
    const Range columns = map.columns.cellsIn(map.transposed ? up : across, values.n_cols);
    return rows.size() == 0 || columns.size() == 0 ? std::nullopt : std::optional(map.raster->largestIn(rows, columns));
}

double levelOf(const HeatMap& map, double value) {
    return std::clamp(1 + ratioToDecibels(value / map.reference + 1e-30) / map.rangeDb, 0.0, 1.0);
}

QColor readableOn(const QColor& background) {
    return qGray(background.rgb()) > 135 ? Qt::black : Qt::white;
}

} // namespace tessera::ui
