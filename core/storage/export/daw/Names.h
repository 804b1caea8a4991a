#pragma once

#include <string>
#include <string_view>

// A file's name is any bytes at all, and a session must be valid text that opens on any system.
namespace tessera::daw {

/// Valid UTF-8 that XML can hold. A line break or another control becomes a space, and a stray byte a question mark.
std::string displayName(std::string_view name);

/// A short piece of a file's name that Windows and macOS allow too, and that needs no quoting in any session.
std::string portableName(std::string_view name);

} // namespace tessera::daw
