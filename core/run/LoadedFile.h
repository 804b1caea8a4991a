#pragma once

#include "core/library/Recording.h"
#include "core/recipe/Recipe.h"
#include "core/recipe/Score.h"

#include "core/recipe/LabelledMatrix.h"
#include <algorithm>

namespace tessera {

/// Differs whenever the samples may differ. It stands for a sound in the keys of a Cache.
struct SoundIdentity {
    /// The absolute path, or the name of a built-in sound.
    std::string origin;
    std::uint64_t fingerprint = 0;
    /// The samples that a trim has kept.
    std::optional<Range> trimmed;

    auto operator<=>(const SoundIdentity&) const = default;
};

/// One file of an input.
struct LoadedFile {
    std::string name;
    SoundIdentity identity;
    /// Null where the method reads the recording by range. See Method::analysisOf.
    SharedSound sound;
    SoundPlace place;
    /// Empty for a built-in sound.
    std::filesystem::path path;
    /// In place of the sound, for a role that takes a score.
    std::shared_ptr<const Score> score;
    /// Its trim has been applied to the sound.
    Edit edit;
    /// The whole file, whatever the trim. Null for a score or a matrix.
    SharedRecording recording;
    /// In place of the sound, for a role that takes a matrix.
    std::shared_ptr<const LabelledMatrix> matrix;

    /// The samples of the recording that the trim keeps.
    [[nodiscard]] Range kept() const { return identity.trimmed.value_or(Range{0, recording->length()}); }
    /// The same in seconds. Its ends lie on the first sample that is kept and on the one after the last.
    [[nodiscard]] Interval keptStretch() const {
        const double rateHz = recording->rateHz();
        return {static_cast<double>(kept().begin) / rateHz, static_cast<double>(kept().end) / rateHz};
    }
    [[nodiscard]] double keptSeconds() const { return static_cast<double>(kept().size()) / recording->rateHz(); }
};

/// By the key of their role. Each of the method's roles is there, if only as an empty list.
using LoadedInputs = std::map<std::string, std::vector<LoadedFile>>;

inline std::vector<SoundIdentity> identitiesOf(const std::vector<LoadedFile>& files) {
    std::vector<SoundIdentity> identities(files.size());
    std::ranges::transform(files, identities.begin(), &LoadedFile::identity);
    return identities;
}

} // namespace tessera
