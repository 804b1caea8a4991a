#include "core/methods/mosaic/grains/Options.h"

#include "core/methods/CommonParameters.h"

namespace tessera::mosaic::grains {
namespace {

/// Wider than the distance between the harmonics of most voices.
constexpr double formantReachHz = 150;

/// Each transposition is searched on its own, and a long source has most notes already.
double semitonesFor(double sourceSeconds) {
    constexpr double hour = 3600;
    if (sourceSeconds <= hour / 4) {
        return 36;
    }
    if (sourceSeconds <= 2 * hour) {
        return 12;
    }
    return sourceSeconds <= 20 * hour ? 3 : 0;
}

} // namespace

bool followsWords(const Settings& settings) {
    return settings.choice<bool>("follow", {{"notes", false}, {"words", true}});
}

BandLayout layoutOf(const Settings& given, double rateHz) {
    BandLayout layout = followsWords(given) ? BandLayout{1024.0 / 22050, 512.0 / 22050, 1, formantReachHz}
                                            : BandLayout{4096.0 / 22050, 1024.0 / 22050, 3};
    if (const auto samples = given.countUnlessAutomatic("window")) {
        layout.hopSeconds *= static_cast<double>(*samples) / rateHz / layout.windowSeconds;
        layout.windowSeconds = static_cast<double>(*samples) / rateHz;
    }
    if (const auto samples = given.countUnlessAutomatic("hop")) {
        layout.hopSeconds = static_cast<double>(*samples) / rateHz;
    }
    return layout;
}

Settings resolved(Settings given, const BandLayout& layout, double sourceSeconds) {
    const bool words = followsWords(given);
    given.resolve("window", std::round(layout.windowSeconds * given.number("rate")));
    given.resolve("hop", std::max(1.0, std::round(layout.hopSeconds * given.number("rate"))));
    // A voice that is transposed is no longer the same voice.
    given.resolve("pitch-range", words ? 0 : semitonesFor(sourceSeconds));

    const auto along = [&given](double atSource, double atDefault, double atTarget) {
        return alongBalance(given, atSource, atDefault, atTarget);
    };
    const auto hundredths = [](double value) { return std::round(100 * value) / 100; };
    const double reachSeconds = words ? along(0.14, 0.09, 0.05) : along(0.09, 0.16, 0.12);
    // The search's work grows with the reach, which a very short hop would make hundreds of frames.
    constexpr double mostReachFrames = 32;
    const double reachFrames = std::min(std::round(reachSeconds / layout.hopSeconds), mostReachFrames);
    given.resolve("repetition", reachFrames);
    given.resolve("continuity", reachFrames);
    given.resolve("polyphony", std::round(words ? 1 : along(2, 1, 2)));
    given.resolve("shortlist", std::max(24.0, std::min(4 * given.number("polyphony"), 256.0)));
    given.resolve("settle", words ? 3 : std::round(along(0, 3, 3)));
    given.resolve("iterations", 10 + given.number("settle"));
    given.resolve("peak-power", hundredths(words ? 0.6 : along(1.8, 0.8, 0.8)));
    given.resolve("filter", std::round(along(0, 24, 30)));
    given.resolve("filter-share", hundredths(words ? 1 : along(0.02, 0.14, 0.22)));
    return given;
}

Options optionsOf(const Settings& resolved, const BandLayout& layout) {
    const bool words = followsWords(resolved);
    return {.layout = layout,
            .search = {.rangeSemitones = static_cast<int>(resolved.count("pitch-range")),
                       .matchBelowHz = std::min(resolved.number("match-below"), resolved.number("rate") / 2),
                       .peakPower = resolved.number("peak-power"),
                       .candidates =
                           resolved.number("candidates") < allCandidates ? resolved.count("candidates") : ~Index{0} / 4,
                       .shortlistFrames = resolved.count("shortlist"),
                       .continuityFrames = resolved.count("continuity"),
                       .seed = resolved.count("seed")},
            .schedule = scheduleOptionsOf(resolved),
            .rules = rulesOf(resolved),
            .shaping = {.layout = words ? BandLayout{512.0 / 22050, 128.0 / 22050, 1, formantReachHz}
                                        : BandLayout{6144.0 / 22050, 1024.0 / 22050, 3},
                        .mostGainDb = resolved.number("filter"),
                        .mostShare = resolved.number("filter-share"),
                        .colourSeconds = words ? 0.75 : 0.25,
                        .colourSemitones = words ? 6.0 : 5.0,
                        .levelSeconds = words ? 0.023 : 0.046,
                        .followsAttacks = dynamicsOf(resolved) == Dynamics::WithAttacks}};
}

} // namespace tessera::mosaic::grains
