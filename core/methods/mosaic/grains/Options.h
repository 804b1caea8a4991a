#pragma once

#include "core/dsp/Bands.h"
#include "core/methods/mosaic/Options.h"

namespace tessera::mosaic::grains {

/// The value of the candidates setting that means an exact search.
constexpr double allCandidates = 1e6;

/// All the settings that the shortlist depends on.
struct SearchOptions {
    int rangeSemitones = 0;
    double matchBelowHz = 0;
    /// Amplitudes are compared at this power.
    double peakPower = 1;
    /// How many stretches a rough comparison passes on to the exact one, for each place in the target.
    Index candidates = 0;
    Index shortlistFrames = 0;
    Index continuityFrames = 0;
    std::uint64_t seed = 0;
};

/// How the chosen grains are brought closer to the target.
struct ShapingOptions {
    BandLayout layout;
    /// 0 leaves the colour of the grains alone.
    double mostGainDb = 0;
    /// No band's amplitude moves by more than this share of its frame's.
    double mostShare = 0;
    /// The mix keeps its own mean spectrum over this far to each side, in time and in pitch.
    double colourSeconds = 0;
    double colourSemitones = 0;
    /// The level follows the target's over this long.
    double levelSeconds = 0;
    bool followsAttacks = false;
};

/// The settings of a mosaic of grains. Parameters.cpp says what each means.
struct Options {
    BandLayout layout;
    SearchOptions search;
    ScheduleOptions schedule;
    Constraints rules;
    ShapingOptions shaping;
};

bool followsWords(const Settings& settings);

/// The frames and bands in which sounds are compared. An automatic window or hop is a fixed time, so that one analysis
/// of a file serves targets of every rate. A number of samples counts at `rateHz`.
BandLayout layoutOf(const Settings& given, double rateHz);

/// `given` with a number in place of each automatic value but the rate, which is one already.
Settings resolved(Settings given, const BandLayout& layout, double sourceSeconds);

Options optionsOf(const Settings& resolved, const BandLayout& layout);

} // namespace tessera::mosaic::grains
