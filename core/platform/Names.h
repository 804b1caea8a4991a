#pragma once

#include <optional>
#include <string>
#include <string_view>

// The names that files may have. Windows allows fewer than other systems do.
namespace tessera::platform {

struct Letter {
    char32_t code = 0;
    std::size_t bytes = 0;
};

/// The letter of UTF-8 that `text` begins with, by RFC 3629. It has no bytes when there is none. `text` is not empty.
Letter firstLetterOf(std::string_view text);

/// `name` with "_" for each letter that Windows forbids, for each byte that is not UTF-8, and for a dot or a space at
/// the end. The name of a device, such as "CON" or "aux.wav", gets a "_" in front.
std::string windowsName(std::string_view name);

/// A path such as \\server\share\a.wav with forward slashes, and with no "." or "..". Empty for any other path.
std::optional<std::string> networkPath(std::string path);

/// A name that this system allows, as close to `name` as may be. `name` is one part of a path, and not "." or "..".
std::string usableName(std::string_view name);

/// Text that a path can be made of. On Windows that is UTF-8 alone, and any other byte becomes "_".
std::string usablePathText(std::string_view bytes);

} // namespace tessera::platform
