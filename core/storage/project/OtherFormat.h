#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace tessera {

/// For a project or a lesson that is about to be replaced. The release that wrote another format could not open the new
/// file, so a copy such as "song (format 1).tessera" is kept beside it. Returns a sentence that says so, or none.
/// Throws an Error when the copy cannot be written.
std::vector<std::string> keepOtherFormat(const std::filesystem::path& path);

} // namespace tessera
