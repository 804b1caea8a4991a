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

/// Throws the Error that tells the user why `path` cannot be written, and what to do.
[[noreturn]] void refuseToWrite(const std::filesystem::path& path, std::error_code cause);

/// Where `path` leads, so that writing through a link keeps the link.
std::filesystem::path destinationOf(const std::filesystem::path& path);
bool isDeviceOrPipe(const std::filesystem::path& path);

/// In lower case, with its dot.
std::string suffixOf(const std::filesystem::path& path);

} // namespace tessera
