#include "core/methods/vocode/Options.h"

#include "core/methods/CommonParameters.h"

namespace tessera::vocode {

Options Options::atRate(int rateHz) const {
    const double factor = std::exp2(std::round(std::log2(static_cast<double>(rateHz) / corpus.format.rateHz)));
    const auto scaled = [factor](Index samples) { return static_cast<Index>(static_cast<double>(samples) * factor); };
    Options other = *this;
    other.corpus.format = {rateHz, corpus.format.channels, std::max<Index>(scaled(corpus.format.windowSamples), 8),
                           std::max<Index>(scaled(corpus.format.hopSamples), 1)};
    return other;
}

Options optionsOf(const Settings& settings, const std::vector<LoadedFile>& sources) {
    return {.corpus = {.format = frameFormatOf(settings, sources),
                       .filters = settings.count("filters"),
                       .bands = settings.count("bands"),
                       .segmentFrames = settings.count("segment"),
                       .cutsByBeats = settings.choice<bool>("segmentation", {{"frames", false}, {"beats", true}}),
                       .hasRests = settings.isOn("rests")},
            .readsAlongPath = settings.choice<bool>("read", {{"even", false}, {"path", true}}),
            .mostWarpSemitones = settings.number("warp")};
}

} // namespace tessera::vocode
