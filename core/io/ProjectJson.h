#pragma once

#include "core/io/Json.h"
#include "core/io/Project.h"

// A project as a JSON object, for the documents that hold one.

namespace tessera {

/// Paths are written relative to `folder`.
Json projectObject(const Project& project, const std::filesystem::path& folder);

/// Throws an Error or a Json::exception.
Project projectFromObject(const Json& object, const std::filesystem::path& folder, const Catalogue& catalogue);

} // namespace tessera
