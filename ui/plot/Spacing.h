#pragma once

#include "core/base/Index.h"

#include <vector>

// Sharing out the width of a picture, or its height, among its panels.

namespace tessera::ui {

/// What a panel asks for in one direction.
struct Claim {
    /// Its area's, in fractions of the picture. Claims that begin or end at the same fraction share that edge.
    Interval share;
    /// Both margins together, in pixels.
    double margins = 0;
    /// The length of its plot, in proportion to the others'.
    double weight = 0;
};

/// The pixels of each claim, margins included. The margins are taken off first, so equal weights get equal plots
/// whatever stands around them.
std::vector<Interval> shareOut(const std::vector<Claim>& claims, Interval pixels);

/// The pixels that the claims take when their weights are pixels too.
double lengthNeededBy(const std::vector<Claim>& claims);

} // namespace tessera::ui
