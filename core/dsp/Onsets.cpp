#include "core/dsp/Onsets.h"

#include <numbers>
#include <numeric>

namespace tessera {
namespace {

constexpr Index hopsPerWindow = 4;
constexpr Index openingHops = 16;
/// A frame is judged this much later, when all that a listener is shown has arrived.
constexpr Index delayHops = 36;
/// As much as is ever looked back on. The sound is preceded and followed by as much silence.
constexpr Index memoryHops = 72;
/// Under this, a sample is taken for zero. That keeps slow denormal numbers away.
constexpr double leastSample = 1e-12;

} // namespace

Index OnsetFinder::hopSamples(int rateHz) {
    // Three significant bits keep the FFT quick.
    const double samples = std::max(128.0 * rateHz / 22050, 1.0);
    const double step = std::max(std::exp2(std::floor(std::log2(samples)) - 2), 1.0);
    return static_cast<Index>(std::ceil(samples / step - 0.5) * step);
}

OnsetFinder::OnsetFinder(int rateHz, Index channels, Listener listener)
    : rateHz_(rateHz), hop_(hopSamples(rateHz)), listener_(std::move(listener)), edgesHz_(bandEdgesHz(30, 300)),
      meter_(rateHz, edgesHz_, hopsPerWindow * hop_, 0.5, 0.5), weights_(edgesHz_.size() - 1),
      recent_(3 * memoryHops * hop_, channels), now_(memoryHops * hop_),
      frames_(memoryHops, Frame{Vector(weights_.n_elem)}) {
    for (Index band = 0; band < weights_.n_elem; ++band) {
        weights_[band] = weightOf(edgesHz_[band], edgesHz_[band + 1]);
    }
}

void OnsetFinder::take(const Matrix& block) {
    if (!offsets_.empty()) {
        append(block);
        return;
    }
    opening_ = arma::join_cols(opening_, block);
    if (opening_.n_rows >= openingHops * hop_) {
        endOpening();
    }
}

void OnsetFinder::endOpening() {
    const Index count = std::min(opening_.n_rows, openingHops * hop_);
    for (Index channel = 0; channel < opening_.n_cols; ++channel) {
        offsets_.push_back(std::accumulate(opening_.colptr(channel), opening_.colptr(channel) + count, 0.0) / count);
    }
    append(opening_);
    opening_.reset();
}

void OnsetFinder::append(const Matrix& block) {
    const double pull = 1 - std::exp(-2 * std::numbers::pi * offsetBelowHz / rateHz_);
    for (Index first = 0; first < block.n_rows;) {
        const Index count = std::min(block.n_rows - first, hop_ - now_ % hop_);
        for (Index channel = 0; channel < block.n_cols; ++channel) {
            const float* given = block.colptr(channel) + first;
            float* kept = recent_.colptr(channel) + (now_ - firstRecent_);
            double offset = offsets_[channel];
            for (Index sample = 0; sample < count; ++sample) {
                const double value = given[sample] - offset;
                kept[sample] = std::abs(value) < leastSample ? 0 : static_cast<float>(value);
                offset += pull * value;
            }
            offsets_[channel] = std::abs(offset) < leastSample ? 0 : offset;
        }
        first += count;
        now_ += count;
        lengthSamples_ += count;
        if (now_ % hop_ == 0) {
            endHop();
        }
    }
}

void OnsetFinder::finish() {
    if (!opening_.empty()) {
        endOpening();
    }
    for (Index hops = 0; hops < memoryHops; ++hops) {
        const Index count = hop_ - now_ % hop_;
        recent_.rows(now_ - firstRecent_, now_ - firstRecent_ + count - 1).zeros();
        now_ += count;
        endHop();
    }
    powers_.resize(1 + lengthSamples_ / hop_);
}

/// Frame n is the window that ends at sample n · hop.
void OnsetFinder::endHop() {
    const Index newest = now_ / hop_;
    Frame& fresh = frame(newest);
    fresh.bands = meter_.powers(recent_, now_ - firstRecent_ - hopsPerWindow * hop_);
    fresh.power = arma::accu(fresh.bands);
    if (newest >= memoryHops + hopsPerWindow / 2) {
        powers_.push_back(arma::accu(fresh.bands % weights_));
    }
    measureRise(newest);

    const Index judged = newest - delayHops;
    if (judged > memoryHops && standsOut(judged)) {
        consider(locate(judged));
    }
    // No later frame can have its onset before this sample.
    const Index settled = (judged - hopsPerWindow - 1) * hop_;
    if (pending_ && settled >= pending_->onset.sample + leastGapSeconds * rateHz_) {
        announce();
    }
    if (now_ - firstRecent_ == recent_.n_rows) {
        recent_.head_rows(memoryHops * hop_) = Matrix(recent_.tail_rows(memoryHops * hop_));
        firstRecent_ = now_ - memoryHops * hop_;
    }
}

/// Measures a frame somewhat before `number`, so that it is known whether something loud is about to follow.
void OnsetFinder::measureRise(Index number) {
    constexpr Index aheadHops = 8;
    constexpr float fallPerHop = 0.933F;
    constexpr float floorShare = 2e-6F;
    constexpr float leastPower = 1e-16F;
    constexpr float mostRise = 100;
    referencePower_ = std::max({frame(number).power, fallPerHop * referencePower_, leastPower});
    const float floor = floorShare * referencePower_ + leastPower;

    // Against the largest of several earlier frames, a sound that merely flutters does not rise.
    const Index measured = number - aheadHops;
    Vector earlier = frame(measured - 2).bands;
    for (Index back = 3; back <= 5; ++back) {
        earlier = arma::max(earlier, frame(measured - back).bands);
    }
    double rises = 1;
    Index bands = 0;
    for (; bands < earlier.n_elem && (bands == 0 || 2 * edgesHz_[bands] < rateHz_); ++bands) {
        rises *= std::clamp((frame(measured).bands[bands] + floor) / (earlier[bands] + floor), 1.0F, mostRise);
    }
    frame(measured).riseDb = static_cast<float>(10 * std::log10(rises) / bands);
}

bool OnsetFinder::standsOut(Index number) {
    constexpr Index peakHops = 4;
    constexpr Index meanHops = 14;
    constexpr float leastRiseDb = 0.78F;
    constexpr float aboveMean = 1.2F;
    const float rise = frame(number).riseDb;
    float sum = 0;
    for (Index other = number - meanHops; other <= number + meanHops; ++other) {
        sum += frame(other).riseDb;
        if (other + peakHops >= number && other <= number + peakHops && frame(other).riseDb > rise) {
            return false;
        }
    }
    return rise > leastRiseDb + aboveMean * sum / (2 * meanHops + 1);
}

/// The sample of a frame at which the next 5 ms most exceed the last 10 ms.
OnsetFinder::Candidate OnsetFinder::locate(Index number) {
    const Index after = hop_ - hop_ / 8;
    const Index before = 2 * after;
    const Index count = hopsPerWindow * hop_;
    const Index first = number * hop_ - count - hop_ / 2;
    std::vector<double> energyUpTo(before + count + after + 1);
    for (Index step = 0; step + 1 < energyUpTo.size(); ++step) {
        const Index row = first - before + step - firstRecent_;
        energyUpTo[step + 1] = energyUpTo[step];
        for (Index channel = 0; channel < recent_.n_cols; ++channel) {
            energyUpTo[step + 1] += attackEnergy(recent_(row - 1, channel), recent_(row, channel), rateHz_);
        }
    }
    arma::vec coming(count);
    arma::vec past(count);
    for (Index step = 0; step < count; ++step) {
        coming[step] = (energyUpTo[before + step + after] - energyUpTo[before + step]) / after;
        past[step] = (energyUpTo[before + step] - energyUpTo[step]) / before;
    }
    // Out of silence, a click that is over within 5 ms scores alike at all samples up to its own. The last is meant.
    const arma::vec scores = coming / (past + 0.003 * coming.max() + 1e-40);
    const Index best = arma::uvec(arma::find(scores >= 0.999 * scores.max(), 1, "last"))[0];
    return {{std::max(first + best, memoryHops * hop_), frame(number).riseDb}, coming[best]};
}

void OnsetFinder::consider(const Candidate& candidate) {
    // A sound that stops dead spatters over all bands, as a stroke does.
    const Index sample = candidate.onset.sample - memoryHops * hop_;
    if (sample >= lengthSamples_ || (sample > 2 * hop_ && sample + 2 * hop_ > lengthSamples_)) {
        return;
    }
    if (pending_ && candidate.onset.sample >= pending_->onset.sample + leastGapSeconds * rateHz_) {
        announce();
    }
    // The first of a flam counts, unless it is only the noise that leads up to the stroke.
    constexpr double muchLouder = 30;
    if (!pending_ ||
        (candidate.onset.sample > pending_->onset.sample && candidate.attack > muchLouder * pending_->attack)) {
        pending_ = candidate;
    }
}

void OnsetFinder::announce() {
    const Onset onset = pending_.value().onset;
    pending_.reset();
    listener_({onset.sample - memoryHops * hop_, onset.riseDb}, recent_, onset.sample - firstRecent_);
}

} // namespace tessera
