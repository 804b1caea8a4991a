#pragma once

#include "core/storage/files/JsonField.h"
#include "core/storage/project/Project.h"

// A project as a JSON object, for the documents that hold one.

namespace tessera {

/// The version of the format that projects and lessons are written in.
constexpr Index newestFormat = 2;

/// Relative paths start from `folder`.
Json projectObject(const Project& project, const std::filesystem::path& folder);

/// Reads an object of any `version` of the format. Throws an Error.
Project projectFromObject(const JsonField& object, Index version, const std::filesystem::path& folder,
                          const Catalogue& catalogue);

} // namespace tessera
