#pragma once

#include "core/methods/mosaic/hits/Strokes.h"
#include "core/run/LoadedFile.h"

namespace tessera::mosaic::hits {

/// A one-shot, or what a longer recording holds from one of its strokes to the next.
struct Hit {
    /// Which of the sources.
    Index file = 0;
    /// In the whole file. They begin just before the stroke.
    Range samples;
    Stroke stroke;
    bool favoured = false;
    /// From its file's edit.
    double weight = 1;
    std::optional<Interval> semitones;
};

/// All the hits that the sources offer.
struct Kit {
    /// For each source.
    std::vector<Strokes> strokes;
    /// By file, and then by time. None is banned or outside a trim.
    std::vector<Hit> hits;
};

/// Cuts the sources into hits. Throws an Error when they have none.
Kit kitOf(const std::vector<LoadedFile>& sources, Context& context);

} // namespace tessera::mosaic::hits
