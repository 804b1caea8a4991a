#include "core/storage/export/daw/Names.h"

#include "core/platform/Names.h"

#include <algorithm>

namespace tessera::daw {
namespace {

/// The bytes of the letter that `text` begins with, or 0 when it begins with none that XML allows.
std::size_t bytesOfFirstLetter(std::string_view text) {
    const platform::Letter letter = platform::firstLetterOf(text);
    return letter.code == 0xfffe || letter.code == 0xffff ? 0 : letter.bytes;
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
