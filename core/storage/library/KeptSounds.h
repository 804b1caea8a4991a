#pragma once

#include "core/piece/KeptGrains.h"
#include "core/storage/library/Loader.h"

// Finding the files that kept grains play.
namespace tessera {

/// The recipe with nothing but these of its kept sounds as sources, each an input of its own.
Recipe recipeOfSounds(const Recipe& recipe, const Method& method, const std::set<Index>& sounds);

/// Whether the sound is built in, or there is a file where it was kept.
bool isInItsPlace(const KeptSound& sound);

/// Matches the sounds of kept grains with loaded files.
class KeptSounds {
public:
    /// `sources` are the files that the run has in any case, and `recipe` outlives it.
    KeptSounds(const Recipe& recipe, const Method& method, std::vector<LoadedFile> sources);

    /// The used sounds that have no file yet.
    [[nodiscard]] std::set<Index> lacking() const;

    /// Takes the files that have the content of a lacking sound, so a file that was moved or renamed is found again.
    void takeByContent(const std::vector<LoadedFile>& files);
    /// `files` were loaded for `recipeOfSounds` with `sounds`. They are taken whatever they hold now.
    void takeInOrder(const std::set<Index>& sounds, std::vector<LoadedFile> files);
    /// Gives silence to all that still lack a file. Their grains stay in the piece.
    void giveUp();

    [[nodiscard]] const std::vector<LoadedFile>& sources() const { return sources_; }
    [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }
    /// Its grains number their sounds as `sources` does. No sound may be lacking.
    [[nodiscard]] Arrangement arrangement() const;

private:
    void add(Index sound, LoadedFile file);

    const Recipe& recipe_;
    const KeptGrains& kept_;
    std::string role_;
    std::vector<LoadedFile> sources_;
    std::map<Index, Index> sourceOfSound_;
    std::vector<std::string> warnings_;
};

} // namespace tessera
