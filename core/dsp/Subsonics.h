#pragma once

#include "core/base/Matrix.h"

#include <array>
#include <vector>

// Removes offsets and rumble, which nobody hears, and which use up the headroom and strain a speaker.
namespace tessera {

/// What lies under this is subsonic.
constexpr double lowestHeardHz = 20;

/// For sound whose bass may have been lifted. It takes 20 dB off 20 Hz.
constexpr double strictCutoffHz = 28;
/// For sound that plays as it was recorded. It spares the lowest notes of a kick drum.
constexpr double mildCutoffHz = 18;

/// A high-pass with no delay. It halves a tone at its cutoff, takes 20 dB off what lies 8 Hz lower, and changes what
/// lies 12 Hz higher by less than 0.1 dB. Any stretch gets the same bits alone as in the whole.
class SubsonicFilter {
public:
    /// For a sound that is to be transposed, `rateHz` is the rate at which its samples will pass.
    explicit SubsonicFilter(double rateHz, double cutoffHz = strictCutoffHz);

    /// How far the input must reach beyond the output on each side.
    [[nodiscard]] Index marginSamples() const { return (taps_.size() / 2 + 2) * stepSamples_; }

    /// The filtered input, without its margins. Its first row is sample `first` of the whole sound.
    [[nodiscard]] Matrix apply(const Matrix& input, std::int64_t first) const;

private:
    /// What is to go is so slow that it is worked out only at points this far apart.
    Index stepSamples_;
    std::vector<float> taps_;
};

/// A whole sound, with silence before and after it.
Matrix withoutSubsonics(const Matrix& samples, int rateHz);

/// For one channel of live sound, which cannot wait for what follows: a Butterworth high-pass of the fourth order.
class LiveSubsonicFilter {
public:
    explicit LiveSubsonicFilter(int rateHz);

    float next(float sample);

private:
    struct Biquad {
        double gain = 0;
        std::array<double, 2> feedback{};
        std::array<double, 2> state{};
    };

    std::array<Biquad, 2> biquads_;
};

} // namespace tessera
