#pragma once

#include "core/run/Canvas.h"

namespace tessera::mosaic {

/// Ties a panel of activations to the sounds behind it. It turns gestures into strokes, which know only files and
/// seconds, and finds where such strokes lie on the panel. Both axes are in seconds: the target's across, and the
/// sources' end to end upwards.
struct SourceCanvas {
    /// The part of the y axis that shows one sound at one transposition.
    struct Strip {
        SoundPlace sound;
        Interval onAxis;
        Interval fileSeconds;
        int semitones = 0;
    };

    struct Placement {
        /// They may reach outside the panel and the strip.
        Interval x;
        Interval y;
        Interval strip;
    };

    std::vector<Strip> strips;
    Interval xAxis;
    /// Where 0 on the x axis lies in the target's whole file.
    double targetStartSeconds = 0;
    /// No stroke is shorter.
    double frameSeconds = 0;
    /// Where one strip shows all transpositions, a diagonal's slope is its speed, up to this many semitones each way.
    int slopeSemitones = 0;
    /// When a new stroke is made.
    Index afterIterations = 0;

    /// The eraser gives one stroke for each strip under its box. The brush gives the diagonal through the point where
    /// the drag began, as far as the drag and that strip reach.
    [[nodiscard]] std::vector<std::pair<SoundPlace, PaintStroke>> strokesOf(const Gesture& gesture) const;
    /// A brush stroke whose transposition is no longer there takes the nearest. An eraser's then has no place.
    [[nodiscard]] std::optional<Placement> placementOf(const SoundPlace& sound, const PaintStroke& stroke) const;

    /// What the gesture would paint.
    [[nodiscard]] std::vector<Mark> outlineOf(const Gesture& gesture) const;
    void paint(const Gesture& gesture, Recipe& recipe) const;
};

} // namespace tessera::mosaic
