#pragma once

#include "core/dsp/PowerMeter.h"
#include "core/library/Recording.h"

#include <array>

// What is found in a recording, whether it serves as the target or as a source.
namespace tessera::mosaic::hits {

/// A pattern is a spectrum of this many bands for each of a few moments of a stroke, one spectrum after the other.
constexpr Index patternBands = 28;
constexpr Index patternMoments = 4;
constexpr Index patternRows = patternBands * patternMoments;

const std::vector<double>& patternEdgesHz();

/// The share of what rang before a stroke of the target that is taken to be still ringing under it.
constexpr float stillRinging = 0.3F;

/// One onset of a recording, as it is stored.
struct Stroke {
    Index sample = 0;
    float riseDb = 0;
    /// The largest sample of its beginning. It is 0 for a jump of the offset, which neither gives nor gets a hit.
    float peak = 0;
    /// The power of its beginning, and the part of it that did not ring before.
    float power = 0;
    float addedPower = 0;
    /// The band powers of each moment, and then those before the onset, in half decibels under the largest.
    float largestBandPower = 0;
    std::array<std::uint8_t, patternRows + patternBands> bands{};

    /// Magnitudes, weighted for matching. `ringing` is the share of the earlier sound that is taken away. The bands
    /// that reach above `highestHz` are all but empty.
    [[nodiscard]] Vector pattern(double highestHz, float ringing = 0) const;
};

/// The strokes of a recording, and its level from start to end. It is cheap to copy.
class Strokes {
public:
    /// The analysis data are this, then the strokes, and then a byte of level for each hop.
    struct Header {
        Index count = 0;
        double offset = 0;
    };

    Strokes() = default;
    Strokes(const Recording& recording, const Context& context);

    [[nodiscard]] Index size() const { return header_.count; }
    /// The mean of all its samples.
    [[nodiscard]] double offset() const { return header_.offset; }
    [[nodiscard]] Stroke operator[](Index number) const;
    /// The weighted level of some 30 ms around that time. It is 0 outside the recording.
    [[nodiscard]] double levelAt(double seconds) const;
    /// The highest level within some seconds.
    [[nodiscard]] double highestLevelIn(Interval seconds) const;
    /// When the level first reaches `level` within some seconds, or else their end.
    [[nodiscard]] double timeOfReaching(double level, Interval seconds) const;

private:
    /// The bytes of the levels of the hops that lie within some seconds.
    [[nodiscard]] std::span<const std::uint8_t> levelsIn(Interval seconds) const;

    SharedAnalysisData analysisData_;
    Header header_;
    double hopSeconds_ = 1;
};

/// Measures the first moment of a pattern, which is all that a live stroke has time for. It does not allocate once it
/// is made.
class ClickMeter {
public:
    explicit ClickMeter(int rateHz);

    /// How far the click reaches beyond the onset.
    [[nodiscard]] Index samplesAfter() const { return samplesAfter_; }
    /// Of the onset at `row` of `samples`, less what is still ringing. Valid until the next call.
    [[nodiscard]] std::span<const float> measure(const Matrix& samples, Index row);

private:
    int rateHz_;
    Index samplesAfter_;
    PowerMeter clickMeter_;
    PowerMeter earlierMeter_;
    Vector weights_;
    std::array<float, patternBands> click_{};
    std::array<float, patternBands> earlier_{};
};

/// Finds the strokes. It has no settings, so a recording is analysed once for all targets.
Analysis strokeAnalysis();

/// A stroke at the first of `samples`, whether or not anything is struck there. Its sample is 0.
Stroke strokeAtStart(const Matrix& samples, int rateHz);

} // namespace tessera::mosaic::hits
