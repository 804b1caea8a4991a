#pragma once

#include "core/arrangement/Arrangement.h"

namespace tessera::mosaic::hits {

/// Turns down each grain that sounds where the mix would pass -1 dBFS. A hit keeps one gain from its start to its
/// end, so nothing pumps, and hits elsewhere stay as they are.
Arrangement withHeadroom(Arrangement arrangement, Context& context);

} // namespace tessera::mosaic::hits
