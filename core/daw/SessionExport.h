#pragma once

#include "core/daw/Multitrack.h"
#include "core/io/Loader.h"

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

/// Where the media of a session at `path` go. Empty for DAWproject, which holds them itself.
std::filesystem::path mediaFolderOf(const std::filesystem::path& path, Format format);

/// Throws a UsageError when one of the inputs lies among those media, where it might be replaced.
void requireApartFromMedia(const Prepared& loaded, const std::filesystem::path& path, Format format);

/// A result as a session with its media. Making one renders no grain, so its size can be shown first.
class SessionExport {
public:
    /// A clip list needs its fades baked.
    SessionExport(const Snapshot& snapshot, const Recipe& recipe, Grouping grouping, Fades fades)
        : multitrack_(multitrackOf(snapshot, recipe, grouping, fades)) {}

    [[nodiscard]] ExportSize size(Format format, Depth depth) const;

    /// Writes all or nothing, and makes the folder of an Ardour session. A medium that would clip is written in floats,
    /// and a silent one is left out with its clips. `snapshot` is at the same position of the same run as before.
    void write(const std::filesystem::path& path, Format format, const Snapshot& snapshot, Depth depth) const;

private:
    [[nodiscard]] Multitrack multitrackFor(Format format) const;

    Multitrack multitrack_;
};

} // namespace tessera::daw
