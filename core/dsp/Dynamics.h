#pragma once

#include "core/base/Matrix.h"

namespace tessera {

/// For each sample, the gain that gives `samples` the level of `wanted` over about `windowSamples`, within `limits`.
Vector followingGains(const Matrix& samples, const Matrix& wanted, Index windowSamples, Interval limits);

} // namespace tessera
