#pragma once

#include "core/base/Context.h"
#include "core/base/Matrix.h"

namespace tessera {

/// Each column at `factor` times its rate. Unlike a resampler it takes nothing off the top: the old samples stay as
/// they are, and a windowed sinc fills in between them.
Matrix upsample(const Matrix& samples, Index factor, Context& context);

} // namespace tessera
