#pragma once

#include "core/base/Index.h"

#include <span>
#include <vector>

namespace tessera {

/// Reads a signal between its samples, through a windowed sinc. It lets the player change sounds, and with them rates,
/// without reopening the device. Reading neither allocates nor locks.
class Interpolator {
public:
    Interpolator();

    /// The signal at `place`, in samples, with zeros outside it. Reading in strides above 1 lowers the cut-off to
    /// match.
    [[nodiscard]] float read(std::span<const float> signal, double place, double stride) const;

    /// How far from its place a reading looks, to either side.
    [[nodiscard]] static Index reachSamples(double stride);

private:
    std::vector<float> kernel_;
};

} // namespace tessera
