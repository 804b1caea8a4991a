#include "core/run/Unplayed.h"

#include "core/base/Sound.h"

namespace tessera {
namespace {

/// In seconds of the sound's file.
std::vector<Interval> withheldStretchesOf(const SoundPlace& sound, const Recipe& recipe, bool isPlayed) {
    constexpr double never = 1e9;
    const Edit edit = recipe.editOf(sound);
    if (!isPlayed || recipe.mutes({sound})) {
        return {{-never, never}};
    }
    std::vector<Interval> stretches = edit.banned;
    if (edit.trim) {
        stretches.insert(stretches.end(), {{-never, edit.trim->low}, {edit.trim->high, never}});
    }
    return stretches;
}

} // namespace

std::set<SoundPlace> unplayedSounds(const Snapshot& snapshot) {
    std::set<SoundPlace> unplayed;
    const auto* grains = snapshot.run().facet<MadeOfGrains>();
    if (const SharedArrangement arrangement = grains == nullptr ? nullptr : grains->arrangement(snapshot)) {
        for (const ArrangedSound& sound : *arrangement->sounds) {
            unplayed.insert(sound.place);
        }
        for (const Grain& grain : arrangement->grains) {
            unplayed.erase(arrangement->sounds->at(grain.sound).place);
        }
        return unplayed;
    }
    for (const auto& [place, share] : snapshot.run().as<MadeOfParts>().shares(snapshot)) {
        if (share == 0) {
            unplayed.insert(place);
        }
    }
    return unplayed;
}

Sound withoutUnplayed(const Snapshot& snapshot, const Track& track, const Recipe& recipe) {
    Sound sound = *snapshot.sound(track);
    const std::vector<TrackStretch> stretches = snapshot.run().as<Audible>().sourceStretchesIn(track.id);
    const std::set<SoundPlace> unplayed =
        stretches.empty() ? std::set<SoundPlace>() : unplayedSounds(snapshot.other(snapshot.run().lastPosition()));
    for (const TrackStretch& source : stretches) {
        const auto sampleAt = [&](double fileSeconds) {
            const double seconds = source.seconds.low + (fileSeconds - source.fileSeconds) / source.speed;
            const double within = std::clamp(seconds, source.seconds.low, source.seconds.high);
            return std::min(static_cast<Index>(std::llround(within * sound.rateHz)), sound.length());
        };
        for (const Interval& stretch : withheldStretchesOf(source.sound, recipe, !unplayed.contains(source.sound))) {
            if (const Range samples{sampleAt(stretch.low), sampleAt(stretch.high)}; samples.size() > 0) {
                sound.samples.rows(samples.begin, samples.end - 1).zeros();
            }
        }
    }
    return sound;
}

} // namespace tessera
