#pragma once

#include "core/run/Session.h"
#include "core/storage/export/SoundExport.h"
#include "core/storage/files/Overwriting.h"

// A result's parts as sound files that sum to it.
namespace tessera {

enum class Grouping { BySound, ByFolder };

/// Parts that share a stem, or a track of a session.
struct PartGroup {
    std::string name;
    /// Rising indexes into the parts that were grouped.
    std::vector<Index> parts;
};

/// A group's name without what looks like a file's suffix.
std::string withoutSuffix(std::string name);

/// In the order of their first parts. `recipe` knows the folders.
std::vector<PartGroup> grouped(const std::vector<Part>& parts, const Recipe& recipe, Grouping grouping);

struct StemOptions {
    SoundOptions sound;
    Grouping grouping = Grouping::BySound;
    /// The other stems keep their numbers.
    bool skipsSilent = false;
};

/// What can be told of a result's stems without rendering them.
class Stems {
public:
    Stems(const Snapshot& snapshot, Recipe recipe);

    [[nodiscard]] const SoundShape& shape() const { return shape_; }
    [[nodiscard]] std::vector<PartGroup> groups(Grouping grouping) const { return grouped(parts_, recipe_, grouping); }
    [[nodiscard]] ExportSize size(const StemOptions& options) const;

    /// Writes all or nothing, and makes the folder if it is missing. They take the place of the stems that Tessera
    /// wrote there before, so that the folder sums to the result.
    [[nodiscard]] Remarks write(const std::filesystem::path& folder, const Snapshot& snapshot,
                                const StemOptions& options, const FilesInUse& inUse) const;

private:
    /// False when none of the group's sounds has a grain.
    [[nodiscard]] bool mayBeHeard(const PartGroup& group) const;

    Recipe recipe_;
    std::vector<Part> parts_;
    SoundShape shape_;
    std::set<SoundPlace> unused_;
};

/// Where each group's stem goes, named so that they sort in order: 01-kick.wav.
std::vector<std::filesystem::path> stemPaths(const std::filesystem::path& folder, const std::vector<PartGroup>& groups);

} // namespace tessera
