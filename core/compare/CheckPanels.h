#pragma once

#include "core/compare/Verdicts.h"

namespace tessera::compare {

struct CheckLook {
    double tolerancePercent = 0;
    /// Spectra are drawn in decibels with their first row at the bottom, and other matrices as they are written.
    bool ofSound = false;
};

/// For W and for H, the latest verdict by the snapshot's step: Tessera's matrix, the given one and their difference.
/// Where there are more verdicts than that, a panel below has the worst cell of each.
View checkPanels(const std::vector<Verdict>& verdicts, const Snapshot& snapshot, const CheckLook& look);

} // namespace tessera::compare
