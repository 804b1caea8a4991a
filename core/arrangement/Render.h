#pragma once

#include "core/arrangement/Arrangement.h"
#include "core/arrangement/SignalExcerpt.h"
#include "core/base/Sound.h"

namespace tessera {

/// Adds a grain to `mix`, as far as they overlap, without the grain's filter. A grain that needs no resampling is
/// read from and placed at the samples nearest to its times.
void addGrain(const Arrangement& arrangement, const Grain& grain, SignalExcerpt& mix, const Context& context);

/// Turns an arrangement into samples. Any stretch is the same alone as in the whole, and any thread may ask for one.
class Renderer {
public:
    /// Stretches of this length repay the margins that a filter needs, and still keep two cores busy with a short loop.
    static constexpr Index stretchSamples = 3U << 15U;

    /// `arrangement` must outlive it.
    explicit Renderer(const Arrangement& arrangement);
    ~Renderer();
    Renderer(const Renderer&) = delete;
    Renderer& operator=(const Renderer&) = delete;

    /// On the calling thread alone. It may reach outside the arrangement's length.
    [[nodiscard]] Matrix stretch(SamplePlace first, Index length, const Context& context) const;

private:
    struct Group;

    const Arrangement* arrangement_;
    /// The grains, by the filter that they share.
    std::vector<Group> groups_;
};

/// The whole length, on all cores. With `within`, everything outside those samples is left silent.
Sound render(const Arrangement& arrangement, Context& context, std::optional<Range> within = {});

/// With only the grains of some sounds, given in rising order.
Arrangement withOnly(const Arrangement& arrangement, const std::vector<Index>& sounds);

} // namespace tessera
