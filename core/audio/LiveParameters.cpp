#include "core/audio/LiveParameters.h"

namespace tessera {

std::vector<Parameter> liveParameters() {
    return {{.key = "input-gain",
             .label = "Input gain",
             .unit = "dB",
             .help = "Turns the input up or down. Matching compares levels, so a louder input picks the source's "
                     "louder sounds.",
             .defaultValue = 0.0,
             .range = {-40, 40},
             .sliderEnd = 40},
            {.key = "wet",
             .label = "Wet",
             .help = "0 is the microphone alone, and 1 the mosaic alone.",
             .defaultValue = 1.0,
             .range = {0, 1},
             .whole = false,
             .sliderEnd = 1}};
}

Parameter bufferParameter() {
    return {.key = "buffer",
            .label = "Buffer",
            .unit = "ms",
            .help = "How much sound the card holds. Raise it if the sound drops out. Each millisecond more adds about "
                    "two and a half to the delay.",
            .defaultValue = 16.0,
            .range = {2, 200}};
}

} // namespace tessera
