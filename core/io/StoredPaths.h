#pragma once

#include "core/io/JsonField.h"

#include <filesystem>

// Paths as projects and lessons store them.
namespace tessera {

bool isThere(const std::filesystem::path& path);

/// Resolves links to folders, so that ".." means the same to us as to the system.
std::filesystem::path plainForm(const std::filesystem::path& path);

/// A string, or where it is not UTF-8 an array of its bytes.
Json pathToJson(const std::string& path);
std::string pathFromJson(const JsonField& path);

} // namespace tessera
