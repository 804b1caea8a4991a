#include "core/methods/mosaic/Advice.h"

#include "core/dsp/Character.h"

namespace tessera::mosaic {
namespace {

// These limits were set by looking at recordings of speech, drums, music and noises. docs/mosaics.md says how they do.

/// Where the level falls more often than this, the sound is struck or plucked.
constexpr double struckShare = 0.62;

bool isSpeech(const Character& sound) {
    return sound.voicedShare > 0.35 && sound.glidingShare > 0.45 && sound.risingShare > 0.08 &&
           sound.gapsPerSound > 0.05 && sound.fallingShare < struckShare && sound.attacks >= 3;
}

bool isDrumming(const Character& sound) {
    return sound.attacks >= 4 && static_cast<double>(sound.attacks) > 2 * sound.seconds && sound.heldShare < 0.02 &&
           (sound.fallingShare > struckShare || sound.gapsPerSound > 0.6);
}

} // namespace

PresetAdvice advisePreset(const Recording& target, const Context& context) {
    const Character character =
        target.length() == 0 ? Character()
                             : characterOf({target.rateHz(), target.read({0, target.length()}, context)}, context);
    if (isSpeech(character)) {
        return {"speech", "The target seems to be speech."};
    }
    if (isDrumming(character)) {
        return {"hits", "The target seems to be drums."};
    }
    return {"studio", "The preset for teaching is slow on whole songs, and works in mono at 22 kHz."};
}

} // namespace tessera::mosaic
