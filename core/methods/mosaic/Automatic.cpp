#include "core/methods/mosaic/Automatic.h"

#include "core/methods/Spectrogram.h"

namespace tessera::mosaic {

Settings resolved(Settings settings, const LoadedInputs& inputs) {

    // The paper's 93 ms, in steps that keep the FFT quick.
    const double samples = 2048.0 / 22050 * settings.number("rate");
    const double step = std::exp2(std::floor(std::log2(samples)) - 2);
    settings.resolve("window", std::round(samples / step) * step);
    const double sourceSeconds = totalSeconds(inputs.at("source"));
    // Finer frames let a grain start closer to where it fits. They cost four times as much, which a long source cannot
    // spare.
    constexpr double mostFineSeconds = 900;
    settings.resolve("hop", std::floor(settings.number("window") / (sourceSeconds <= mostFineSeconds ? 4 : 2)));

    // A long source has the notes already, and each transposition costs as much again.
    settings.resolve("pitch-range", std::clamp(std::floor((mostFineSeconds / sourceSeconds - 1) / 2), 0.0, 6.0));

    const auto along = [balance = settings.number("balance")](double likeTheSource, double likeTheTarget) {
        return std::round(likeTheSource * std::pow(likeTheTarget / likeTheSource, balance));
    };
    const double framesPerSecond = settings.number("rate") / settings.number("hop");
    const double reachFrames = std::min(along(0.2 * framesPerSecond, 0.07 * framesPerSecond), 500.0);
    settings.resolve("repetition", reachFrames);
    settings.resolve("polyphony", along(2, 10));
    settings.resolve("continuity", reachFrames);
    // In a longer source more near copies of the best frame crowd the list.
    const double crowding = std::clamp(std::sqrt(sourceSeconds / 60), 1.0, 8.0);
    settings.resolve("shortlist", along(64 * crowding, 256 * crowding));
    // Frames have no filter, and their features have a fixed power.
    settings.resolve("filter", 0);
    settings.resolve("filter-share", 0);
    settings.resolve("peak-power", 1.5);
    settings.resolve("settle", along(3, 20));
    settings.resolve("iterations", 10 + settings.number("settle"));
    return settings;
}

} // namespace tessera::mosaic
