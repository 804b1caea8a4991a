#include "core/piece/Audition.h"

#include "core/arrangement/Render.h"
#include "core/dsp/Condition.h"

namespace tessera {

SharedSound soundOfGrains(const std::vector<SharedGrain>& grains, const KeptGrains& kept,
                          const std::vector<LoadedFile>& files, const Context& context) {
    Arrangement alone{kept.rateHz, kept.channels, kept.lengthSamples};
    std::vector<ArrangedSound> sounds;
    Interval seconds = soundingSecondsOf(grains.front()->grain);
    for (const SharedGrain& each : grains) {
        const auto file = std::ranges::find_if(files, [&](const LoadedFile& other) {
            return other.recording && other.recording->fingerprint() == kept.sounds[each->grain.sound].fingerprint;
        });
        if (file != files.end()) {
            alone.grains.emplace_back(played(*each)).sound = sounds.size();
            sounds.push_back({.recording = file->recording});
        }
        const Interval own = soundingSecondsOf(each->grain);
        seconds = {std::min(seconds.low, own.low), std::max(seconds.high, own.high)};
    }
    alone.sounds = share(std::move(sounds));
    const auto length = static_cast<Index>(std::min(seconds.length(), kept.seconds()) * kept.rateHz) + 1;
    return share(Sound{kept.rateHz, Renderer(alone).stretch(std::llround(seconds.low * kept.rateHz), length, context)});
}

SharedSound soundOfStretch(const Recording& recording, Interval seconds, const Context& context) {
    const auto sampleAt = [&recording](double time) {
        return std::min(static_cast<Index>(std::max(time, 0.0) * recording.rateHz()), recording.length());
    };
    return share(
        Sound{recording.rateHz(), withChannels(recording.read({sampleAt(seconds.low), sampleAt(seconds.high)}, context),
                                               std::min<Index>(recording.channels(), 2))});
}

} // namespace tessera
