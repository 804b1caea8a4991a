#pragma once

#include "core/base/Context.h"
#include "core/base/Shared.h"

namespace tessera {

/// A non-negative matrix made ready for drawing. A pixel shows the largest cell under it,
/// so that a diagonal one cell wide is visible at any zoom.
class Raster {
public:
    Raster(SharedMatrix values, Context& context);

    [[nodiscard]] const Matrix& values() const { return *values_; }
    [[nodiscard]] Index rows() const;
    [[nodiscard]] Index columns() const;
    [[nodiscard]] float at(Cell cell) const;
    [[nodiscard]] float peak() const { return peak_; }

    /// The largest cell in each crossing of a range of rows and a range of columns; 0 where a range is empty.
    [[nodiscard]] Matrix pooled(const std::vector<Range>& rows, const std::vector<Range>& columns) const;

    /// The largest cell within non-empty ranges.
    [[nodiscard]] Cell largestIn(Range rows, Range columns) const;

private:
    SharedMatrix values_;
    /// For a large matrix: pooled in advance along its longer side, which makes a zoomed-out view quick. Null for a
    /// small one.
    SharedMatrix overview_;
    float peak_ = 0;
};

/// A cell can carry a colour in the lowest bits of its value. The colour then survives taking the largest.
constexpr Index colourCount = 256;
float withColour(float value, Index colour);
Index colourOf(float value);

constexpr Index positiveColour = 0;
constexpr Index negativeColour = 1;

/// For a matrix with negative cells: each cell's size, with its sign as its colour.
std::shared_ptr<const Raster> signedRaster(const Matrix& values, Context& context);

} // namespace tessera
