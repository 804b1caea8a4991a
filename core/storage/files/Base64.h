#pragma once

#include <optional>
#include <string>
#include <string_view>

// RFC 4648's encoding of bytes as text.
namespace tessera {

std::string toBase64(std::string_view bytes);
/// Empty when the text is not Base64.
std::optional<std::string> fromBase64(std::string_view text);

} // namespace tessera
