#pragma once

#include "core/platform/ChildProcess.h"
#include "tests/support/Sandbox.h"

#include <QStringList>
#include <gtest/gtest.h>

namespace tessera::test {

/// The bytes that the ffmpeg program makes of `source` with `options`, which have spaces between them.
inline std::string encodedByFfmpeg(const std::filesystem::path& source, const QString& options) {
    const std::filesystem::path encoded = source.parent_path() / "encoded";
    std::vector<std::string> arguments{"ffmpeg", "-nostdin", "-v", "error", "-y", "-i", source.string()};
    for (const QString& option : options.split(' ')) {
        arguments.push_back(option.toStdString());
    }
    arguments.push_back(encoded.string());
    // QProcess starts programs with a call that qemu does not have.
    platform::ChildProcess ffmpeg(arguments, platform::File::toRead(source));
    EXPECT_TRUE(ffmpeg.wait()) << options.toStdString() << ": " << ffmpeg.errors();
    return contentOf(encoded);
}

} // namespace tessera::test
