#include "core/methods/vocode/Options.h"

#include "core/methods/CommonParameters.h"

namespace tessera::vocode {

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
