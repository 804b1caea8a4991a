#include "core/storage/export/Clip.h"

#include "core/base/Sound.h"
#include "core/dsp/Condition.h"
#include "core/storage/codecs/Sndfile.h"

namespace tessera {
namespace {

Sound openingOf(const Sound& sound) {
    const auto mostSamples = static_cast<Index>(mostClipSeconds * sound.rateHz);
    return {sound.rateHz, sound.samples.head_rows(std::min(sound.length(), mostSamples))};
}

} // namespace

float clipGain(const Sound& sound) {
    constexpr double clipRms = 0.08;
    return matchingGain(openingOf(sound).samples, clipRms);
}

std::string encodeClip(const Sound& sound, float gain, const Context& context) {
    // MP3 has only a few rates.
    const int rateHz = sound.rateHz <= 22050 ? 22050 : 44100;
    Sound clip = condition(openingOf(sound), rateHz, std::min<Index>(sound.channels(), 2), context);
    clip.samples *= std::min(gain, static_cast<float>(highestPeak) / peakOf(clip.samples));
    return encodeMp3(clip);
}

} // namespace tessera
