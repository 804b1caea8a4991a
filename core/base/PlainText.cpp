#include "core/base/PlainText.h"

#include <algorithm>
#include <bit>

namespace tessera {
namespace {

void replaceAll(std::string& text, std::string_view from, std::string_view to) {
    std::string result;
    std::size_t done = 0;
    for (std::size_t found = 0; (found = text.find(from, done)) != std::string::npos; done = found + from.size()) {
        result.append(text, done, found - done).append(to);
    }
    if (done > 0) {
        text = result.append(text, done);
    }
}

std::string fromUtf16(std::string_view bytes, bool bigEndian) {
    const auto unitAt = [&](std::size_t at) -> char32_t {
        return 256U * static_cast<unsigned char>(bytes[bigEndian ? at : at + 1]) +
               static_cast<unsigned char>(bytes[bigEndian ? at + 1 : at]);
    };
    std::string text;
    for (std::size_t at = 0; at + 1 < bytes.size(); at += 2) {
        char32_t letter = unitAt(at);
        if (letter / 0x400 == 0x36 && at + 3 < bytes.size() && unitAt(at + 2) / 0x400 == 0x37) {
            // A surrogate pair holds ten bits in each half.
            letter = 0x10000 + letter % 0x400 * 0x400 + unitAt(at + 2) % 0x400;
            at += 2;
        }
        appendLetter(text, letter / 0x800 == 0x1b ? U'?' : letter);
    }
    return text;
}

std::string fromLatin1(std::string_view bytes) {
    std::string text;
    for (const char byte : bytes) {
        appendLetter(text, static_cast<unsigned char>(byte));
    }
    return text;
}

/// In UTF-8 this is 0 for ASCII, 1 for a byte that continues a letter, and otherwise the length of the letter.
int leadingOnes(char byte) {
    return std::countl_one(static_cast<unsigned char>(byte));
}

bool isUtf8(std::string_view bytes) {
    int owed = 0;
    for (const char byte : bytes) {
        const int ones = leadingOnes(byte);
        if ((ones == 1) != (owed > 0) || ones > 4) {
            return false;
        }
        owed = ones == 1 ? owed - 1 : std::max(ones - 1, 0);
    }
    return owed == 0;
}

std::string asUtf8(std::string_view bytes) {
    if (const bool bigEndian = bytes.starts_with("\xfe\xff"); bigEndian || bytes.starts_with("\xff\xfe")) {
        return fromUtf16(bytes, bigEndian);
    }
    bytes.remove_prefix(bytes.starts_with("\ufeff") ? 3 : 0);
    return isUtf8(bytes) ? std::string(bytes) : fromLatin1(bytes);
}

} // namespace

std::string plainText(std::string_view bytes) {
    std::string text = asUtf8(bytes);
    for (const auto& [from, to] : {std::pair("\ufeff", ""),
                                   {"\u200b", ""},
                                   {"\x1a", ""},
                                   {"\r\n", "\n"},
                                   {"\r", "\n"},
                                   {"\u00a0", " "},
                                   {"\u202f", " "},
                                   {"\u2212", "-"},
                                   {"\u201c", "\""},
                                   {"\u201d", "\""}}) {
        replaceAll(text, from, to);
    }
    return text;
}

std::string_view withoutBlanks(std::string_view text) {
    text.remove_prefix(std::min(text.find_first_not_of(blanks), text.size()));
    return text.substr(0, text.find_last_not_of(blanks) + 1);
}

char32_t takeLetter(std::string_view& text) {
    const auto ones = static_cast<std::size_t>(leadingOnes(text.front()));
    const std::size_t length = std::clamp<std::size_t>(ones, 1, text.size());
    char32_t letter = static_cast<unsigned char>(text.front()) & (0x7fU >> ones);
    for (const char byte : text.substr(1, length - 1)) {
        letter = letter * 64 + static_cast<unsigned char>(byte) % 64U;
    }
    text.remove_prefix(length);
    return letter;
}

void appendLetter(std::string& text, char32_t letter) {
    if (letter < 0x80) {
        text += static_cast<char>(letter);
        return;
    }
    unsigned following = 1U + (letter >= 0x800 ? 1U : 0U) + (letter >= 0x10000 ? 1U : 0U);
    text += static_cast<char>((0xff80U >> following) | (letter >> (6 * following)));
    while (following-- > 0) {
        text += static_cast<char>(0x80 + (letter >> (6 * following)) % 64);
    }
}

} // namespace tessera
