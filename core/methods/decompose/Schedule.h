#pragma once

#include "core/methods/decompose/Job.h"
#include "core/run/Step.h"

// What a decomposition does besides the plain updates.
namespace tessera::decompose {

/// The rules of diagonal NMF in `iteration`. They are all off unless the user has turned one on.
Constraints rulesIn(const Job& job, Index iteration);
/// A step for each of those that is on.
Steps ruleStepsIn(const Job& job, Index iteration);

/// The same model after an update of W, with the scale shared out between the factors as the weights and rules need it.
Factors rescaled(const Job& job, const Factors& state);

} // namespace tessera::decompose
