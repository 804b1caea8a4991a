#pragma once

#include "core/methods/mosaic/Solver.h"

namespace tessera::mosaic {

/// A state as sound, with the gains that went into it.
struct Rendition {
    Sound sound;
    /// What each cell's frame of the source was multiplied by. Over a shortlist it may be negative.
    Activations amplitudes;
    /// What each sample was multiplied by after that. Empty when it is the same for all.
    Vector envelope;
    float gain = 1;
};

/// The gain of each source frame in the sound. The update gives a near-silent frame whatever gain it needs, often 60
/// dB, so those keep their place in H and play at none.
Activations playedAmplitudes(const Job& job, const Solver& solver, const Activations& activations);

/// The source's frames, mixed as `activations` say, and then Griffin-Lim if it has any iterations.
/// The columns are the target's frames from `firstFrame` on. It has the length and the level of that part of the
/// target.
Rendition synthesise(const Job& job, const Solver& solver, const Activations& activations, Index firstFrame,
                     Context& context);

/// The energy of the source's frames mixed as waves, over that of the same mix of their magnitudes. The rest cancels.
double uncancelledShare(const Job& job, const Activations& amplitudes, Context& context);

/// The part of `whole` that comes from the chosen files. The parts of all files sum to it.
Sound partOf(const Job& job, const Rendition& whole, const std::vector<Index>& files, Context& context);

/// Some neighbouring frames of the source, one after the other, each with its gain.
Sound soundOfRows(const Job& job, Range rows, const Vector& gains, Context& context);

} // namespace tessera::mosaic
