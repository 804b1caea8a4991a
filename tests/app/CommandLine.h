#pragma once

#include "app/cli/Program.h"
#include "core/storage/files/Json.h"
#include "tests/support/Sandbox.h"
#include "tests/support/Signals.h"

namespace tessera::test {

/// Without the list of what Tessera has written there.
inline std::vector<std::string> namesIn(const std::filesystem::path& folder) {
    std::set<std::string> names;
    for (const auto& entry : std::filesystem::directory_iterator(folder)) {
        names.insert(entry.path().filename().string());
    }
    names.erase(".written-by-tessera");
    return {names.begin(), names.end()};
}

inline Matrix sumOfFilesIn(const std::filesystem::path& folder) {
    Matrix sum;
    for (const std::string& name : namesIn(folder)) {
        const Matrix samples = readBack(folder / name).samples;
        sum = sum.empty() ? samples : Matrix(sum + samples);
    }
    return sum;
}

/// Runs commands in a folder that holds target.wav and source.wav.
class CommandLine : public testing::Test {
protected:
    using Words = std::vector<std::string>;

    CommandLine() {
        current_path(folder.path());
        writeWav(folder / "target.wav", inTurn({tone(300, 0.6, usualRateHz, 3), tone(500, 0.6, usualRateHz, 3)}));
        writeWav(folder / "source.wav", inTurn({tone(500, 0.8, 44100, 5), tone(300, 0.8, 44100, 5)}));
    }
    ~CommandLine() override { current_path(former_); }

    int run(const Words& arguments) {
        std::ostringstream outStream;
        std::ostringstream errorStream;
        const int status = cli::runProgram(arguments, catalogue(), outStream, errorStream);
        out = outStream.str();
        errors = errorStream.str();
        return status;
    }

    int mosaic(Words flags) {
        flags.insert(flags.begin(), {"mosaic", "--target", "target.wav", "--source", "source.wav"});
        return run(flags);
    }

    Folder folder;
    std::string out;
    std::string errors;

private:
    std::filesystem::path former_ = std::filesystem::current_path();
};

} // namespace tessera::test
