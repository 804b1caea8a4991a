#pragma once

#include "core/io/Lesson.h"

// A lesson as one file: a ZIP archive of its JSON and of the files that its pages read.
namespace tessera {

/// By the file's first bytes. False when it cannot be read.
bool isPackedLesson(const std::filesystem::path& path);

/// Returns the names of the files and folders that went in with the lesson. Throws an Error when a page lacks one, or
/// when they are too large. After that or a cancel, `path` is as it was.
std::vector<std::string> packLesson(const std::filesystem::path& path, const Lesson& lesson, const Context& context);

/// Puts the archive's files into the user's cache, in a folder that is the same at each opening. The pages name no
/// file outside that folder. Throws a FileError, and leaves no file behind then.
Lesson unpackLesson(const std::filesystem::path& path, const Catalogue& catalogue, const Context& context);

} // namespace tessera
