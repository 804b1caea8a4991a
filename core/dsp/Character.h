#pragma once

#include "core/base/Context.h"
#include "core/base/Sound.h"

namespace tessera {

/// A few figures that tell talk and drums from other sounds. The shares are of the frames that are not near silence,
/// and none depends on the level.
struct Character {
    /// With a pitch in the range of a speaking voice.
    double voicedShare = 0;
    /// Of the voiced frames, those whose pitch is on the move, and those where it moves up. Notes hold their pitch, and
    /// that of a drum only falls.
    double glidingShare = 0;
    double risingShare = 0;
    /// The time spent in short gaps, as between syllables or strokes, for each second of sound.
    double gapsPerSound = 0;
    /// Quieter than just before. What is struck rises at once and falls slowly.
    double fallingShare = 0;
    /// Of the spectrum, what lies in peaks that are still there 150 ms later, as the partials of notes are.
    double heldShare = 0;
    Index attacks = 0;
    double seconds = 0;
};

/// All is 0 for a sound that is silent, or shorter than a second.
Character characterOf(const Sound& sound, const Context& context);

} // namespace tessera
