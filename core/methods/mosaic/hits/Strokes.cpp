#include "core/methods/mosaic/hits/Strokes.h"

#include "core/base/Units.h"
#include "core/dsp/Onsets.h"

#include <cstring>
#include <numbers>
#include <numeric>

namespace tessera::mosaic::hits {
namespace {

/// A stretch around an onset whose spectrum is measured.
struct Moment {
    Interval seconds;
    /// The shares of the window that rise and fall.
    double rise;
    double fall;
    /// What it counts for in a pattern at 1 kHz, and the power of the frequency by which that grows.
    double weight;
    double tilt;
};

/// The click, the attack, the body and the tail, and last what rang before. Without the tilt, a kick would outweigh the
/// hi-hat that comes with it.
constexpr std::array<Moment, patternMoments + 1> moments{{{{-0.003, 0.014}, 0.2, 0.4, 0.7, 0.5},
                                                          {{-0.003, 0.035}, 0.1, 0.5, 1, 0.25},
                                                          {{0.02, 0.085}, 0.4, 0.5, 0.7, 0.25},
                                                          {{0.07, 0.15}, 0.4, 0.5, 0.5, 0.25},
                                                          {{-0.04, 0}, 0.5, 0.5, 0, 0}}};
constexpr Index attackMoment = 1;
constexpr Index bodyMoment = 2;

/// A level is stored in whole decibels above this one, which stands for silence.
constexpr double silenceDb = -160;

static_assert(sizeof(Stroke) == sizeof(Index) + 5 * sizeof(float) + sizeof(Stroke::bands),
              "Strokes are stored as their bytes, so they must have no padding.");

const Vector& patternWeights() {
    static const Vector weights = [] {
        Vector all(patternRows);
        for (Index row = 0; row < patternRows; ++row) {
            const Moment& moment = moments[row / patternBands];
            const Index band = row % patternBands;
            const double centreHz = std::sqrt(patternEdgesHz()[band] * patternEdgesHz()[band + 1]);
            all[row] = moment.weight * std::pow(centreHz / 1000, moment.tilt);
        }
        return all;
    }();
    return weights;
}

PowerMeter meterOf(const Moment& moment, int rateHz) {
    return {rateHz, patternEdgesHz(), 1 + static_cast<Index>(moment.seconds.length() * rateHz), moment.rise,
            moment.fall};
}

Index firstRowOf(const Moment& moment, Index onsetRow, int rateHz) {
    return static_cast<Index>(static_cast<double>(onsetRow) + std::floor(moment.seconds.low * rateHz));
}

/// A band's power without what rang before, of which a little is always kept.
float withoutRinging(float power, float ringingPower) {
    constexpr float leastKept = 0.003F;
    return std::max(power - ringingPower, leastKept * power);
}

class StrokeMeter {
public:
    explicit StrokeMeter(int rateHz) : rateHz_(rateHz) {
        meters_.reserve(moments.size());
        for (const Moment& moment : moments) {
            meters_.push_back(meterOf(moment, rateHz));
        }
    }

    [[nodiscard]] Index samplesIn(double seconds) const { return static_cast<Index>(seconds * rateHz_); }

    [[nodiscard]] Matrix beginningOf(const Matrix& samples, Index row) const {
        return samples.rows(row, row + samplesIn(moments[bodyMoment].seconds.high));
    }

    /// Of an OnsetFinder's samples. A jump of the offset looks like a kick, and is only a thump.
    [[nodiscard]] Stroke measureFound(Onset onset, const Matrix& samples, Index row) {
        Stroke stroke = measure(onset, samples, row);
        // The finder takes the offset away at a fixed pace, so the mean of what is left tells how fast that moves. A
        // drift that was there before is no jump.
        const Matrix before = samples.rows(firstRowOf(moments.back(), row, rateHz_), row - 1);
        const arma::frowvec now = arma::mean(beginningOf(samples, row), 0);
        const double jump = arma::min(arma::abs(now), arma::abs(now - arma::mean(before, 0))).max() * 2 *
                            std::numbers::pi * OnsetFinder::offsetBelowHz * moments[bodyMoment].seconds.high;
        stroke.peak = jump > stroke.peak / 2 ? 0 : stroke.peak;
        return stroke;
    }

    [[nodiscard]] Stroke measure(Onset onset, const Matrix& samples, Index row) {
        Matrix powers(patternBands, moments.size());
        for (Index number = 0; number < moments.size(); ++number) {
            powers.col(number) = meters_[number].powers(samples, firstRowOf(moments[number], row, rateHz_));
        }
        const Vector weights =
            arma::square(patternWeights().subvec(attackMoment * patternBands, arma::size(patternBands, 1)));
        const Vector added = powers.col(attackMoment) - powers.col(patternMoments);
        Stroke stroke{.sample = onset.sample,
                      .riseDb = onset.riseDb,
                      .peak = arma::abs(beginningOf(samples, row)).max(),
                      .power = arma::accu(weights % powers.col(attackMoment)),
                      .addedPower = arma::accu(weights % (added + arma::abs(added))) / 2,
                      .largestBandPower = std::max(powers.max(), 1e-30F)};
        std::transform(powers.begin(), powers.end(), stroke.bands.begin(), [&stroke](float power) {
            const double halfDecibels = -20 * std::log10(power / stroke.largestBandPower + 1e-30);
            return static_cast<std::uint8_t>(std::fmin(halfDecibels + 0.5, 255.0));
        });
        return stroke;
    }

private:
    int rateHz_;
    std::vector<PowerMeter> meters_;
};

class StrokeAnalyser : public Analyser {
public:
    StrokeAnalyser(int rateHz, Index channels)
        : meter_(rateHz), finder_(rateHz, channels,
                                  [this](Onset onset, const Matrix& samples, Index row) {
                                      strokes_.push_back(meter_.measureFound(onset, samples, row));
                                  }),
          sums_(channels) {}

    void take(const Matrix& block) override {
        finder_.take(block);
        for (Index channel = 0; channel < block.n_cols; ++channel) {
            sums_[channel] = std::accumulate(block.begin_col(channel), block.end_col(channel), sums_[channel]);
        }
        // Digital silence has no offset, so it must not count towards the mean.
        sampleCount_ += block.n_elem - static_cast<Index>(std::ranges::count(block, 0.0F));
    }

    [[nodiscard]] AnalysisData finish() override {
        finder_.finish();
        const Strokes::Header header{strokes_.size(), std::accumulate(sums_.begin(), sums_.end(), 0.0) /
                                                          std::max<Index>(sampleCount_, 1)};
        AnalysisData analysisData(sizeof header + header.count * sizeof(Stroke) + finder_.powers().size());
        std::memcpy(analysisData.data(), &header, sizeof header);
        std::uint8_t* next = analysisData.data() + sizeof header;
        for (const Stroke& stroke : strokes_) {
            std::memcpy(next, &stroke, sizeof stroke);
            next += sizeof stroke;
        }
        std::ranges::transform(finder_.powers(), next, [](float power) {
            return static_cast<std::uint8_t>(std::fmin(std::fmax(10 * std::log10(power) - silenceDb + 0.5, 0), 255));
        });
        return analysisData;
    }

private:
    StrokeMeter meter_;
    std::vector<Stroke> strokes_;
    OnsetFinder finder_;
    std::vector<double> sums_;
    Index sampleCount_ = 0;
};

/// The power that each byte stands for, where 0 is `firstDb` and each step adds `stepDb`.
std::array<float, 256> powersOfBytes(double firstDb, double stepDb) {
    std::array<float, 256> powers{};
    for (Index byte = 0; byte < powers.size(); ++byte) {
        powers[byte] = std::pow(decibelsToRatio(firstDb + stepDb * byte), 2);
    }
    return powers;
}

} // namespace

const std::vector<double>& patternEdgesHz() {
    static const std::vector<double> edges = bandEdgesHz(patternBands, 120);
    return edges;
}

Vector Stroke::pattern(double highestHz, float ringing) const {
    static const std::array<float, 256> shares = powersOfBytes(0, -0.5);
    const std::vector<double>& edgesHz = patternEdgesHz();
    Vector powers(patternRows);
    for (Index row = 0; row < patternRows; ++row) {
        const Index band = row % patternBands;
        const float own = band == 0 || edgesHz[band + 1] <= highestHz ? shares[bands[row]] : shares.back();
        powers[row] = withoutRinging(own, ringing * shares[bands[patternRows + band]]);
    }
    return std::sqrt(largestBandPower) * arma::sqrt(powers) % patternWeights();
}

Strokes::Strokes(const Recording& recording, const Context& context)
    : analysisData_(recording.analysisData(strokeAnalysis(), context)),
      hopSeconds_(static_cast<double>(OnsetFinder::hopSamples(recording.rateHz())) / recording.rateHz()) {
    std::memcpy(&header_, analysisData_->data(), sizeof header_);
}

Stroke Strokes::operator[](Index number) const {
    Stroke stroke;
    std::memcpy(&stroke, analysisData_->data() + sizeof header_ + number * sizeof stroke, sizeof stroke);
    return stroke;
}

double Strokes::levelAt(double seconds) const {
    static const std::array<float, 256> powers = powersOfBytes(silenceDb, 1);
    constexpr Index reachHops = 2;
    const auto levels = std::span(*analysisData_).subspan(sizeof header_ + size() * sizeof(Stroke));
    const auto centre = static_cast<Index>(std::llround(std::max(seconds, 0.0) / hopSeconds_));
    if (centre >= levels.size()) {
        return 0;
    }
    const Range hops = Range{centre, centre + 1}.widened(reachHops, {0, levels.size()});
    double sum = 0;
    for (const std::uint8_t level : levels.subspan(hops.begin, hops.size())) {
        sum += level == 0 ? 0 : powers[level];
    }
    return std::sqrt(sum / hops.size());
}

std::span<const std::uint8_t> Strokes::levelsIn(Interval seconds) const {
    const auto levels = std::span(*analysisData_).subspan(sizeof header_ + size() * sizeof(Stroke));
    const Index first = std::min<Index>(static_cast<Index>(seconds.low / hopSeconds_), levels.size());
    return levels.subspan(
        first, std::min<Index>(2 + static_cast<Index>(seconds.length() / hopSeconds_), levels.size() - first));
}

double Strokes::highestLevelIn(Interval seconds) const {
    const std::span<const std::uint8_t> levels = levelsIn(seconds);
    return levels.empty() ? 0 : decibelsToRatio(silenceDb + std::ranges::max(levels));
}

double Strokes::timeOfReaching(double level, Interval seconds) const {
    const std::span<const std::uint8_t> levels = levelsIn(seconds);
    const auto reached = std::ranges::find_if(
        levels, [least = 20 * std::log10(level) - silenceDb](std::uint8_t byte) { return byte >= least; });
    return std::min(seconds.low + hopSeconds_ * static_cast<double>(reached - levels.begin()), seconds.high);
}

ClickMeter::ClickMeter(int rateHz)
    : rateHz_(rateHz), samplesAfter_(2 + static_cast<Index>(moments.front().seconds.high * rateHz)),
      clickMeter_(meterOf(moments.front(), rateHz)), earlierMeter_(meterOf(moments.back(), rateHz)),
      weights_(patternWeights().head(patternBands)) {}

std::span<const float> ClickMeter::measure(const Matrix& samples, Index row) {
    clickMeter_.measure(samples, firstRowOf(moments.front(), row, rateHz_), click_);
    earlierMeter_.measure(samples, firstRowOf(moments.back(), row, rateHz_), earlier_);
    for (Index band = 0; band < patternBands; ++band) {
        click_.at(band) = weights_[band] * std::sqrt(withoutRinging(click_.at(band), stillRinging * earlier_.at(band)));
    }
    return click_;
}

Analysis strokeAnalysis() {
    return {"strokes 3", [](int rateHz, Index channels) { return std::make_unique<StrokeAnalyser>(rateHz, channels); }};
}

Stroke strokeAtStart(const Matrix& samples, int rateHz) {
    StrokeMeter meter(rateHz);
    const Index before = 1 + meter.samplesIn(OnsetFinder::secondsBefore);
    Matrix padded(before + samples.n_rows + 2 + meter.samplesIn(OnsetFinder::secondsAfter), samples.n_cols);
    padded.rows(before, before + samples.n_rows - 1) = samples.each_row() - arma::mean(samples, 0);
    return meter.measure({}, padded, before);
}

} // namespace tessera::mosaic::hits
