#pragma once

#include "core/methods/mosaic/Source.h"

namespace tessera::mosaic {

/// Where a row of H comes from.
struct Origin {
    const LoadedFile* file;
    int semitones;
    /// In the whole file, whatever has been trimmed off.
    Interval seconds;
};

/// What a mosaic is computed from, once the sounds are analysed.
struct Job {
    Options options;
    Framing framing;
    std::shared_ptr<const Spectrogram> target;
    /// Without their samples.
    std::vector<LoadedFile> files;
    std::shared_ptr<const Source> source;
    /// Where the trimmed target starts in its whole file.
    double targetStartSeconds = 0;

    [[nodiscard]] Index targetFrames() const { return target->magnitudes->n_cols; }
    [[nodiscard]] Index sourceFrames() const { return source->levels.n_elem; }

    /// `rows` lie within one piece.
    [[nodiscard]] Origin originOf(Range rows) const;

    /// The rules as the user set them. A banned stretch has rows of weight 0 and is a piece of its own, so that no
    /// diagonal leads into it. A favoured stretch has rows of more weight.
    [[nodiscard]] Constraints rules() const;
};

} // namespace tessera::mosaic
