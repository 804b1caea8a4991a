#pragma once

#include "core/methods/mosaic/ArrangedRun.h"
#include "core/methods/mosaic/grains/Listed.h"

namespace tessera::mosaic::grains {

/// A run whose states are Listed, however it arrives at them.
class ListedRun : public ArrangedRun, public Factorisation {
public:
    using ArrangedRun::ArrangedRun;

    [[nodiscard]] Measures measure(const Snapshot& snapshot) const override;
    [[nodiscard]] SharedMatrix fitted(const Snapshot& snapshot) const override;
    [[nodiscard]] Matrix model(const Snapshot& snapshot) const override;
    [[nodiscard]] std::map<std::string, SharedMatrix> matrices(const Snapshot& snapshot) const override;
    [[nodiscard]] std::optional<Inspection> inspect(const Snapshot& snapshot, const Pick& pick) const override;
    [[nodiscard]] std::map<SoundPlace, double> shares(const Snapshot& snapshot) const override;

protected:
    /// V and W. It lives as long as the run.
    [[nodiscard]] virtual const Problem& problemOf(const Snapshot& snapshot) const = 0;
};

} // namespace tessera::mosaic::grains
