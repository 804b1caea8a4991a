#pragma once

#include "core/arrangement/Arrangement.h"
#include "core/run/Method.h"

namespace tessera {

/// Names a source by where it is and what it holds, so that it stays the same sound when others come and go.
struct KeptSound {
    /// The file or folder that the recipe gave as an input, or else the name of a built-in sound.
    std::filesystem::path input;
    std::string builtIn;
    /// Its path within the folder.
    std::string member;
    std::uint64_t fingerprint = 0;

    [[nodiscard]] std::filesystem::path path() const { return member.empty() ? input : input / member; }
    [[nodiscard]] std::string name() const { return builtIn.empty() ? path().filename().string() : builtIn; }
    /// Its input is one past the last when the recipe no longer has it.
    [[nodiscard]] SoundPlace placeIn(const Recipe& recipe, const std::string& role) const;

    auto operator<=>(const KeptSound&) const = default;
};

/// A grain, and what the user has done to it.
struct KeptGrain {
    /// At this level and below it, a grain is silent.
    static constexpr double offDb = -40;
    static constexpr double loudestDb = 12;

    /// Its sound is one of KeptGrains::sounds.
    Grain grain;
    double levelDb = 0;
    /// Solving again leaves a pinned grain where it is.
    bool pinned = false;
    /// The solver puts no other grain under a pinned one that plays alone.
    bool alone = false;
};

/// Its address identifies a grain for as long as no edit touches it.
using SharedGrain = std::shared_ptr<const KeptGrain>;

/// A stretch of a sound that the user has removed from one place, and that the solver must not put back there.
struct Rejection {
    Index sound = 0;
    Interval sourceSeconds;
    Interval seconds;
};

/// A mosaic that needs no solver. Edits make a new one that shares the grains which they leave alone.
struct KeptGrains {
    int rateHz = 0;
    Index channels = 1;
    Index lengthSamples = 0;
    /// Sounds are only ever added, so their numbers last.
    std::vector<KeptSound> sounds;
    /// In the order of their start.
    std::vector<SharedGrain> grains;
    std::vector<Rejection> rejections;
    /// Stretches that an edit has left for the solver to fill.
    std::vector<Interval> holes;
    /// The recipe that the grains answer to, without kept grains of its own. What has changed since says where to
    /// solve again.
    Recipe solvedFor;

    [[nodiscard]] double seconds() const { return static_cast<double>(lengthSamples) / rateHz; }
    /// Adds the sound if it is new.
    Index numberOf(const KeptSound& sound);
    /// The numbers of the sounds that some grain plays.
    [[nodiscard]] std::set<Index> usedSounds() const;
    void sortGrains();
    void markSolvedFor(Recipe recipe);
};

using SharedKeptGrains = std::shared_ptr<const KeptGrains>;

inline const std::string& targetRoleOf(const Method& method) {
    return method.inputs.at(0).key;
}

inline const std::string& sourceRoleOf(const Method& method) {
    return method.inputs.at(1).key;
}

/// The sound at a place of the recipe.
KeptSound keptSoundAt(const Recipe& recipe, const SoundPlace& place, const Recording& recording);

/// The grains of an arrangement that was made from `recipe`, with their sounds numbered as in `into`.
std::vector<SharedGrain> adoptGrains(const Arrangement& arrangement, const Recipe& recipe, KeptGrains& into);

/// Keeps the result of `recipe`, so that it renders to the same bits. Null before the end of the run, and for a run
/// that has no arrangement.
SharedKeptGrains keptGrainsAt(const Snapshot& snapshot, const Recipe& recipe);

/// The grain as it is played, with its level in its envelope.
Grain played(const KeptGrain& kept);

/// Where a grain is heard in the mosaic, and what it plays of its file. A silent start of its envelope is left out.
Interval soundingSecondsOf(const Grain& grain);
Interval sourceSecondsOf(const Grain& grain);

/// The integral of the square of its envelope.
double energyOf(const Grain& grain);

/// Moves grains by whole samples, and their filters with them.
void shiftGrains(std::span<Grain> grains, std::int64_t samples, int rateHz);

inline bool overlap(Interval one, Interval other) {
    return one.low < other.high && other.low < one.high;
}

/// Changes the paths of a recipe's inputs, and with them those that its kept grains know.
void changeInputPaths(Recipe& recipe, const std::map<std::filesystem::path, std::filesystem::path>& moves);

} // namespace tessera
