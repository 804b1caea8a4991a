#include "core/view/Raster.h"

#include "core/base/Matrix.h"
#include "core/kernels/Cells.h"

#include <bit>

#include <optional>

namespace tessera {
namespace {

constexpr Index overviewFactor = 8;
constexpr Index leastCellsForOverview = 4'000'000;

void poolInto(const Matrix& values, const std::vector<Range>& rows, std::span<const Range> columns, float* out) {
    Range used{values.n_rows, 0};
    for (const Range& range : rows) {
        used = range.size() == 0 ? used : Range{std::min(used.begin, range.begin), std::max(used.end, range.end)};
    }
    used.begin = std::min(used.begin, used.end);
    std::vector<float> merged(used.size());
    for (const Range& range : columns) {
        std::ranges::fill(merged, 0.0F);
        for (Index column = range.begin; column < range.end; ++column) {
            kernels::raiseTo(values.colptr(column) + used.begin, merged);
        }
        for (const Range& pixel : rows) {
            float largest = 0;
            for (Index row = pixel.begin; row < pixel.end; ++row) {
                largest = std::max(largest, merged[row - used.begin]);
            }
            *out++ = largest;
        }
    }
}

std::vector<Range> groupsOf(Index count, Index groupSize) {
    std::vector<Range> groups;
    for (Index begin = 0; begin < count; begin += groupSize) {
        groups.push_back({begin, std::min(begin + groupSize, count)});
    }
    return groups;
}

/// `pixels` in terms of the overview's cells, if they are on average at least as coarse.
std::optional<std::vector<Range>> inOverview(std::vector<Range> pixels) {
    Index cells = 0;
    for (Range& pixel : pixels) {
        cells += pixel.size();
        if (pixel.size() > 0) {
            // A group goes to the pixel that holds its last cell, and no pixel is left without one.
            const Index begin = pixel.begin / overviewFactor;
            pixel = {begin, std::max(begin + 1, pixel.end / overviewFactor)};
        }
    }
    const auto last = std::ranges::max_element(pixels, {}, &Range::end);
    if (cells < overviewFactor * pixels.size() || last == pixels.end()) {
        return std::nullopt;
    }
    ++last->end;
    return pixels;
}

} // namespace

Raster::Raster(SharedMatrix values, Context& context) : values_(std::move(values)) {
    const Matrix& all = *values_;
    if (all.n_elem >= leastCellsForOverview) {
        const bool tall = all.n_rows >= all.n_cols;
        const std::vector<Range> rows = groupsOf(all.n_rows, tall ? overviewFactor : 1);
        const std::vector<Range> columns = groupsOf(all.n_cols, tall ? 1 : overviewFactor);
        Matrix overview = unfilledMatrix(rows.size(), columns.size());
        context.forEachBlock({0, columns.size()}, 64, [&](Range block) {
            poolInto(all, rows, {&columns[block.begin], block.size()}, overview.colptr(block.begin));
        });
        overview_ = share(std::move(overview));
    }
    const Matrix& smallest = overview_ ? *overview_ : all;
    peak_ = kernels::largest({smallest.memptr(), smallest.n_elem});
}

Index Raster::rows() const {
    return values_->n_rows;
}

Index Raster::columns() const {
    return values_->n_cols;
}

float Raster::at(Cell cell) const {
    return (*values_)(cell.row, cell.column);
}

Matrix Raster::pooled(const std::vector<Range>& rows, const std::vector<Range>& columns) const {
    Matrix result = unfilledMatrix(rows.size(), columns.size());
    const bool tall = values_->n_rows >= values_->n_cols;
    auto coarse = !overview_ ? std::nullopt : inOverview(tall ? rows : columns);
    if (!coarse) {
        poolInto(*values_, rows, columns, result.memptr());
        return result;
    }
    for (Range& pixel : *coarse) {
        pixel.end = std::min(pixel.end, tall ? overview_->n_rows : overview_->n_cols);
    }
    poolInto(*overview_, tall ? *coarse : rows, tall ? columns : *coarse, result.memptr());
    return result;
}

Cell Raster::largestIn(Range rows, Range columns) const {
    const Index index = values_->submat(rows.begin, columns.begin, rows.end - 1, columns.end - 1).index_max();
    return {rows.begin + index % rows.size(), columns.begin + index / rows.size()};
}

float withColour(float value, Index colour) {
    const auto bits = std::bit_cast<std::uint32_t>(value);
    const auto tagged = static_cast<std::uint32_t>(bits - bits % colourCount + colour % colourCount);
    return value < 1e-30F ? 0 : std::bit_cast<float>(tagged);
}

Index colourOf(float value) {
    return std::bit_cast<std::uint32_t>(value) % colourCount;
}

std::shared_ptr<const Raster> signedRaster(const Matrix& values, Context& context) {
    Matrix sizes = values;
    sizes.transform(
        [](float value) { return withColour(std::abs(value), value < 0 ? negativeColour : positiveColour); });
    return share(Raster(share(std::move(sizes)), context));
}

} // namespace tessera
