#include "core/kernels/Products.h"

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
// So many columns of a panel fit the first-level cache, where every tile finds them again.
constexpr Index chunkInner = 96;

struct Tile {
    const float* a;
    Index aStride;
    Index inner;
    std::array<const float*, tileColumns> b;
    std::array<float*, tileColumns> out;
    bool accumulate;
    const float* upcoming;
};

template <Index VectorCount>
void multiplyTile(const Tile& tile) {
    std::array<std::array<Floats, VectorCount>, tileColumns> sums;
    TESSERA_UNROLL for (Index j = 0; j < tileColumns; ++j) {
        TESSERA_UNROLL for (Index i = 0; i < VectorCount; ++i) {
            sums[j][i] = tile.accumulate ? hn::LoadU(tag, tile.out[j] + i * lanes) : hn::Zero(tag);
        }
    }
    for (Index k = 0; k < tile.inner; ++k) {
        __builtin_prefetch(tile.upcoming + k * paddingRows, 0, 2);
        std::array<Floats, VectorCount> a;
        TESSERA_UNROLL for (Index i = 0; i < VectorCount; ++i) {
            a[i] = hn::LoadU(tag, tile.a + k * tile.aStride + i * lanes);
        }
        TESSERA_UNROLL for (Index j = 0; j < tileColumns; ++j) {
            const Floats weight = hn::Set(tag, tile.b[j][k]);
            TESSERA_UNROLL for (Index i = 0; i < VectorCount; ++i) {
                sums[j][i] = hn::MulAdd(a[i], weight, sums[j][i]);
            }
        }
    }
    TESSERA_UNROLL for (Index j = 0; j < tileColumns; ++j) {
        TESSERA_UNROLL for (Index i = 0; i < VectorCount; ++i) {
            hn::StoreU(sums[j][i], tag, tile.out[j] + i * lanes);
        }
    }
}

void multiplyPacked(const float* a, Index rows, Index inner, const float* b, Index columns, float* out) {
    const float* const aEnd = a + rows * inner;
    for (Index top = 0; top < rows; top += panelRows) {
        const Index height = std::min(panelRows, rows - top);
        for (Index k = 0; k < inner; k += chunkInner) {
            const float* chunk = a + top * inner + k * height;
            Tile tile{chunk, height, std::min(chunkInner, inner - k), {}, {}, k > 0, chunk};
            // Each tile fetches its share of the next chunk, which follows this one in memory.
            const float* next = chunk + tile.inner * height;
            for (Index column = 0; column < columns; column += tileColumns) {
                for (Index row = 0; row < height;) {
                    for (Index j = 0; j < tileColumns; ++j) {
                        // A tile that overhangs repeats the last column.
                        const Index own = std::min(column + j, columns - 1);
                        tile.b[j] = b + own * inner + k;
                        tile.out[j] = out + own * rows + top + row;
                    }
                    tile.a = chunk + row;
                    const auto share = static_cast<std::ptrdiff_t>(tile.inner * paddingRows);
                    if (aEnd - next >= share && next < chunk + 2 * tile.inner * height) {
                        tile.upcoming = next;
                        next += share;
                    }
                    const bool whole = height - row >= tileVectors * lanes;
                    whole ? multiplyTile<tileVectors>(tile) : multiplyTile<1>(tile);
                    row += whole ? tileVectors * lanes : lanes;
                }
            }
        }
    }
}

template <Index VectorCount, typename Tag>
void sumTermsAt(Tag part, std::span<const Term> terms, Index row, float* out) {
    std::array<hn::Vec<Tag>, VectorCount> sums;
    TESSERA_UNROLL for (Index i = 0; i < VectorCount; ++i) {
        sums[i] = hn::Zero(part);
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

void sumTerms(std::span<const Term> terms, Range rows, float* out) {
    constexpr Index independentSums = 8;
    Index row = rows.begin;
    for (; row + independentSums * lanes <= rows.end; row += independentSums * lanes) {
        sumTermsAt<independentSums>(tag, terms, row, out);
    }
    forEachVector(rows.end - row, [&](auto part, Index i) HWY_ATTR { sumTermsAt<1>(part, terms, row + i, out); });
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
HWY_EXPORT(sumTerms);
HWY_EXPORT(dot);

void multiplyPacked(const float* a, Index rows, Index inner, const float* b, Index columns, float* out) {
    HWY_DYNAMIC_DISPATCH(multiplyPacked)(a, rows, inner, b, columns, out);
}

void sumTerms(std::span<const Term> terms, Range rows, float* out) {
    HWY_DYNAMIC_DISPATCH(sumTerms)(terms, rows, out);
}

float dot(const float* a, const float* b, Index count) {
    return HWY_DYNAMIC_DISPATCH(dot)(a, b, count);
}

} // namespace tessera::kernels
#endif
