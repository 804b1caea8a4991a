#pragma once

#include "core/run/LiveProcessor.h"
#include "tests/support/Signals.h"

// Feeding live processors from sounds in memory.

namespace tessera::test {

/// The output in stereo, with its latency. `afterBlock` is optional.
inline Sound streamed(LiveProcessor& processor, const Sound& input, Index blockSamples = 256,
                      const std::function<void()>& afterBlock = {}) {
    Matrix stereo(2, input.length());
    for (Index first = 0; first < input.length(); first += blockSamples) {
        const Index count = std::min(blockSamples, input.length() - first);
        processor.process({&input.samples[first], count}, {stereo.colptr(first), 2 * count});
        if (afterBlock) {
            afterBlock();
        }
    }
    return {processor.rateHz(), stereo.t()};
}

} // namespace tessera::test
