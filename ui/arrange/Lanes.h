#pragma once

#include "core/piece/KeptGrains.h"

namespace tessera::ui {

/// A piece's grains sorted onto one lane for each sound, the most used on top.
class Lanes {
public:
    struct Clip {
        Interval seconds;
        SharedGrain grain;
    };

    struct Lane {
        KeptSound sound;
        /// Among the piece's sounds. It chooses the colour.
        Index number = 0;
        /// Of the time that all grains take.
        double share = 0;
        std::vector<Clip> clips;
    };

    /// After a small edit the lanes keep their places, so that nothing jumps from under the pointer.
    void show(const SharedKeptGrains& kept);

    [[nodiscard]] const std::vector<Lane>& all() const { return lanes_; }
    /// One past the last for a sound that has no lane.
    [[nodiscard]] Index laneOf(Index sound) const;
    /// The clip that lies under a time, or else the nearest within reach. May be null.
    [[nodiscard]] SharedGrain grainAt(Index lane, double seconds, double reachSeconds) const;

private:
    SharedKeptGrains kept_;
    std::vector<Lane> lanes_;
};

/// Each sound's share of the time that all grains take, by its number. With `within`, of those that start there.
std::map<Index, double> sharesOfSounds(const KeptGrains& kept, std::optional<Interval> within = {});

} // namespace tessera::ui
