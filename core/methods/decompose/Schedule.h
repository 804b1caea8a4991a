#pragma once

#include "core/methods/decompose/Job.h"
#include "core/run/Step.h"

namespace tessera::decompose {

/// The rules of diagonal NMF in `iteration`. They are all off unless the user has turned one on.
Constraints rulesIn(const Job& job, Index iteration);

/// The start is iteration 0. Each later one has the rules, the update of W and the update of H, as far as they apply.
Steps schedule(const Job& job);

} // namespace tessera::decompose
