#pragma once

#include "core/storage/export/daw/Multitrack.h"

namespace tessera::daw {

/// A clip for each grain of some sounds, which are given in rising order. Nothing is rendered yet.
std::vector<Medium> mediaOfGrains(const SharedArrangement& arrangement, const std::vector<Index>& sounds, Fades fades);

} // namespace tessera::daw
