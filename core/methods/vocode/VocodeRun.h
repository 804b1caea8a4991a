#pragma once

#include "core/run/Method.h"

namespace tessera::vocode {

SharedRun prepare(const LoadedInputs& inputs, const Settings& given, Cache& cache, Context& context);

} // namespace tessera::vocode
