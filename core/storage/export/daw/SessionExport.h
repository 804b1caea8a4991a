#pragma once

#include "core/storage/export/daw/Multitrack.h"

namespace tessera::daw {

enum class Format {
    Reaper,
    Ardour,
    DawProject,
    /// A grain list with its sounds baked. It leaves out the target and whatever else is muted.
    ClipList,
};

/// By the suffix. Throws a UsageError about `flag` for any other than .rpp, .ardour and .dawproject.
Format formatFor(const std::filesystem::path& path, const std::string& flag);

/// A result as a session with its media. Making one renders no grain, so its size can be shown first.
class SessionExport {
public:
    /// A clip list needs its fades baked.
    SessionExport(const Snapshot& snapshot, const Recipe& recipe, Grouping grouping, Fades fades)
        : multitrack_(multitrackOf(snapshot, recipe, grouping, fades)), recipe_(recipe) {}

    [[nodiscard]] ExportSize size(Format format, Depth depth) const;

    /// Writes all or nothing, and makes the folder of an Ardour session. A silent medium is left out with its clips.
    /// No medium is ever replaced, since a session that was worked on may play it. `snapshot` is at the same position
    /// of the same run as before.
    [[nodiscard]] Remarks write(const std::filesystem::path& path, Format format, const Snapshot& snapshot,
                                Depth depth) const;

private:
    [[nodiscard]] Multitrack multitrackFor(Format format) const;

    Multitrack multitrack_;
    Recipe recipe_;
};

} // namespace tessera::daw
