#pragma once

#include <filesystem>
#include <string_view>
#include <vector>

namespace tessera {

/// Writes `pieces` end to end. Whatever happens, `path` holds either all of them or what it held before.
void writeAtomically(const std::filesystem::path& path, const std::vector<std::string_view>& pieces);

/// These throw the Error that writing there would, before any work is spent. A missing folder can be made.
void requireWritableFile(const std::filesystem::path& path);
void requireWritableFolder(const std::filesystem::path& path);

void makeFolder(const std::filesystem::path& path);

/// In lower case, with its dot.
std::string suffixOf(const std::filesystem::path& path);

} // namespace tessera
