#include "ui/plot/ReadOut.h"

#include "core/base/Text.h"
#include "core/base/Units.h"
#include "core/view/CellMarks.h"
#include "ui/Strings.h"
#include "ui/plot/HeatMapImage.h"
#include "ui/plot/Ticks.h"

namespace tessera::ui {
namespace {

QString describeCell(const HeatMap& map, Cell cell) {
    const double value = map.valueAt(cell);
    if (map.blanks && map.blanks->at(cell) != 0) {
        return "no value";
    }
    if (map.scale != MapScale::Decibels) {
        const std::string word = map.words.empty() ? "" : map.words[cell.column * map.raster->rows() + cell.row] + " ";
        return toQt(word) + withMinus(formatSignificant(value, 4));
    }
    return value > 0 ? withMinus(formatFixed(ratioToDecibels(value / map.reference), 0)) + " dB" : "zero";
}

/// " = 2 × 3 + 1 × 4", or nothing for more terms than a line holds.
QString sumOfProducts(const HeatMap& left, const HeatMap& right, Cell cell) {
    constexpr Index mostTerms = 6;
    QStringList terms;
    for (Index inner = 0; left.raster->columns() <= mostTerms && inner < left.raster->columns(); ++inner) {
        terms << withMinus(formatSignificant(left.valueAt({cell.row, inner}))) + " × " +
                     withMinus(formatSignificant(right.valueAt({inner, cell.column})));
    }
    return terms.empty() ? "" : " = " + terms.join(" + ");
}

void explainProduct(ReadOut& readOut, const View& view, const Panel& product, Cell cell) {
    const Mark own = markOf(product.map.value(), cell);
    const Panel* left = findPanel(view, product.productOf.value().left);
    const Panel* right = findPanel(view, product.productOf.value().right);
    readOut.marks = {{product.id, own}};
    if (left != nullptr && right != nullptr && left->map && right->map) {
        readOut.marks.insert({{left->id, {std::nullopt, own.y}}, {right->id, {own.x, std::nullopt}}});
        readOut.text += sumOfProducts(*left->map, *right->map, cell);
    }
}

} // namespace

ReadOut readOutAt(const View& view, Index panel, const Projection& projection, QPointF pixel) {
    const Panel& own = view[panel];
    if (!projection.area.contains(pixel)) {
        return {};
    }
    QStringList parts;
    if (!own.bare) {
        parts << describePlace(own.x, projection.placeAt(pixel).x())
              << describePlace(own.y, projection.placeAt(pixel).y());
    }
    const auto cell = own.map ? cellNear(*own.map, projection, pixel, 0.5) : std::nullopt;
    if (cell) {
        parts << describeCell(*own.map, *cell);
    }
    ReadOut readOut{parts.join(" · ")};
    if (cell && own.productOf) {
        explainProduct(readOut, view, own, *cell);
    }
    return readOut;
}

} // namespace tessera::ui
