#include "core/methods/mosaic/hits/Drummer.h"

#include "core/dsp/Onsets.h"
#include "core/kernels/Cells.h"
#include "core/methods/mosaic/hits/Playing.h"

namespace tessera::mosaic::hits {
namespace {

/// A hit that has just been struck gives way to one that is so nearly as good.
constexpr float restingLikeness = 0.98F;
/// A click says little, so a further layer must be this much of it.
constexpr float leastLayerShare = 0.25F;
constexpr Index mostUpdates = 20;

} // namespace

Drummer::Drummer(const ReadyKit& kit, const Options& options)
    : kit_(&kit), layers_(std::min(options.polyphony, mostLayers)), updates_(std::min(options.iterations, mostUpdates)),
      restSeconds_(static_cast<double>(options.repetitionFrames) * OnsetFinder::leastGapSeconds),
      roots_(arma::sqrt(kit.clicks)), struckSeconds_(kit.hits.size(), -INFINITY), wanted_(kit.clicks.n_rows),
      rest_(wanted_), restRoots_(wanted_), update_(mostLayers, wanted_.n_elem) {
    triggers_.reserve(mostLayers);
}

std::optional<Index> Drummer::bestForRest(double seconds) {
    std::ranges::transform(rest_, restRoots_.begin(), [](float value) { return std::sqrt(value); });
    std::optional<Index> best;
    float bestScore = 0;
    for (Index hit = 0; hit < roots_.n_cols; ++hit) {
        const float score = kernels::dot(roots_.colptr(hit), restRoots_.memptr(), roots_.n_rows) *
                            kit_->hits[hit].preference *
                            (seconds < struckSeconds_[hit] + restSeconds_ ? restingLikeness : 1);
        if (score > bestScore && std::ranges::none_of(triggers_, [&](const Trigger& trigger) {
                return kit_->areOfOneKind(hit, trigger.hit);
            })) {
            best = hit;
            bestScore = score;
        }
    }
    return best;
}

std::span<const Drummer::Trigger> Drummer::answer(std::span<const float> click, float peak, double seconds) {
    const float level = kernels::sum(click);
    kernels::scale(click.data(), 1 / (level + 1e-30F), {wanted_.memptr(), click.size()});
    std::ranges::copy(wanted_, rest_.begin());
    triggers_.clear();
    std::array<float, mostLayers> cells{};
    std::array<const float*, mostLayers> templates{};
    while (triggers_.size() < layers_ && kernels::sum(columnOf(rest_, 0)) > leastLayerShare) {
        const std::optional<Index> hit = bestForRest(seconds);
        if (!hit) {
            break;
        }
        const float* own = kit_->clicks.colptr(*hit);
        const float share = kernels::dot(own, rest_.memptr(), rest_.n_elem) / kernels::dot(own, own, rest_.n_elem);
        std::transform(rest_.begin(), rest_.end(), own, rest_.begin(),
                       [share](float left, float taken) { return std::max(left - share * taken, 0.0F); });
        cells.at(triggers_.size()) = share;
        templates.at(triggers_.size()) = own;
        triggers_.push_back({*hit});
    }

    std::array<float, mostLayers> sums{};
    sums.fill(1);
    for (Index update = 0; update < updates_; ++update) {
        update_.apply(std::span(cells).first(triggers_.size()), templates, sums.data(), wanted_.memptr());
    }
    const float mostPeak = static_cast<float>(peakAllowance) * peak;
    const float faintest = leastLayerShare * std::ranges::max(cells);
    float peakPower = 0;
    for (Index layer = 0; layer < triggers_.size(); ++layer) {
        if (Trigger& trigger = triggers_[layer]; cells.at(layer) > faintest) {
            const float ownPeak = kit_->hits[trigger.hit].voice.hit.stroke.peak;
            trigger.gain = std::min(cells.at(layer) * level / kit_->clickLevels[trigger.hit], mostPeak / ownPeak);
            peakPower += trigger.gain * ownPeak * trigger.gain * ownPeak;
            struckSeconds_[trigger.hit] = seconds;
        }
    }
    // The layers share the allowance.
    for (Trigger& trigger : triggers_) {
        trigger.gain *= std::min(1.0F, mostPeak / std::sqrt(peakPower + 1e-30F));
    }
    std::erase_if(triggers_, [](const Trigger& trigger) { return trigger.gain == 0; });
    return triggers_;
}

} // namespace tessera::mosaic::hits
