#pragma once

#include <string>
#include <string_view>

// Text files as any editor or spreadsheet saves them.
namespace tessera {

constexpr std::string_view blanks = " \t";

/// UTF-8 with no byte-order marks, with \n alone for a line's end, and with plain spaces, quotes and minus signs.
/// Bytes that are neither UTF-8 nor UTF-16 are read as Latin-1.
std::string plainText(std::string_view bytes);

std::string_view withoutBlanks(std::string_view text);

/// Takes the first letter off `text`, which is from plainText and not empty.
char32_t takeLetter(std::string_view& text);
void appendLetter(std::string& text, char32_t letter);

} // namespace tessera
