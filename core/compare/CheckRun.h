#pragma once

#include "core/run/Comparison.h"
#include "core/run/Run.h"

namespace tessera::compare {

/// Has the steps of `run`, and shows at each the latest of the check's files beside the run's own matrices. All are
/// judged before it returns. Throws an Error when `run` is no factorisation, or a file is missing or misnamed.
/// `settingsInWords` describes the run for a caption.
SharedRun checkRun(const SharedRun& run, const CodeCheck& check, std::string settingsInWords, Context& context);

} // namespace tessera::compare
