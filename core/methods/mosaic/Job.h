#pragma once

#include "core/methods/mosaic/Source.h"

namespace tessera::mosaic {

/// What a mosaic is computed from, once the sounds are analysed.
struct Job {
    Settings settings;
    Framing framing;
    std::shared_ptr<const Spectrogram> target;
    std::shared_ptr<const Source> source;

    [[nodiscard]] Index targetFrames() const { return target->magnitudes->n_cols; }
    [[nodiscard]] Index sourceFrames() const { return source->templates().n_cols; }
};

} // namespace tessera::mosaic
