#pragma once

#include "core/methods/factors/Course.h"
#include "core/run/Session.h"

namespace tessera::factors {

/// Why a cell of W or H has its value at the snapshot's step, with the terms of an update's sums. Empty when the factor
/// has no such cell.
std::optional<Inspection> explainCell(const Job& job, const Course& course, const Snapshot& snapshot, Factor factor,
                                      Cell cell);

} // namespace tessera::factors
