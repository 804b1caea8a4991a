#pragma once

#include "core/recipe/Settings.h"

#include <memory>
#include <vector>

namespace tessera {

struct KeptGrains;

/// A part of a piece with sources and settings of its own. It lasts until the next one starts.
struct Section {
    /// Stays the same when other sections come and go. It is never 0.
    Index id = 0;
    double startSeconds = 0;
    std::string name;
    /// Empty when it starts from the recipe's settings.
    std::string preset;
    /// Only those that differ from what it starts from.
    Settings settings;
    /// A locked section is never solved again, and none of its grains can be edited.
    bool locked = false;

    bool operator==(const Section&) const = default;
};

/// A corner of the curve that one setting follows along a piece.
struct CurvePoint {
    double seconds = 0;
    double value = 0;

    bool operator==(const CurvePoint&) const = default;
};

/// What a recipe holds of a mosaic that has been kept or arranged. Times are in seconds of the mosaic.
struct Piece {
    /// Empty, or in rising order with the first at 0.
    std::vector<Section> sections;
    /// In rising order. It is level before its first point and after its last.
    std::vector<CurvePoint> curve;
    /// While there are any, the sound is made from them. They never change, so equal pieces share them.
    std::shared_ptr<const KeptGrains> kept;
    /// Whether the user has worked on it. Grains that were only saved are given up when the recipe changes. Those of an
    /// arranged piece are mended where the change calls for it.
    bool arranged = false;

    bool operator==(const Piece&) const = default;
};

} // namespace tessera
