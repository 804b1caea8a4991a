#pragma once

#include "core/methods/mosaic/hits/Kit.h"
#include "core/nmf/Activations.h"
#include "core/view/Panel.h"

namespace tessera::mosaic::hits {

/// All the settings that the matching depends on.
struct MatchOptions {
    int rateHz = 0;
    Index shortlistHits = 0;
    int rangeSemitones = 0;

    auto operator<=>(const MatchOptions&) const = default;
};

/// A hit at one pitch. It is a column of W and a row of H.
struct Voice {
    Hit hit;
    int semitones = 0;
    /// The sum of its pattern, before that was scaled to 1.
    float level = 0;
};

/// A stroke of the target.
struct Cue {
    Stroke stroke;
    /// In the whole target, whatever its trim.
    double seconds = 0;
    Index frame = 0;
    /// The sum of its pattern, before that was scaled to 1.
    float level = 0;
};

/// V, W and the shortlist. A frame is so short that it holds one stroke at most, and most frames hold none. So the
/// repetition rule reaches over a time, and not over a number of strokes that might lie far apart.
struct Matching {
    Strokes targetStrokes;
    /// For each source.
    std::vector<Strokes> sourceStrokes;
    /// Of all sources, whether or not they are on a shortlist.
    Index hitCount = 0;

    /// Where the trimmed target lies in the whole one.
    Interval keptSeconds;
    /// The frames begin before a trim and end after it, since the strokes out there ring and compete too.
    Grid frames;
    /// How many frames of the whole target precede the first.
    Index firstFrame = 0;
    std::vector<Cue> cues;
    /// Those that are on some stroke's shortlist.
    std::vector<Voice> voices;

    /// V and W. Each column has a sum of 1, so that a ghost note counts as much as an accent. A frame without a stroke
    /// is empty.
    SharedMatrix target;
    SharedMatrix templates;
    /// How well each listed voice suits its stroke, raised to a power that sets the best apart.
    Activations shortlist;
};

/// A likeness is raised to this power, which sets the best apart.
constexpr float sharpening = 16;

/// A hit's pattern at a transposition, without the bands that reach above `highestHz` in its file.
Vector patternOf(const Hit& hit, int semitones, double highestHz);

/// What a hit's likeness to a stroke is multiplied by. A hit that swells, a hit that is not favoured and a transposed
/// hit each count a little less.
float preferenceFor(const Hit& hit, int semitones);

double frameSeconds(const Recording& target);

Matching match(const LoadedFile& target, const std::vector<LoadedFile>& sources, const MatchOptions& options,
               Context& context);

/// The cosine between the patterns of two voices.
float likeness(const Matching& matching, Index voice, Index other);

} // namespace tessera::mosaic::hits
