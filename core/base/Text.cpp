#include "core/base/Text.h"

#include <array>
#include <charconv>
#include <cmath>

namespace tessera {
namespace {

template <typename... Format>
std::string printed(double value, Format... format) {
    std::array<char, 400> buffer{};
    return {buffer.data(), std::to_chars(buffer.data(), buffer.data() + buffer.size(), value, format...).ptr};
}

} // namespace

std::optional<double> parseNumber(std::string_view text) {
    double value = 0;
    const char* end = text.data() + text.size();
    const auto result = std::from_chars(text.data(), end, value);
    if (result.ec != std::errc() || result.ptr != end || !std::isfinite(value)) {
        return std::nullopt;
    }
    return value;
}

std::string formatExact(double value) {
    const bool whole = value == std::floor(value) && std::abs(value) < 1e15;
    return whole ? formatFixed(value, 0) : printed(value);
}

std::string formatFixed(double value, int decimals) {
    const std::string text = printed(value, std::chars_format::fixed, decimals);
    const bool minusZero = text.front() == '-' && text.find_first_not_of("-0.") == std::string::npos;
    return minusZero ? text.substr(1) : text;
}

std::string formatSignificant(double value, int digits) {
    if (std::abs(value) >= std::pow(10, digits) - 0.5 && std::abs(value) < 1e6) {
        return formatFixed(value, 0);
    }
    return printed(value, std::chars_format::general, digits);
}

std::string formatBytes(double bytes) {
    return bytes < 1e9 ? formatFixed(bytes / 1e6, 0) + " MB" : formatFixed(bytes / 1e9, 1) + " GB";
}

std::string formatDuration(double seconds) {
    return seconds < 0.9995 ? formatFixed(1000 * seconds, 0) + " ms" : formatFixed(seconds, 1) + " s";
}

std::string formatCount(double count, std::string_view singular) {
    return join(count, " ", singular, count == 1 ? "" : "s");
}

std::string formatAlternatives(const std::vector<std::string>& words) {
    std::string text;
    for (const std::string& word : words) {
        if (!text.empty()) {
            text += &word == &words.back() ? " or " : ", ";
        }
        text += word;
    }
    return text;
}

std::string inQuotes(std::string_view text) {
    return join("\"", text, "\"");
}

std::string onOneLine(std::string text) {
    std::ranges::replace_if(
        text, [](char letter) { return static_cast<unsigned char>(letter) < ' '; }, ' ');
    return text;
}

std::string lowerCase(std::string text) {
    for (char& letter : text) {
        if (letter >= 'A' && letter <= 'Z') {
            letter = static_cast<char>(letter - 'A' + 'a');
        }
    }
    return text;
}

} // namespace tessera
