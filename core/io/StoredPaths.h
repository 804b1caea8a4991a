#pragma once

#include "core/io/JsonField.h"

#include <filesystem>

// Paths as projects and lessons store them.
namespace tessera {

bool isThere(const std::filesystem::path& path);

/// Throws an Error on Windows for a path like \\server\share, which MinGW's library would take for a local folder.
void refuseNetworkPath(const std::filesystem::path& path);

/// Resolves links to folders, so that ".." means the same to us as to the system.
std::filesystem::path plainForm(const std::filesystem::path& path);

/// Where a path that was stored in `folder` leads. Tessera stores forward slashes on every system. Backslashes, which a
/// script on Windows may have written, count as slashes after a drive's letter, or if only that finds the file.
std::filesystem::path resolveStoredPath(const std::filesystem::path& folder, std::string stored);

/// A string, or where it is not UTF-8 an array of its bytes.
Json pathToJson(const std::string& path);
std::string pathFromJson(const JsonField& path);

} // namespace tessera
