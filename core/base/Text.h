#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

// Text and numbers, the same in every locale.
namespace tessera {

/// Empty unless all of `text` is one finite number.
std::optional<double> parseNumber(std::string_view text);

/// The shortest text that reads back as `value`.
std::string formatExact(double value);
std::string formatFixed(double value, int decimals);
std::string formatSignificant(double value, int digits = 3);
std::string formatBytes(double bytes);

/// "139 ms" or "2.5 s".
std::string formatDuration(double seconds);

/// "1 frame" or "3 frames".
std::string formatCount(double count, std::string_view singular);

/// "a, b or c".
std::string formatAlternatives(const std::vector<std::string>& words);

std::string inQuotes(std::string_view text);
std::string lowerCase(std::string text);
/// With spaces for line breaks and terminal escapes, which a file's name may hold.
std::string onOneLine(std::string text);

/// Its arguments, text and numbers, end to end.
template <typename... Parts>
std::string join(const Parts&... parts) {
    std::string text;
    const auto append = [&text]<typename Part>(const Part& part) {
        if constexpr (std::is_arithmetic_v<Part>) {
            text += formatExact(static_cast<double>(part));
        } else {
            text += part;
        }
    };
    (append(parts), ...);
    return text;
}

} // namespace tessera
