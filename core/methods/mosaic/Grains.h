#pragma once

#include "core/methods/mosaic/Synthesis.h"

// What a mosaic is made of.

namespace tessera::mosaic {

/// The unbroken diagonals of the cells that can be heard, in the order of their start.
std::vector<ListedGrain> grainsOf(const Job& job, const Rendition& rendition);

/// Each file's share of the energy, with every frame of the mosaic at the level of the target's.
std::map<SoundPlace, double> sharesOf(const Job& job, const Activations& amplitudes);

} // namespace tessera::mosaic
