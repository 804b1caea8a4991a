#pragma once

#include "core/library/Recording.h"
#include "core/recipe/Recipe.h"
#include "core/recipe/Score.h"

#include <algorithm>

namespace tessera {

/// Differs whenever the samples may differ. It stands for a sound in the keys of a Cache.
struct SoundIdentity {
    /// The absolute path, or the name of a built-in sound.
    std::string origin;
    std::filesystem::file_time_type modified;
    Index bytes = 0;
    /// The samples that a trim has kept.
    std::optional<Range> trimmed;

    auto operator<=>(const SoundIdentity&) const = default;
};

/// One file of an input, as decoded.
struct LoadedFile {
    std::string name;
    SoundIdentity identity;
    SharedSound sound;
    SoundPlace place;
    /// Empty for a built-in sound.
    std::filesystem::path path;
    /// In place of the sound, for a role that takes a score.
    std::shared_ptr<const Score> score;
    /// Its trim has been applied to the sound.
    Edit edit;
    /// The whole file, whatever the trim. Null for a score.
    SharedRecording recording;
};

/// By the key of their role. Each of the method's roles is there, if only as an empty list.
using LoadedInputs = std::map<std::string, std::vector<LoadedFile>>;

inline std::vector<SoundIdentity> identitiesOf(const std::vector<LoadedFile>& files) {
    std::vector<SoundIdentity> identities(files.size());
    std::ranges::transform(files, identities.begin(), &LoadedFile::identity);
    return identities;
}

} // namespace tessera
