#include "core/piece/KeptGrains.h"

#include "core/arrangement/Filter.h"
#include "core/base/Units.h"
#include "core/run/Session.h"

namespace tessera {

SoundPlace KeptSound::placeIn(const Recipe& recipe, const std::string& role) const {
    const auto given = recipe.inputs.find(role);
    if (given == recipe.inputs.end()) {
        return {role, 0, member};
    }
    const auto found = std::ranges::find_if(
        given->second, [this](const Input& other) { return other.builtIn == builtIn && other.path == input; });
    return {role, static_cast<Index>(found - given->second.begin()), member};
}

Index KeptGrains::numberOf(const KeptSound& sound) {
    const auto number = static_cast<Index>(std::ranges::find(sounds, sound) - sounds.begin());
    if (number == sounds.size()) {
        sounds.push_back(sound);
    }
    return number;
}

std::set<Index> KeptGrains::usedSounds() const {
    std::set<Index> used;
    for (const SharedGrain& kept : grains) {
        used.insert(kept->grain.sound);
    }
    return used;
}

void KeptGrains::sortGrains() {
    std::ranges::stable_sort(grains, {}, [](const SharedGrain& kept) { return kept->grain.targetSeconds; });
}

void KeptGrains::markSolvedFor(Recipe recipe) {
    recipe.piece.kept.reset();
    solvedFor = std::move(recipe);
    holes.clear();
}

KeptSound keptSoundAt(const Recipe& recipe, const SoundPlace& place, const Recording& recording) {
    const Input& input = recipe.inputs.at(place.role).at(place.input);
    return {input.path, input.builtIn, place.member, recording.fingerprint()};
}

std::vector<SharedGrain> adoptGrains(const Arrangement& arrangement, const Recipe& recipe, KeptGrains& into) {
    std::map<Index, Index> numbers;
    std::vector<SharedGrain> adopted;
    for (Grain grain : arrangement.grains) {
        if (!numbers.contains(grain.sound)) {
            const ArrangedSound& sound = arrangement.sounds->at(grain.sound);
            numbers[grain.sound] = into.numberOf(keptSoundAt(recipe, sound.place, *sound.recording));
        }
        grain.sound = numbers.at(grain.sound);
        adopted.push_back(share(KeptGrain{std::move(grain)}));
    }
    return adopted;
}

SharedKeptGrains keptGrainsAt(const Snapshot& snapshot, const Recipe& recipe) {
    const auto* grains = snapshot.run().facet<MadeOfGrains>();
    const bool ended = snapshot.position() == snapshot.run().lastPosition();
    const SharedArrangement arrangement = grains != nullptr && ended ? grains->arrangement(snapshot) : nullptr;
    if (!arrangement) {
        return nullptr;
    }
    KeptGrains kept{arrangement->rateHz, arrangement->channels, arrangement->lengthSamples};
    kept.grains = adoptGrains(*arrangement, recipe, kept);
    kept.markSolvedFor(recipe);
    return share(std::move(kept));
}

Grain played(const KeptGrain& kept) {
    Grain grain = kept.grain;
    const float gain = kept.levelDb > KeptGrain::offDb ? static_cast<float>(decibelsToRatio(kept.levelDb)) : 0;
    for (EnvelopePoint& point : grain.envelope) {
        point.gain *= gain;
    }
    return grain;
}

Interval soundingSecondsOf(const Grain& grain) {
    Index first = 0;
    while (first + 2 < grain.envelope.size() && grain.envelope[first].gain == 0 &&
           grain.envelope[first + 1].gain == 0) {
        ++first;
    }
    return {grain.targetSeconds + grain.envelope[first].seconds, grain.targetSeconds + grain.seconds()};
}

Interval sourceSecondsOf(const Grain& grain) {
    const Interval sounding = soundingSecondsOf(grain);
    const double speed = semitonesToRatio(grain.semitones);
    return {grain.sourceSeconds + (sounding.low - grain.targetSeconds) * speed,
            grain.sourceSeconds + grain.seconds() * speed};
}

double energyOf(const Grain& grain) {
    double energy = 0;
    for (Index point = 1; point < grain.envelope.size(); ++point) {
        const auto [start, from] = grain.envelope[point - 1];
        const auto [end, to] = grain.envelope[point];
        energy += (end - start) * (from * from + from * to + to * to) / 3;
    }
    return energy;
}

void shiftGrains(std::span<Grain> grains, std::int64_t samples, int rateHz) {
    std::map<std::shared_ptr<const Filter>, std::shared_ptr<const Filter>> shifted{{nullptr, nullptr}};
    for (Grain& grain : grains) {
        if (!shifted.contains(grain.filter)) {
            Filter filter = *grain.filter;
            filter.frames.first += samples;
            filter.levelPoints.first += samples;
            shifted[grain.filter] = share(std::move(filter));
        }
        grain.filter = shifted.at(grain.filter);
        grain.targetSeconds += static_cast<double>(samples) / rateHz;
    }
}

void changeInputPaths(Recipe& recipe, const std::map<std::filesystem::path, std::filesystem::path>& moves) {
    bool moved = false;
    const auto change = [&](std::filesystem::path& path) {
        if (moves.contains(path)) {
            path = moves.at(path);
            moved = true;
        }
    };
    for (auto& [role, inputs] : recipe.inputs) {
        for (Input& input : inputs) {
            change(input.path);
        }
    }
    if (recipe.piece.kept) {
        KeptGrains kept = *recipe.piece.kept;
        for (KeptSound& sound : kept.sounds) {
            change(sound.input);
        }
        changeInputPaths(kept.solvedFor, moves);
        recipe.piece.kept = moved ? share(std::move(kept)) : recipe.piece.kept;
    }
}

} // namespace tessera
