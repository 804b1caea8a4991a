#pragma once

#include "core/piece/KeptGrains.h"

namespace tessera {

/// Some grains alone, from the start of the first to the end of the last. Their recordings are found among `files` by
/// their content, and a grain that has none there is silent.
SharedSound soundOfGrains(const std::vector<SharedGrain>& grains, const KeptGrains& kept,
                          const std::vector<LoadedFile>& files, const Context& context);

/// A stretch of a recording, as far as the recording goes.
SharedSound soundOfStretch(const Recording& recording, Interval seconds, const Context& context);

} // namespace tessera
