#include "core/methods/mosaic/Automatic.h"

#include "core/methods/Spectrogram.h"

namespace tessera::mosaic {

Settings resolved(Settings settings, const LoadedInputs& inputs) {
    settings.resolve("rate", std::clamp(inputs.at("target").front().sound->rateHz, 1000, 192000));
    // The paper's 93 ms, in steps that keep the FFT quick.
    const double samples = 2048.0 / 22050 * settings.number("rate");
    const double step = std::exp2(std::floor(std::log2(samples)) - 2);
    settings.resolve("window", std::round(samples / step) * step);
    settings.resolve("hop", std::floor(settings.number("window") / 2));

    // A long source has the notes already, and each transposition costs as much again.
    constexpr double mostTransposedSeconds = 900;
    settings.resolve(
        "pitch-range",
        std::clamp(std::floor((mostTransposedSeconds / totalSeconds(inputs.at("source")) - 1) / 2), 0.0, 6.0));

    const auto along = [balance = settings.number("balance")](double likeTheSource, double likeTheTarget) {
        return std::round(likeTheSource * std::pow(likeTheTarget / likeTheSource, balance));
    };
    settings.resolve("repetition", along(3, 1));
    settings.resolve("polyphony", along(2, 10));
    settings.resolve("continuity", along(3, 2));
    settings.resolve("shortlist", along(64, 128));
    settings.resolve("settle", along(3, 20));
    settings.resolve("iterations", 10 + settings.number("settle"));
    return settings;
}

} // namespace tessera::mosaic
