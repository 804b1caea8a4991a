#pragma once

#include "core/view/Panel.h"

#include <span>

namespace tessera {

/// A method at work on a stream: a block in and a block out.
class LiveProcessor {
public:
    virtual ~LiveProcessor() = default;

    [[nodiscard]] virtual int rateHz() const = 0;
    [[nodiscard]] virtual Index latencySamples() const = 0;

    /// Gives a pair of samples for each of `input`. It does not allocate, and the size of the blocks changes nothing.
    virtual void process(std::span<const float> input, std::span<float> stereo, Context& context) = 0;

    /// The last few seconds. Another thread may ask for it meanwhile.
    [[nodiscard]] virtual View view(Context& context) const = 0;
};

} // namespace tessera
