#pragma once

#include "core/audio/Interpolator.h"
#include "core/base/SpscQueue.h"

namespace tessera {

/// Reads a ring of mono samples at a pace that may change from block to block. It neither allocates nor locks.
class RateFollower {
public:
    /// A stride is the number of the ring's samples for each one that is read.
    RateFollower(Index blockSamples, double longestStride);

    /// False, and it takes nothing, while the ring lacks samples for the block.
    bool read(SpscQueue<float>& ring, double stride, std::span<float> block);
    /// Where the next block starts, among all the samples that have passed through `ring`.
    [[nodiscard]] double placeIn(const SpscQueue<float>& ring) const;

private:
    Interpolator interpolator_;
    Index reachSamples_;
    /// The samples around the next block. The first `filled_` of them have come.
    std::vector<float> window_;
    Index filled_;
    double place_;
};

} // namespace tessera
