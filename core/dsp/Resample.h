#pragma once

#include "core/base/Context.h"
#include "core/base/Matrix.h"

namespace tessera {

/// The length of `samples` once resampled, which is never zero.
Index resampledLength(Index samples, double fromHz, double toHz);

/// Each column of `samples` at another rate, aligned with the original.
Matrix resample(const Matrix& samples, double fromHz, double toHz, const Context& context);

} // namespace tessera
