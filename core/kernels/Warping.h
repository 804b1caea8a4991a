#pragma once

#include "core/base/Index.h"

#include <span>

// Dynamic time warping against many segments at once, one in each lane of a vector.
// No operation is fused or reordered, so every lane has the bits of a plain loop.

namespace tessera::kernels {

constexpr Index segmentsPerGroup = 16;

/// Groups of segments, all padded to one length. The lane is the last index of each array.
struct SegmentGroups {
    /// By group, frame and dimension.
    const float* features;
    /// By group. A lane that holds no segment has length 0.
    const float* lengths;
    Index groups;
    Index frames;
    Index dimensions;
};

/// Turns `costs`, by group and frame, from the last row of each global cost matrix into the next, for one input frame.
void advanceWarping(const SegmentGroups& segments, const float* input, bool isFirstRow, float* costs);

/// The segment whose last cost is least, and the lowest of several.
Index cheapestSegment(const SegmentGroups& segments, const float* costs);

} // namespace tessera::kernels
