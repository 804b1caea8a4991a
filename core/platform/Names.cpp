#include "core/platform/Names.h"

#include "core/platform/Process.h"

#include <algorithm>
#include <array>
#include <bit>
#include <filesystem>

namespace tessera::platform {
namespace {

std::string withStrayBytesReplaced(std::string_view bytes) {
    std::string text;
    while (!bytes.empty()) {
        const std::size_t count = firstLetterOf(bytes).bytes;
        text += count == 0 ? "_" : bytes.substr(0, count);
        bytes.remove_prefix(std::max<std::size_t>(count, 1));
    }
    return text;
}

/// Windows looks only at what comes before the first dot, without its last spaces, in either case.
bool namesDevice(std::string_view name) {
    std::string word(name.substr(0, name.find('.')));
    word.erase(word.find_last_not_of(' ') + 1);
    for (char& letter : word) {
        letter = letter >= 'a' && letter <= 'z' ? static_cast<char>(letter - 'a' + 'A') : letter;
    }
    if (word.starts_with("COM") || word.starts_with("LPT")) {
        const std::string number = word.substr(3);
        return (number.size() == 1 && number[0] >= '0' && number[0] <= '9') || number == "¹" || number == "²" ||
               number == "³";
    }
    constexpr std::array<std::string_view, 6> devices{"CON", "PRN", "AUX", "NUL", "CONIN$", "CONOUT$"};
    return std::ranges::count(devices, word) > 0;
}

} // namespace

Letter firstLetterOf(std::string_view text) {
    const auto lead = static_cast<unsigned char>(text.front());
    const auto bytes = static_cast<std::size_t>(std::countl_one(lead));
    if (bytes == 0) {
        return {lead, 1};
    }
    if (bytes == 1 || bytes > 4 || bytes > text.size()) {
        return {};
    }
    char32_t code = lead & (0x7fU >> bytes);
    for (const char next : text.substr(1, bytes - 1)) {
        if (std::countl_one(static_cast<unsigned char>(next)) != 1) {
            return {};
        }
        code = (code << 6U) | (static_cast<unsigned char>(next) & 0x3fU);
    }
    constexpr std::array<char32_t, 3> lowestCodes{0x80, 0x800, 0x10000};
    const bool isReserved = (code >= 0xd800 && code <= 0xdfff) || code > 0x10ffff;
    return code >= lowestCodes.at(bytes - 2) && !isReserved ? Letter{code, bytes} : Letter{};
}

std::string windowsName(std::string_view name) {
    std::string text = withStrayBytesReplaced(name);
    const auto isForbidden = [](char letter) {
        return static_cast<unsigned char>(letter) < ' ' ||
               std::string_view(R"(<>:"/\|?*)").find(letter) != std::string::npos;
    };
    std::ranges::replace_if(text, isForbidden, '_');
    if (text.ends_with('.') || text.ends_with(' ')) {
        text.back() = '_';
    }
    return namesDevice(text) ? "_" + text : text;
}

std::optional<std::string> networkPath(std::string path) {
    std::ranges::replace(path, '\\', '/');
    if (path.find_first_not_of('/') != 2) {
        return std::nullopt;
    }
    return "/" + std::filesystem::path(path.substr(1)).lexically_normal().generic_string();
}

std::string usableName(std::string_view name) {
    return isWindows ? windowsName(name) : std::string(name);
}

std::string usablePathText(std::string_view bytes) {
    return isWindows ? withStrayBytesReplaced(bytes) : std::string(bytes);
}

} // namespace tessera::platform
