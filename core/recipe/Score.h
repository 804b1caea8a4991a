#pragma once

#include "core/base/Index.h"

#include <algorithm>
#include <array>
#include <map>
#include <string>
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
        /// Who plays it, where the score tells: a hand, an instrument, or a MIDI track or channel.
        std::string group;

        bool operator==(const Note&) const = default;
    };

    struct Hit {
        double onsetSeconds = 0;
        /// From 0, in the order of drumNames. Higher ones are other drums.
        Index drum = 0;

        bool operator==(const Hit&) const = default;
    };

    std::vector<Note> notes;
    std::vector<Hit> hits;
    /// Those of the higher drums that have a name, and not only a number.
    std::map<Index, std::string> otherDrumNames;
    /// Whether all times are still in samples, at a rate that the file does not tell.
    bool countsSamples = false;

    /// One more than the highest drum that is hit.
    [[nodiscard]] Index drumCount() const { return hits.empty() ? 0 : std::ranges::max(hits, {}, &Hit::drum).drum + 1; }

    /// Empty for a drum that has only a number.
    [[nodiscard]] std::string nameOfDrum(Index drum) const {
        if (drum < drumNames.size()) {
            return drumNames.at(drum);
        }
        return otherDrumNames.contains(drum) ? otherDrumNames.at(drum) : "";
    }

    bool operator==(const Score&) const = default;
};

} // namespace tessera
