#include "core/kernels/Products.h"

#include "core/kernels/Targets.h"

#include <algorithm>
#include <array>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/kernels/Products.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "core/kernels/Vectors-inl.h"

HWY_BEFORE_NAMESPACE();
namespace tessera::kernels::HWY_NAMESPACE {

// A tile of the result lives in registers: 4 × 6 of 32, or 2 × 6 of 16.
constexpr Index tileVectors = (HWY_TARGET <= HWY_AVX3 || HWY_ARCH_ARM_A64) ? 4 : 2;
constexpr Index tileColumns = 6;
constexpr Index tileRows = tileVectors * lanes;
// So many columns of a tile's panels fit the first-level cache, where the next tile to the right finds them again.
constexpr Index chunkInner = tileRows > paddingRows ? 96 : 320;
// So many rows of the right factor fit the second-level cache, where the next tile down finds them again.
constexpr Index slabInner = 1400;

struct Tile {
    const float* a;
    Index panelStride;
    Index inner;
    std::array<const float*, tileColumns> b;
    std::array<float*, tileColumns> out;
    bool accumulate;
    /// Each tile fetches its share of the next chunk. Near the matrix's end this is `a`, and nothing is fetched.
    const float* upcoming;
    Index upcomingStep;
};

template <Index VectorCount, Index ColumnCount>
HWY_INLINE void multiplyTile(const Tile& tile) {
    // Arrays of vectors need their braces. Without them GCC calls std::array's own constructor, which is compiled for
    // no target, and on ARM cannot take in the constructor of a vector.
    std::array<std::array<Floats, VectorCount>, ColumnCount> sums{};
    TESSERA_UNROLL for (Index j = 0; j < ColumnCount; ++j) {
        TESSERA_UNROLL for (Index i = 0; i < VectorCount; ++i) {
            sums[j][i] = tile.accumulate ? hn::LoadU(tag, tile.out[j] + i * lanes) : hn::Zero(tag);
        }
    }
    const float* column = tile.a;
    const float* upcoming = tile.upcoming;
    _Pragma("GCC unroll 4") for (Index k = 0; k < tile.inner;
                                 ++k, column += paddingRows, upcoming += tile.upcomingStep) {
        std::array<Floats, VectorCount> a{};
        TESSERA_UNROLL for (Index i = 0; i < VectorCount; ++i) {
            const Index offset = i * lanes / paddingRows * tile.panelStride + i * lanes % paddingRows;
            a[i] = hn::LoadU(tag, column + offset);
            if (i * lanes % paddingRows == 0) {
                __builtin_prefetch(upcoming + offset, 0, 2);
            }
        }
        TESSERA_UNROLL for (Index j = 0; j < ColumnCount; ++j) {
            const Floats weight = hn::Set(tag, tile.b[j][k]);
            TESSERA_UNROLL for (Index i = 0; i < VectorCount; ++i) {
                sums[j][i] = hn::MulAdd(a[i], weight, sums[j][i]);
            }
        }
    }
    TESSERA_UNROLL for (Index j = 0; j < ColumnCount; ++j) {
        TESSERA_UNROLL for (Index i = 0; i < VectorCount; ++i) {
            hn::StoreU(sums[j][i], tag, tile.out[j] + i * lanes);
        }
    }
}

/// The size of the equal parts of `total` that are no larger than `most`.
constexpr Index evenPart(Index total, Index most) {
    return divideRoundingUp(total, divideRoundingUp(total, most));
}

/// Moves `tile` across all columns, for the inner indexes from `k` on. `out` starts at its top row.
template <Index VectorCount>
HWY_INLINE void multiplyAcross(Tile tile, std::span<const float* const> b, Index k, float* out, Index rows) {
    const Index tiles = divideRoundingUp(b.size(), tileColumns);
    const Index fetchStep = tile.upcoming == tile.a ? 0 : divideRoundingUp(paddingRows, tiles);
    for (Index number = 0, column = 0; number < tiles; ++number) {
        for (Index j = 0; j < tileColumns; ++j) {
            // A tile that overhangs repeats the last column.
            const Index own = std::min<Index>(column + j, b.size() - 1);
            tile.b[j] = b[own] + k;
            tile.out[j] = out + own * rows;
        }
        tile.upcomingStep = number * fetchStep < paddingRows ? fetchStep : 0;
        // The last tiles are one column narrower where that saves the overhang, as with 49 = 4 × 6 + 5 × 5.
        if (b.size() - column <= (tiles - number) * (tileColumns - 1)) {
            multiplyTile<VectorCount, tileColumns - 1>(tile);
            column += tileColumns - 1;
        } else {
            multiplyTile<VectorCount, tileColumns>(tile);
            column += tileColumns;
        }
        tile.upcoming += tile.inner * tile.upcomingStep;
    }
}

/// Adds the terms of the inner indexes in `slab`, or begins with them.
void multiplySlab(const float* a, Index rows, Index inner, Range slab, std::span<const float* const> b, float* out) {
    const Index chunk = evenPart(slab.size(), chunkInner);
    const auto cellAt = [=](Index row, Index k) {
        return a + row / paddingRows * paddingRows * inner + k * paddingRows + row % paddingRows;
    };
    for (Index top = 0; top < rows; top += rows - top >= tileRows ? tileRows : lanes) {
        for (Index k = slab.begin; k < slab.end; k += chunk) {
            Tile tile{.a = cellAt(top, k),
                      .panelStride = paddingRows * inner,
                      .inner = std::min(chunk, slab.end - k),
                      .accumulate = k > 0,
                      .upcoming = cellAt(top, k)};
            if (rows - top >= 2 * (tileRows + paddingRows)) {
                tile.upcoming = k + chunk < slab.end ? cellAt(top, k + chunk) : cellAt(top + tileRows, slab.begin);
            }
            rows - top >= tileRows ? multiplyAcross<tileVectors>(tile, b, k, out + top, rows)
                                   : multiplyAcross<1>(tile, b, k, out + top, rows);
        }
    }
}

void multiplyPacked(const float* a, Index rows, Index inner, std::span<const float* const> b, float* out) {
    const Index slab = evenPart(inner, slabInner);
    for (Index k = 0; k < inner; k += slab) {
        multiplySlab(a, rows, inner, {k, std::min(k + slab, inner)}, b, out);
    }
}

template <Index VectorCount, typename Tag>
void addTermsAt(Tag part, std::span<const Term> terms, Index row, float* out) {
    std::array<hn::Vec<Tag>, VectorCount> sums{};
    TESSERA_UNROLL for (Index i = 0; i < VectorCount; ++i) {
        sums[i] = hn::LoadU(part, out + row + i * lanes);
    }
    for (const Term& term : terms) {
        const auto weight = hn::Set(part, term.weight);
        TESSERA_UNROLL for (Index i = 0; i < VectorCount; ++i) {
            sums[i] = hn::MulAdd(hn::LoadU(part, term.column + row + i * lanes), weight, sums[i]);
        }
    }
    TESSERA_UNROLL for (Index i = 0; i < VectorCount; ++i) {
        hn::StoreU(sums[i], part, out + row + i * lanes);
    }
}

void addTerms(std::span<const Term> terms, std::span<float> out) {
    constexpr Index independentSums = 8;
    Index row = 0;
    for (; row + independentSums * lanes <= out.size(); row += independentSums * lanes) {
        addTermsAt<independentSums>(tag, terms, row, out.data());
    }
    forEachVector(out.size() - row,
                  [&](auto part, Index i) HWY_ATTR { addTermsAt<1>(part, terms, row + i, out.data()); });
}

#if HWY_TARGET == HWY_SCALAR
constexpr Index transposedSide = 1;

HWY_INLINE void transposeSquare(const float* from, Index /*fromStride*/, float* out, Index /*outStride*/) {
    *out = *from;
}
#else
constexpr Index transposedSide = 4;

HWY_INLINE void transposeSquare(const float* from, Index fromStride, float* out, Index outStride) {
    const hn::CappedTag<float, transposedSide> four;
    const auto a = hn::LoadU(four, from);
    const auto b = hn::LoadU(four, from + fromStride);
    const auto c = hn::LoadU(four, from + 2 * fromStride);
    const auto d = hn::LoadU(four, from + 3 * fromStride);
    const auto upperLeft = hn::InterleaveLower(four, a, b);
    const auto upperRight = hn::InterleaveLower(four, c, d);
    const auto lowerLeft = hn::InterleaveUpper(four, a, b);
    const auto lowerRight = hn::InterleaveUpper(four, c, d);
    hn::StoreU(hn::ConcatLowerLower(four, upperRight, upperLeft), four, out);
    hn::StoreU(hn::ConcatUpperUpper(four, upperRight, upperLeft), four, out + outStride);
    hn::StoreU(hn::ConcatLowerLower(four, lowerRight, lowerLeft), four, out + 2 * outStride);
    hn::StoreU(hn::ConcatUpperUpper(four, lowerRight, lowerLeft), four, out + 3 * outStride);
}
#endif

void transpose(const float* from, Index fromStride, Index rows, Index columns, float* out) {
    const Index wholeRows = rows - rows % transposedSide;
    const Index wholeColumns = columns - columns % transposedSide;
    for (Index row = 0; row < wholeRows; row += transposedSide) {
        for (Index column = 0; column < wholeColumns; column += transposedSide) {
            transposeSquare(from + column * fromStride + row, fromStride, out + row * columns + column, columns);
        }
    }
    for (Index row = 0; row < rows; ++row) {
        for (Index column = row < wholeRows ? wholeColumns : 0; column < columns; ++column) {
            out[row * columns + column] = from[column * fromStride + row];
        }
    }
}

float dot(const float* a, const float* b, Index count) {
    std::array<Floats, 4> sums{hn::Zero(tag), hn::Zero(tag), hn::Zero(tag), hn::Zero(tag)};
    Index i = 0;
    for (; i + sums.size() * lanes <= count; i += sums.size() * lanes) {
        TESSERA_UNROLL for (Index j = 0; j < sums.size(); ++j) {
            sums[j] = hn::MulAdd(hn::LoadU(tag, a + i + j * lanes), hn::LoadU(tag, b + i + j * lanes), sums[j]);
        }
    }
    for (; i < count; i += lanes) {
        sums[0] = hn::MulAdd(hn::LoadU(tag, a + i), hn::LoadU(tag, b + i), sums[0]);
    }
    return hn::GetLane(hn::SumOfLanes(tag, (sums[0] + sums[1]) + (sums[2] + sums[3])));
}

} // namespace tessera::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace tessera::kernels {

HWY_EXPORT(multiplyPacked);
HWY_EXPORT(addTerms);
HWY_EXPORT(transpose);
HWY_EXPORT(dot);

void multiplyPacked(const float* a, Index rows, Index inner, std::span<const float* const> b, float* out) {
    HWY_DYNAMIC_DISPATCH(multiplyPacked)(a, rows, inner, b, out);
}

void addTerms(std::span<const Term> terms, std::span<float> out) {
    HWY_DYNAMIC_DISPATCH(addTerms)(terms, out);
}

void transpose(const float* from, Index fromStride, Index rows, Index columns, float* out) {
    HWY_DYNAMIC_DISPATCH(transpose)(from, fromStride, rows, columns, out);
}

float dot(const float* a, const float* b, Index count) {
    return HWY_DYNAMIC_DISPATCH(dot)(a, b, count);
}

} // namespace tessera::kernels
#endif
