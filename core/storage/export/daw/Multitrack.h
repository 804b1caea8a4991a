#pragma once

#include "core/storage/export/Stems.h"

// A result as any DAW would hold it: tracks of clips, each of which plays a stretch of a sound file as it is. Pitch,
// level and filter are baked into the files, so the sum does not depend on the DAW's resampler or its plug-ins.
namespace tessera::daw {

struct Clip {
    std::string name;
    /// Where it lies in the piece.
    Range samples;
    /// Where it starts in its medium.
    Index firstOfMedium = 0;
    /// Both fades are straight lines in amplitude, and never overlap. 0 for none.
    Index fadeInSamples = 0;
    Index fadeOutSamples = 0;
};

/// A sound file, with the clips that play from it. Thousands of grains would be thousands of files, so many share one.
struct Medium {
    Index lengthSamples = 0;
    /// They may overlap in the piece, and then they add.
    std::vector<Clip> clips;
    /// Needs the snapshot that the multitrack was made of.
    std::function<Matrix(const Snapshot&)> render;
    /// Given once the file is written.
    std::string fileName;
};

struct ClipTrack {
    /// Valid UTF-8 on one line, as the clips' names are.
    std::string name;
    Index channels = 1;
    bool muted = false;
    std::vector<Medium> media;
};

struct Multitrack {
    int rateHz = 0;
    Index lengthSamples = 0;
    std::vector<ClipTrack> tracks;
    /// Whether a medium is a whole stem, which may turn out to be silent.
    bool holdsStems = false;

    [[nodiscard]] double secondsOf(Index samples) const { return static_cast<double>(samples) / rateHz; }
};

enum class Fades {
    /// The DAW applies them, so the user can change them there.
    OnClips,
    Baked,
};

/// The target on a muted track, and a track for each group of sounds in use. Each grain is a clip. A result that is no
/// sum of grains has one clip for each stem. What `recipe` mutes is on muted tracks.
Multitrack multitrackOf(const Snapshot& snapshot, const Recipe& recipe, Grouping grouping, Fades fades);

/// The same at a whole multiple of its rate.
Multitrack upsampled(Multitrack multitrack, Index factor);

} // namespace tessera::daw
