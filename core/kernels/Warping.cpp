#include "core/kernels/Warping.h"

#include "core/kernels/Targets.h"

#include <array>
#include <limits>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/kernels/Warping.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include "core/kernels/Vectors-inl.h"

HWY_BEFORE_NAMESPACE();
namespace tessera::kernels::HWY_NAMESPACE {

constexpr float never = std::numeric_limits<float>::infinity();

/// The mosaicing vocoder's Eq. 2 and 3.
void advanceWarping(const SegmentGroups& segments, const float* input, bool isFirstRow, float* costs) {
    const Floats far = hn::Set(tag, never);
    for (Index group = 0; group < segments.groups; ++group) {
        for (Index lane = 0; lane < segmentsPerGroup; lane += lanes) {
            const float* feature =
                segments.features + group * segments.frames * segments.dimensions * segmentsPerGroup + lane;
            float* cost = costs + group * segments.frames * segmentsPerGroup + lane;
            Floats left = far;
            Floats diagonal = isFirstRow ? hn::Zero(tag) : far;
            for (Index frame = 0; frame < segments.frames; ++frame, cost += segmentsPerGroup) {
                Floats squares = hn::Zero(tag);
                for (Index dimension = 0; dimension < segments.dimensions; ++dimension, feature += segmentsPerGroup) {
                    const Floats difference = hn::Set(tag, input[dimension]) - hn::LoadU(tag, feature);
                    squares += difference * difference;
                }
                const Floats above = isFirstRow ? far : hn::LoadU(tag, cost);
                left = hn::Sqrt(squares) + hn::Min(hn::Min(above, diagonal), left);
                diagonal = above;
                hn::StoreU(left, tag, cost);
            }
        }
    }
}

Index cheapestSegment(const SegmentGroups& segments, const float* costs) {
    Floats least = hn::Set(tag, never);
    Floats leader = hn::Zero(tag);
    for (Index first = 0; first < segments.groups * segmentsPerGroup; first += lanes) {
        const float* cost =
            costs + first / segmentsPerGroup * segments.frames * segmentsPerGroup + first % segmentsPerGroup;
        const Floats length = hn::LoadU(tag, segments.lengths + first);
        Floats last = hn::Set(tag, never);
        for (Index frame = 0; frame < segments.frames; ++frame) {
            last = hn::IfThenElse(length == hn::Set(tag, static_cast<float>(frame + 1)),
                                  hn::LoadU(tag, cost + frame * segmentsPerGroup), last);
        }
        // Counting vectors, a float is exact for far more segments than fit in memory.
        const Index vector = first / lanes;
        leader = hn::IfThenElse(last < least, hn::Set(tag, static_cast<float>(vector)), leader);
        least = hn::Min(least, last);
    }
    std::array<float, lanes> leastOfLane{};
    std::array<float, lanes> leaderOfLane{};
    hn::StoreU(least, tag, leastOfLane.data());
    hn::StoreU(leader, tag, leaderOfLane.data());
    std::pair<float, Index> best{never, 0};
    for (Index lane = 0; lane < lanes; ++lane) {
        best = std::min(best, {leastOfLane[lane], static_cast<Index>(leaderOfLane[lane]) * lanes + lane});
    }
    return best.second;
}

} // namespace tessera::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace tessera::kernels {

HWY_EXPORT(advanceWarping);
HWY_EXPORT(cheapestSegment);

void advanceWarping(const SegmentGroups& segments, const float* input, bool isFirstRow, float* costs) {
    HWY_DYNAMIC_DISPATCH(advanceWarping)(segments, input, isFirstRow, costs);
}

Index cheapestSegment(const SegmentGroups& segments, const float* costs) {
    return HWY_DYNAMIC_DISPATCH(cheapestSegment)(segments, costs);
}

} // namespace tessera::kernels
#endif
