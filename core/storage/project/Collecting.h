#pragma once

#include "core/storage/project/Project.h"

// Copies of a project's files, in the folder beside it. No file that is there already is replaced. After a failure or a
// cancel, the copies made so far are removed.
namespace tessera {

/// Copies what the project and its takes play, and returns the project that uses the copies and names no other file.
/// `path` is where it will be saved.
Project collectSounds(const Project& project, const std::filesystem::path& path, const Catalogue& catalogue,
                      Context& context);

/// The files of a packed lesson are unpacked into the cache, which anybody may empty.
bool readsUnpackedFiles(const Project& project);

/// Copies those alone, and returns the project that uses the copies.
Project collectUnpackedFiles(Project project, const std::filesystem::path& path, const Context& context);

} // namespace tessera
