#include "core/daw/Names.h"

#include <algorithm>
#include <array>
#include <bit>

namespace tessera::daw {
namespace {

/// The bytes of the letter that `text` begins with, or 0 when it begins with none that XML allows. See RFC 3629.
std::size_t bytesOfFirstLetter(std::string_view text) {
    const auto lead = static_cast<unsigned char>(text.front());
    const auto bytes = static_cast<std::size_t>(std::countl_one(lead));
    if (bytes == 0) {
        return 1;
    }
    if (bytes == 1 || bytes > 4 || bytes > text.size()) {
        return 0;
    }
    char32_t code = lead & (0x7fU >> bytes);
    for (const char next : text.substr(1, bytes - 1)) {
        if (std::countl_one(static_cast<unsigned char>(next)) != 1) {
            return 0;
        }
        code = (code << 6U) | (static_cast<unsigned char>(next) & 0x3fU);
    }
    constexpr std::array<char32_t, 3> lowestCodes{0x80, 0x800, 0x10000};
    const bool isReserved = (code >= 0xd800 && code <= 0xdfff) || code == 0xfffe || code == 0xffff || code > 0x10ffff;
    return code >= lowestCodes.at(bytes - 2) && !isReserved ? bytes : 0;
}

std::string validLetters(std::string_view name, std::size_t mostBytes) {
    std::string text;
    while (!name.empty() && text.size() < mostBytes) {
        const std::size_t bytes = bytesOfFirstLetter(name);
        if (bytes == 0) {
            text += '?';
        } else {
            text += static_cast<unsigned char>(name.front()) < ' ' ? " " : name.substr(0, bytes);
        }
        name.remove_prefix(std::max<std::size_t>(bytes, 1));
    }
    return text;
}

} // namespace

std::string displayName(std::string_view name) {
    return validLetters(name, std::string::npos);
}

std::string portableName(std::string_view name) {
    constexpr std::size_t mostBytes = 60;
    std::string text = validLetters(name, mostBytes);
    std::ranges::replace_if(
        text, [](char letter) { return std::string_view(R"(<>:"'`/\|?*%)").find(letter) != std::string::npos; }, '_');
    return text;
}

} // namespace tessera::daw
