#pragma once

#include "core/storage/files/JsonField.h"

#include <filesystem>

// Paths as projects and lessons store them.
namespace tessera {

bool isThere(const std::filesystem::path& path);

/// As std::filesystem::absolute, except that it keeps a network path, which MinGW's library takes for a local folder.
std::filesystem::path wholePath(const std::filesystem::path& path);

/// With forward slashes, as it is stored.
std::string storedForm(const std::filesystem::path& path);

/// Whether `file` is `folder` or lies below it, by way of links too.
bool liesIn(const std::filesystem::path& file, const std::filesystem::path& folder);

/// Resolves links to folders, so that ".." means the same to us as to the system.
std::filesystem::path plainForm(const std::filesystem::path& path);

/// The same for a link to a file too. Sets `failure` when the way there cannot be followed.
std::filesystem::path resolvedForm(const std::filesystem::path& path, std::error_code& failure);

/// Where a path that was stored in `folder` leads. Tessera stores forward slashes on every system. Backslashes, which a
/// script on Windows may have written, count as slashes after a drive's letter, or if only that finds the file.
std::filesystem::path resolveStoredPath(const std::filesystem::path& folder, std::string stored);

/// Calls `visit` for each object within `value` that names a file or a folder.
void forEachNamedFile(Json& value, const std::function<void(Json&)>& visit);

/// A string, or where it is not UTF-8 an array of its bytes.
Json pathToJson(const std::string& path);
std::string pathFromJson(const JsonField& path);

} // namespace tessera
