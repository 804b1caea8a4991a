#pragma once

#include "core/methods/retile/Tiles.h"
#include "core/nmf/Constraints.h"
#include "core/run/Session.h"

namespace tessera::retile {

/// What a retiling is computed from, once the sounds are analysed.
struct Job {
    Options options;
    CqtGrid grid;
    std::shared_ptr<const Analysed> target;
    std::shared_ptr<const Raster> targetRaster;
    std::string sourceName;
    /// Of the sources that give tiles.
    std::vector<SoundPlace> sourcePlaces;
    std::shared_ptr<const Tiles> tiles;
    /// Stage two.
    Deconvolution fit;
    /// For each source that gives tiles, what analyseLeftShares finds. Null where its tiles stay in the centre.
    std::vector<SharedMatrix> leftShares;

    [[nodiscard]] Index frames() const { return target->magnitudes->n_cols; }
    [[nodiscard]] bool isLearning(const Snapshot& snapshot) const {
        return snapshot.position() < tiles->steps().size();
    }
    [[nodiscard]] Shape shapeAt(const Snapshot& snapshot) const {
        return isLearning(snapshot) ? tiles->shape() : fit.shape();
    }

    /// The rules of stage two in `iteration`. Polyphony counts over tiles and transpositions together.
    [[nodiscard]] Constraints rulesOf(Index iteration) const {
        Constraints rules = options.rules;
        rules.keep = static_cast<float>(1 - static_cast<double>(iteration) / static_cast<double>(options.iterations));
        return rules;
    }
};

} // namespace tessera::retile
