#pragma once

#include "core/methods/FrameFormat.h"
#include "core/run/LoadedFile.h"

namespace tessera::vocode {

/// All the settings that the corpus depends on.
struct CorpusOptions {
    FrameFormat format;
    Index filters = 0;
    Index bands = 0;
    Index segmentFrames = 0;
    bool cutsByBeats = false;
    bool hasRests = false;

    // NOLINTNEXTLINE(readability-implicit-bool-conversion): the compiler writes the comparison of the bool.
    auto operator<=>(const CorpusOptions&) const = default;
};

/// The settings of the vocoder. Vocode.cpp says what each means.
struct Options {
    CorpusOptions corpus;
    bool readsAlongPath = false;
    double mostWarpSemitones = 0;

    /// The window and the hop are doubled or halved until they last about as long as they did.
    [[nodiscard]] Options atRate(int rateHz) const;
};

/// The rate in `settings` is a number.
Options optionsOf(const Settings& settings, const std::vector<LoadedFile>& sources);

} // namespace tessera::vocode
