#pragma once

#include <QRegularExpression>
#include <gmock/gmock.h>

namespace tessera::test {

/// ContainsRegex for patterns with classes or groups, which GoogleTest lacks on Windows. A dot matches a line's end
/// too.
inline testing::Matcher<std::string> hasPattern(const std::string& pattern) {
    const QRegularExpression expression(QString::fromStdString(pattern),
                                        QRegularExpression::DotMatchesEverythingOption);
    return testing::ResultOf(
        "a search for " + pattern,
        [expression](const std::string& text) { return QString::fromStdString(text).contains(expression); },
        testing::IsTrue());
}

} // namespace tessera::test
