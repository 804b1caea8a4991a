#pragma once

#include "core/storage/files/InputFile.h"
#include "core/storage/lessons/Lesson.h"

// A lesson as one file: a ZIP archive of its JSON and of the files that its pages read.
namespace tessera {

/// By the file's first bytes. False when it cannot be read.
bool isPackedLesson(const std::filesystem::path& path);

/// The text of its pages. Throws an Error that says what is wrong with "it", the archive.
std::string jsonOfPackedLesson(const InputFile& file);

struct PackingOutcome {
    /// The names of the files and folders that went in with the lesson.
    std::vector<std::string> inputs;
    /// Those of keepOtherFormat.
    std::vector<std::string> remarks;
};

/// Packs the files that the pages read, and names no others. Throws an Error when a page lacks one, or when they are
/// too large. After that or a cancel, `path` is as it was.
PackingOutcome packLesson(const std::filesystem::path& path, Lesson lesson, const Catalogue& catalogue,
                          Context& context);

/// In the user's cache.
std::filesystem::path unpackedLessonsFolder();

/// Puts the archive's files into the user's cache, in a folder that is the same at each opening. The pages name no
/// file outside that folder. Throws a FileError, and leaves no file behind then.
Lesson unpackLesson(const std::filesystem::path& path, const Catalogue& catalogue, const Context& context);

} // namespace tessera
