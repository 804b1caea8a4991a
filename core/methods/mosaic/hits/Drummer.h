#pragma once

#include "core/methods/mosaic/hits/ReadyKit.h"
#include "core/nmf/Shortlist.h"

namespace tessera::mosaic::hits {

/// Chooses the hits of a ready kit for one stroke after the other, by their clicks alone. It does not allocate once it
/// is made.
class Drummer {
public:
    struct Trigger {
        Index hit = 0;
        float gain = 0;
    };

    static constexpr Index mostLayers = 4;

    /// `kit` must outlive it.
    Drummer(const ReadyKit& kit, const Options& options);

    /// `click` is from a ClickMeter, and `peak` is the stroke's largest sample. Valid until the next call.
    [[nodiscard]] std::span<const Trigger> answer(std::span<const float> click, float peak, double seconds);

private:
    /// The hit that is most like `rest_`, of a kind that is not chosen yet.
    [[nodiscard]] std::optional<Index> bestForRest(double seconds);

    const ReadyKit* kit_;
    Index layers_;
    Index updates_;
    double restSeconds_;
    Matrix roots_;
    /// When each hit was last struck.
    std::vector<double> struckSeconds_;

    /// The stroke with a sum of 1, and what the chosen hits leave of it.
    Vector wanted_;
    Vector rest_;
    Vector restRoots_;
    FrameUpdate update_;
    std::vector<Trigger> triggers_;
};

} // namespace tessera::mosaic::hits
