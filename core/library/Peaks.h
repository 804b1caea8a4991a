#pragma once

#include "core/library/Recording.h"

namespace tessera {

/// The largest magnitude of any channel in each stretch of `stretchSamples`. It is kept like any other analysis data.
std::vector<float> peaksOf(const Recording& recording, Index stretchSamples, const Context& context);

} // namespace tessera
