#include "tests/support/Pieces.h"

namespace tessera::test {
namespace {

/// Each note dies away, so that it is a stroke as well.
Sound pluckedNotes(const std::vector<int>& pitches, double secondsEach, int harmonics) {
    std::vector<Sound> notes;
    for (const int pitch : pitches) {
        Sound& note = notes.emplace_back(tone(midiToHertz(pitch), secondsEach, usualRateHz, harmonics));
        note.samples.each_col() %= arma::square(arma::linspace<Vector>(1, 0, note.length()));
    }
    return inTurn(notes);
}

} // namespace

Recipe smallPieceIn(const Folder& folder, const std::string& preset) {
    const std::vector<int> scale{60, 64, 67, 72};
    Recipe recipe = catalogue().method("mosaic").recipe(preset);
    recipe.settings.values["pitch-range"] = 1.0;
    const Sound bar = pluckedNotes({60, 67, 64, 72}, 0.5, 3);
    recipe.inputs["target"] = {{writeWav(folder / "song.wav", inTurn({bar, bar, bar, bar}))}};
    writeWav(folder / "library/a.wav", pluckedNotes(scale, 0.6, 3));
    writeWav(folder / "library/b.wav", pluckedNotes(scale, 0.6, 5));
    writeWav(folder / "library/sub/c.wav", pluckedNotes(scale, 0.6, 8));
    recipe.inputs["source"] = {{folder / "library"}};
    return recipe;
}

SharedGrain grainAt(const KeptGrains& kept, double seconds) {
    return std::ranges::max(kept.grains, {}, [seconds](const SharedGrain& each) {
        const Interval own = soundingSecondsOf(each->grain);
        return overlap(own, {seconds, seconds}) ? own.length() : 0;
    });
}

std::set<std::string> soundsWithin(const KeptGrains& kept, Interval seconds) {
    std::set<std::string> names;
    for (const SharedGrain& each : kept.grains) {
        if (overlap(soundingSecondsOf(each->grain), seconds)) {
            names.insert(kept.sounds[each->grain.sound].name());
        }
    }
    return names;
}

std::optional<Interval> changedSeconds(const Sound& one, const Sound& other) {
    const arma::uvec changed = arma::find(arma::any(one.samples != other.samples, 1));
    if (changed.empty()) {
        return std::nullopt;
    }
    return Interval{static_cast<double>(changed.min()) / one.rateHz,
                    static_cast<double>(changed.max() + 1) / one.rateHz};
}

} // namespace tessera::test
