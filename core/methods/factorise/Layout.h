#pragma once

#include "core/methods/factorise/FactoriseRun.h"

namespace tessera::factorise {

std::vector<Parameter> viewOptions();

/// Two rows of matrices that read as equations, and the cost beside them.
View layoutOf(const FactoriseRun& run, const Snapshot& snapshot, const Settings& options);

} // namespace tessera::factorise
