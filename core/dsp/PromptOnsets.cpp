#include "core/dsp/PromptOnsets.h"

#include "core/dsp/Onsets.h"

namespace tessera {
namespace {

constexpr Index promptWindowHops = 4;
/// A frame is compared with the largest of those from 3 to 12 hops before it, so a sound that flutters does not rise.
constexpr Index nearestEarlierHops = 3;
constexpr Index furthestEarlierHops = 12;
/// An onset is looked for among so many of the latest hops, between the 3 ms after it and the 6 ms before.
constexpr Index searchedHops = 4;
constexpr Index hopsBefore = 2;

} // namespace

PromptOnsets::PromptOnsets(int rateHz)
    : rateHz_(rateHz), hop_(divideRoundingUp(OnsetFinder::hopSamples(rateHz), 2)), edgesHz_(bandEdgesHz(30, 300)),
      meter_(rateHz, edgesHz_, promptWindowHops * hop_, 0.5, 0.5), recent_(static_cast<Index>(keptSeconds * rateHz), 1),
      frames_(edgesHz_.size() - 1, furthestEarlierHops + 1), energyUpTo_((hopsBefore + searchedHops + 1) * hop_ + 1) {}

std::optional<Index> PromptOnsets::take(std::span<const float> samples) {
    std::ranges::copy(samples, std::shift_left(recent_.begin(), recent_.end(), std::ssize(samples)));
    constexpr float leastRiseDb = 1;
    const float riseDb = measureRise();
    // It waits for the top of a rise, when the stroke is well inside the window.
    const bool struck = restingHops_ == 0 && lastRiseDb_ > leastRiseDb + meanRiseDb_ && lastRiseDb_ >= riseDb;

    // The mean is of some 150 ms, and one sharp stroke must not hide the next.
    constexpr float meanHops = 50;
    constexpr float mostCountedDb = 3;
    meanRiseDb_ += (std::min(std::exchange(lastRiseDb_, riseDb), mostCountedDb) - meanRiseDb_) / meanHops;
    if (!struck) {
        restingHops_ -= restingHops_ > 0 ? 1 : 0;
        return std::nullopt;
    }
    restingHops_ = divideRoundingUp(static_cast<Index>(OnsetFinder::leastGapSeconds * rateHz_), hop_);
    return locate();
}

float PromptOnsets::measureRise() {
    const auto frameAt = [this](Index hopsBack) {
        return columnOf(frames_, (hops_ + frames_.n_cols - hopsBack) % frames_.n_cols);
    };
    ++hops_;
    const std::span<float> bands = frameAt(0);
    meter_.measure(recent_, recent_.n_rows - promptWindowHops * hop_, bands);
    float plain = 0;
    power_ = 0;
    for (Index band = 0; band < bands.size(); ++band) {
        plain += bands[band];
        power_ += bands[band] * OnsetFinder::weightOf(edgesHz_[band], edgesHz_[band + 1]);
    }

    constexpr float fallPerHop = 0.966F;
    constexpr float floorShare = 2e-6F;
    // A resampler leaves rounding noise of about 1e-15 in the silence before a stroke. If that counted as a stroke, the
    // rest after it would hide the real one.
    constexpr float leastPower = 1e-14F;
    constexpr float mostRise = 100;
    referencePower_ = std::max({plain, fallPerHop * referencePower_, leastPower});
    const float floor = floorShare * referencePower_ + leastPower;
    double rises = 1;
    Index band = 0;
    for (; band < bands.size() && (band == 0 || 2 * edgesHz_[band] < rateHz_); ++band) {
        float earlier = 0;
        for (Index back = nearestEarlierHops; back <= furthestEarlierHops; ++back) {
            earlier = std::max(earlier, frameAt(back)[band]);
        }
        rises *= std::clamp((bands[band] + floor) / (earlier + floor), 1.0F, mostRise);
    }
    return static_cast<float>(10 * std::log10(rises) / static_cast<double>(band));
}

/// The sample at which the next hop most exceeds the two before it.
Index PromptOnsets::locate() {
    const Index first = recent_.n_rows - (energyUpTo_.size() - 1);
    double largest = 0;
    for (Index step = 0; step + 1 < energyUpTo_.size(); ++step) {
        energyUpTo_[step + 1] =
            energyUpTo_[step] + OnsetFinder::attackEnergy(recent_[first + step - 1], recent_[first + step], rateHz_);
        largest = std::max(largest, energyUpTo_[step + 1] - energyUpTo_[step + 1 - std::min(step + 1, hop_)]);
    }
    Index best = 0;
    double bestScore = 0;
    for (Index step = hopsBefore * hop_; step + hop_ < energyUpTo_.size(); ++step) {
        const double past = (energyUpTo_[step] - energyUpTo_[step - hopsBefore * hop_]) / hopsBefore;
        const double score = (energyUpTo_[step + hop_] - energyUpTo_[step]) / (past + 0.003 * largest + 1e-40);
        // Out of silence, a click scores alike at all samples up to its own. The last is meant.
        best = score >= 0.999 * bestScore ? step : best;
        bestScore = std::max(bestScore, score);
    }
    return recent_.n_rows - first - best;
}

} // namespace tessera
