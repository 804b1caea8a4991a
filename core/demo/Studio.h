#pragma once

#include "core/base/Sound.h"

// What the built-in sounds share. Projects refer to those sounds by name, so a released one must not change.
namespace tessera::demo {

constexpr int rateHz = 22050;

inline Index samplesIn(double seconds) {
    return static_cast<Index>(std::llround(seconds * rateHz));
}

/// `samples` with its ends faded and its peak at -3 dBFS.
Sound master(Matrix samples);

/// A two-pole band-pass filter with a gain of about one at its centre.
class Resonator {
public:
    Resonator(double centreHz, double widthHz, int atRateHz = rateHz);
    double operator()(double input);

private:
    double radius_;
    double feedback_;
    std::array<double, 2> inputs_{};
    std::array<double, 2> outputs_{};
};

} // namespace tessera::demo
