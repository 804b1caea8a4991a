#pragma once

#include "core/base/Index.h"

#include <array>
#include <vector>

namespace tessera {

/// What is played when.
struct Score {
    static constexpr std::array drumNames{"kick", "snare", "hi-hat"};

    struct Note {
        double onsetSeconds = 0;
        /// A MIDI number, which may lie between the keys.
        double pitch = 0;
        double seconds = 0;

        bool operator==(const Note&) const = default;
    };

    struct Hit {
        double onsetSeconds = 0;
        /// From 0, in the order of drumNames. Higher ones are the user's own drums.
        Index drum = 0;

        bool operator==(const Hit&) const = default;
    };

    std::vector<Note> notes;
    std::vector<Hit> hits;

    bool operator==(const Score&) const = default;
};

} // namespace tessera
