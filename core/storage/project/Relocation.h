#pragma once

#include "core/storage/project/Project.h"

namespace tessera {

/// The user's answer to where a missing file or folder is now.
struct Relocation {
    std::filesystem::path missing;
    std::filesystem::path replacement;

    /// Puts the replacement wherever the recipe names what is missing, and follows it with the missing files that lay
    /// beside it. Each keeps its fingerprint.
    void applyTo(Recipe& recipe, Fingerprints& fingerprints) const;
    /// To all its recipes.
    void applyTo(Project& project) const;
};

} // namespace tessera
