#pragma once

#include <QString>
#include <gmock/gmock.h>

inline void PrintTo(const QString& text, std::ostream* out) {
    *out << '"' << text.toStdString() << '"';
}

namespace tessera::test {

inline auto says(const QString& words) {
    return testing::ResultOf([](const QString& text) { return text.toStdString(); },
                             testing::HasSubstr(words.toStdString()));
}

} // namespace tessera::test
