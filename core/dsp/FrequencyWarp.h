#pragma once

#include "core/dsp/Dtw.h"

#include <optional>

namespace tessera {

/// Dynamic frequency warping, which the mosaicing vocoder's authors propose in their section 5. It aligns two
/// magnitude spectra as DTW aligns two sequences, and so finds where each peak of one lies in the other.
/// It allocates only when it is made.
class FrequencyWarp {
public:
    /// Only the lowest bins are warped. Notes lie there, and the work grows with the square of their number.
    static constexpr Index mostBins = 256;

    explicit FrequencyWarp(double mostSemitones);

    /// Takes the spectrum that others are to be like, which must stay in place until the next.
    void aimAt(std::span<const float> magnitudes) { goal_ = magnitudes; }
    /// Aligns some bins of a power spectrum with the same bins of the goal.
    void align(std::span<const float> powers, Range bins);

    /// The goal's peak that the last alignment pairs with `bin`, as a fraction of bins. Empty when none is in reach.
    [[nodiscard]] std::optional<double> destinationOf(Index bin) const;

private:
    double mostRatio_;
    std::span<const float> goal_;
    Range bins_;
    /// One row each, with a column for each bin and a peak of 1.
    Matrix from_;
    Matrix to_;
    Dtw dtw_;
};

} // namespace tessera
