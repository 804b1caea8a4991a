#include "ui/plot/HeatMapImage.h"

#include "core/base/Sound.h"
#include "core/base/Text.h"
#include "ui/Strings.h"

#include "core/view/CellMarks.h"
#include "ui/plot/Ticks.h"
#include <QPainter>
#include <bit>

namespace tessera::ui {
namespace {

/// An axis may run either way.
Interval between(double one, double other) {
    return {std::min(one, other), std::max(one, other)};
}

QColor colourOfLevel(const HeatMap& map, double level, Index colour, const PlotStyle& style) {
    if (map.scale == MapScale::Grey) {
        return QColor::fromHslF(0, 0, static_cast<float>(level));
    }
    if (map.scale == MapScale::Signed && style.monochrome) {
        // Greys have no hue for the sign, so 0 is in their middle.
        return style.shade(0.5 + (colour == negativeColour ? -level : level) / 2);
    }
    return map.coloured || map.scale == MapScale::Signed ? style.tint(colour, level) : style.shade(level);
}

std::vector<Range> cellsUnderPixels(const Grid& grid, Index cells, const Span& span, int pixels) {
    std::vector<Range> ranges;
    ranges.reserve(static_cast<std::size_t>(pixels));
    for (int pixel = 0; pixel < pixels; ++pixel) {
        ranges.push_back(
            grid.cellsIn(between(span.placeAt(1.0 * pixel / pixels), span.placeAt((pixel + 1.0) / pixels)), cells));
    }
    return ranges;
}

/// Colours by value. A float's leading bits are nearly its logarithm, so they index a table with no call to log.
class Shades {
public:
    Shades(const HeatMap& map, const PlotStyle& style)
        : map_(map), style_(style), droppedBits_(map.scale == MapScale::Decibels ? 18 : 15),
          lowest_(bucketOf(static_cast<float>(map.reference * decibelsToRatio(-map.rangeDb)))),
          highest_(bucketOf(static_cast<float>(map.reference))),
          tables_(map.coloured || map.scale == MapScale::Signed ? colourCount : 1) {}

    QRgb operator()(float value) {
        const Index colour = tables_.size() > 1 ? colourOf(value) : 0;
        std::vector<QRgb>& table = tables_[colour];
        if (table.empty()) {
            fill(table, colour);
        }
        return table[std::clamp(bucketOf(value), lowest_, highest_) - lowest_];
    }

private:
    [[nodiscard]] std::uint32_t bucketOf(float value) const {
        return std::bit_cast<std::uint32_t>(value) >> droppedBits_;
    }

    void fill(std::vector<QRgb>& table, Index colour) const {
        for (std::uint32_t bucket = lowest_; bucket <= highest_; ++bucket) {
            const double level = levelOf(map_, std::bit_cast<float>(bucket << droppedBits_));
            table.push_back(colourOfLevel(map_, level, colour, style_).rgb());
        }
    }

    const HeatMap& map_;
    const PlotStyle& style_;
    /// A linear scale needs finer steps near its top.
    unsigned droppedBits_;
    std::uint32_t lowest_;
    std::uint32_t highest_;
    std::vector<std::vector<QRgb>> tables_;
};

bool isBlank(const HeatMap& map, Cell cell) {
    return map.blanks && map.blanks->at(cell) != 0;
}

/// On a linear scale, a number far below the largest gets fewer digits, which would only make it wide.
QString shortNumber(const HeatMap& map, double value, int digits) {
    if (map.scale == MapScale::Decibels) {
        return toQt(formatSignificant(value, digits));
    }
    const double unit = std::pow(10.0, std::floor(std::log10(map.reference)) - digits);
    const double rounded = std::round(value / unit) * unit + 0.0;
    // Only a true zero can never grow again, so the two must look different.
    return rounded == 0 && value != 0 ? "≈0" : withMinus(formatSignificant(rounded, digits));
}

struct WrittenCell {
    Cell cell;
    QRectF box;
};

std::vector<WrittenCell> cellsToWriteOn(const HeatMap& map, const Projection& projection) {
    const Range rows = map.rows.cellsIn((map.transposed ? projection.x : projection.y).visible, map.raster->rows());
    const Range columns =
        map.columns.cellsIn((map.transposed ? projection.y : projection.x).visible, map.raster->columns());
    constexpr Index mostCells = 600;
    std::vector<WrittenCell> cells;
    for (Index index = 0; rows.size() * columns.size() <= mostCells && index < rows.size() * columns.size(); ++index) {
        const Cell cell{rows.begin + index % rows.size(), columns.begin + index / rows.size()};
        const Mark place = markOf(map, cell);
        cells.push_back({cell, QRectF(projection.pixelOf(place.x.value().low, place.y.value().high),
                                      projection.pixelOf(place.x.value().high, place.y.value().low))
                                   .normalized()});
    }
    return cells;
}

QString textOfCell(const HeatMap& map, Cell cell, int digits) {
    if (!map.words.empty()) {
        return toQt(map.words[cell.column * map.raster->rows() + cell.row]);
    }
    if (isBlank(map, cell)) {
        return map.numbered ? "?" : "";
    }
    return shortNumber(map, map.valueAt(cell), digits);
}

/// The size of type in which the texts of all cells fit, or the usual size if that is smaller.
double fittingPixels(const HeatMap& map, const std::vector<WrittenCell>& cells, int digits, const PlotStyle& style) {
    const QFontMetricsF metrics(style.font());
    // A few numbers in large cells are read from the back of a hall.
    double scale = map.numbered ? 1.5 : 1;
    for (const auto& [cell, box] : cells) {
        const double width = metrics.horizontalAdvance(textOfCell(map, cell, digits)) + 0.3 * style.fontPixels;
        scale = std::min({scale, box.width() / width, box.height() / (0.95 * style.fontPixels)});
    }
    return scale * style.fontPixels;
}

int digitsFor(const HeatMap& map, const std::vector<WrittenCell>& cells, const PlotStyle& style) {
    return fittingPixels(map, cells, 3, style) >= 0.8 * style.fontPixels ? 3 : 2;
}

} // namespace

QImage heatMapImage(const HeatMap& map, const Span& x, const Span& y, QSize pixels, const PlotStyle& style) {
    const QSize rowsByColumns = map.transposed ? pixels : pixels.transposed();
    const auto rows = cellsUnderPixels(map.rows, map.raster->rows(), map.transposed ? x : y, rowsByColumns.width());
    const auto columns =
        cellsUnderPixels(map.columns, map.raster->columns(), map.transposed ? y : x, rowsByColumns.height());
    const Matrix pooled = map.raster->pooled(rows, columns);
    const Matrix blanks = map.blanks ? map.blanks->pooled(rows, columns) : Matrix();
    const Index strideAcross = map.transposed ? 1 : pooled.n_rows;
    const Index strideUp = map.transposed ? pooled.n_rows : 1;
    const QRgb paper = style.paper().rgb();
    Shades shades(map, style);
    QImage image(pixels, QImage::Format_RGB32);
    for (int up = 0; up < pixels.height(); ++up) {
        auto* line = reinterpret_cast<QRgb*>(image.scanLine(pixels.height() - 1 - up));
        for (Index across = 0; across < static_cast<Index>(pixels.width()); ++across) {
            const Index pixel = across * strideAcross + static_cast<Index>(up) * strideUp;
            // A pixel that also covers cells with a value shows those.
            line[across] = map.blanks && blanks[pixel] != 0 && pooled[pixel] == 0 ? paper : shades(pooled[pixel]);
        }
    }
    return image;
}

double cellTypePixels(const HeatMap& map, const Projection& projection, const PlotStyle& style) {
    const std::vector<WrittenCell> cells = cellsToWriteOn(map, projection);
    const double pixels = fittingPixels(map, cells, digitsFor(map, cells, style), style);
    constexpr double leastReadablePixels = 7;
    // Numbers on a photograph hide it, unless it is enlarged until they are what matters.
    return cells.empty() || pixels < (map.scale == MapScale::Grey ? style.fontPixels : leastReadablePixels) ? 0
                                                                                                            : pixels;
}

void drawCellValues(QPainter& painter, const HeatMap& map, const Projection& projection, const PlotStyle& style) {
    const double pixels = cellTypePixels(map, projection, style);
    if (pixels == 0) {
        return;
    }
    const std::vector<WrittenCell> cells = cellsToWriteOn(map, projection);
    const int digits = digitsFor(map, cells, style);
    QFont font = style.font();
    font.setPixelSize(static_cast<int>(pixels));
    painter.setFont(font);
    const QRectF area = projection.area.adjusted(-1, -1, 1, 1);
    for (const auto& [cell, box] : cells) {
        const QString text = textOfCell(map, cell, digits);
        const float value = map.raster->at(cell);
        const QColor background = colourOfLevel(map, levelOf(map, value), colourOf(value), style);
        painter.setPen(isBlank(map, cell) ? style.faintInk() : readableOn(background));
        const QRectF shown = box & area;
        if (shown.width() >= QFontMetricsF(font).horizontalAdvance(text) && shown.height() >= 0.9 * pixels) {
            painter.drawText(shown, Qt::AlignCenter | Qt::TextDontClip, text);
        }
    }
}

std::optional<Cell> cellNear(const HeatMap& map, const Projection& projection, QPointF pixel, double reachPixels) {
    const Matrix& values = map.raster->values();
    const QPointF low = projection.placeAt(pixel + QPointF(-reachPixels, reachPixels));
    const QPointF high = projection.placeAt(pixel + QPointF(reachPixels, -reachPixels));
    const Interval across = between(low.x(), high.x());
    const Interval up = between(low.y(), high.y());
    const Range rows = map.rows.cellsIn(map.transposed ? across : up, values.n_rows);
    const Range columns = map.columns.cellsIn(map.transposed ? up : across, values.n_cols);
    return rows.size() == 0 || columns.size() == 0 ? std::nullopt : std::optional(map.raster->largestIn(rows, columns));
}

double levelOf(const HeatMap& map, double value) {
    const double ratio = std::abs(value) / map.reference;
    return std::clamp(map.scale == MapScale::Decibels ? 1 + ratioToDecibels(ratio + 1e-30) / map.rangeDb : ratio, 0.0,
                      1.0);
}

QColor colourAt(const HeatMap& map, double value, const PlotStyle& style) {
    const Index ofSign = value < 0 ? negativeColour : positiveColour;
    return colourOfLevel(map, levelOf(map, value), map.scale == MapScale::Signed ? ofSign : inkColour, style);
}

QColor readableOn(const QColor& background) {
    return qGray(background.rgb()) > 135 ? Qt::black : Qt::white;
}

} // namespace tessera::ui
