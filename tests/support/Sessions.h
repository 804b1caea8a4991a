#pragma once

#include "core/base/Sound.h"

#include <filesystem>

namespace tessera::test {

/// A DAW session, read back with no code of the writers'.
struct ReadSession {
    struct Clip {
        SharedSound medium;
        double startSeconds = 0;
        double seconds = 0;
        double mediumSeconds = 0;
        double fadeInSeconds = 0;
        double fadeOutSeconds = 0;
    };

    struct Track {
        std::string name;
        bool muted = false;
        std::vector<Clip> clips;
    };

    std::vector<Track> tracks;

    /// The sum of the tracks that are not muted, in mono. The session's own rate is a multiple of `rateHz`.
    [[nodiscard]] Matrix played(int rateHz, Index length) const;
};

/// By the suffix. A group of tracks is read as one.
ReadSession readSession(const std::filesystem::path& path);

} // namespace tessera::test
