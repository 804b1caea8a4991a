// What all kernels share. Highway includes this once for each instruction set, hence the toggling guard.
#if defined(TESSERA_KERNELS_VECTORS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef TESSERA_KERNELS_VECTORS_INL_H
#undef TESSERA_KERNELS_VECTORS_INL_H
#else
#define TESSERA_KERNELS_VECTORS_INL_H
#endif

#include "core/base/Index.h"

#include <hwy/highway.h>

// Arrays of vectors stay in registers only when their loops are unrolled.
#define TESSERA_UNROLL _Pragma("GCC unroll 8")

HWY_BEFORE_NAMESPACE();
namespace tessera::kernels::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

constexpr hn::CappedTag<float, 16> tag;
constexpr Index lanes = hn::MaxLanes(tag);
using Floats = hn::Vec<decltype(tag)>;

/// Calls body(tag, index) for the whole vectors of `count` floats, then for the rest with a tag of one lane.
template <typename Body>
HWY_INLINE void forEachVector(Index count, const Body& body) {
    Index index = 0;
    for (; index + lanes <= count; index += lanes) {
        body(tag, index);
    }
    for (; index < count; ++index) {
        body(hn::CappedTag<float, 1>(), index);
    }
}

/// A value in the first lanes of a whole vector and zero in the others, so that one sum serves both kinds of tag.
template <typename Part>
HWY_INLINE Floats asWholeVector(Part value) {
    if constexpr (std::is_same_v<Part, Floats>) {
        return value;
    } else {
        return hn::IfThenElseZero(hn::FirstN(tag, 1), hn::Set(tag, hn::GetLane(value)));
    }
}

} // namespace tessera::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
