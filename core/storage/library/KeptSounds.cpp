#include "core/storage/library/KeptSounds.h"

#include "core/base/Sound.h"
#include "core/base/Text.h"

namespace tessera {

Recipe recipeOfSounds(const Recipe& recipe, const Method& method, const std::set<Index>& sounds) {
    Recipe own{recipe.method, recipe.preset, {}, recipe.settings};
    own.inputs[targetRoleOf(method)] = recipe.inputs.at(targetRoleOf(method));
    for (const Index number : sounds) {
        const KeptSound& sound = recipe.piece.kept->sounds[number];
        own.inputs[sourceRoleOf(method)].push_back({sound.path(), sound.builtIn});
    }
    return own;
}

bool isInItsPlace(const KeptSound& sound) {
    std::error_code ignored;
    return !sound.builtIn.empty() || is_regular_file(sound.path(), ignored);
}

KeptSounds::KeptSounds(const Recipe& recipe, const Method& method, std::vector<LoadedFile> sources)
    : recipe_(recipe), kept_(*recipe.piece.kept), role_(sourceRoleOf(method)), sources_(std::move(sources)) {
    std::multimap<std::uint64_t, Index> byContent;
    for (Index source = 0; source < sources_.size(); ++source) {
        byContent.emplace(sources_[source].recording->fingerprint(), source);
    }
    for (const Index number : kept_.usedSounds()) {
        const KeptSound& sound = kept_.sounds[number];
        for (auto [twin, end] = byContent.equal_range(sound.fingerprint); twin != end; ++twin) {
            if (sources_[twin->second].place == sound.placeIn(recipe_, role_)) {
                sourceOfSound_[number] = twin->second;
            }
        }
    }
}

std::set<Index> KeptSounds::lacking() const {
    std::set<Index> sounds = kept_.usedSounds();
    std::erase_if(sounds, [this](Index sound) { return sourceOfSound_.contains(sound); });
    return sounds;
}

void KeptSounds::add(Index sound, LoadedFile file) {
    const auto known = std::ranges::find_if(
        sources_, [&file](const LoadedFile& source) { return source.path == file.path && source.place == file.place; });
    sourceOfSound_[sound] = static_cast<Index>(known - sources_.begin());
    if (known == sources_.end()) {
        sources_.push_back(std::move(file));
    }
}

void KeptSounds::takeByContent(const std::vector<LoadedFile>& files) {
    for (const Index sound : lacking()) {
        const auto twin = std::ranges::find_if(files, [&](const LoadedFile& file) {
            return file.recording && file.recording->fingerprint() == kept_.sounds[sound].fingerprint;
        });
        if (twin != files.end()) {
            add(sound, *twin);
        }
    }
}

void KeptSounds::takeInOrder(const std::set<Index>& sounds, std::vector<LoadedFile> files) {
    auto file = files.begin();
    for (const Index number : sounds) {
        const KeptSound& sound = kept_.sounds[number];
        if (file->recording->fingerprint() != sound.fingerprint) {
            warnings_.push_back(join(inQuotes(sound.path().string()),
                                     " has changed since its grains were kept, so they may sound different."));
        }
        file->place = sound.placeIn(recipe_, role_);
        add(number, std::move(*file++));
    }
}

void KeptSounds::giveUp() {
    const SharedRecording silence = recordingOf(share(Sound{kept_.rateHz, Matrix(1, 1)}), 0);
    for (const Index number : lacking()) {
        const KeptSound& sound = kept_.sounds[number];
        warnings_.push_back(
            join(inQuotes(sound.path().string()), " is missing, so its grains are silent until it is back."));
        add(number,
            {.name = sound.name(), .place = sound.placeIn(recipe_, role_), .path = sound.path(), .recording = silence});
    }
}

Arrangement KeptSounds::arrangement() const {
    Arrangement arrangement{kept_.rateHz, kept_.channels, kept_.lengthSamples};
    for (const SharedGrain& each : kept_.grains) {
        arrangement.grains.emplace_back(played(*each)).sound = sourceOfSound_.at(each->grain.sound);
    }
    return arrangement;
}

} // namespace tessera
