#pragma once

#include "core/methods/Spectrogram.h"
#include "core/methods/mosaic/Options.h"
#include "core/nmf/Product.h"

namespace tessera::mosaic {

/// One file at one transposition.
struct Piece {
    Index file = 0;
    int semitones = 0;
    /// Seconds of the file in one second of the piece.
    double speed = 1;
    /// With half a window of zeros before and after, so that every frame can be read in place.
    SharedMatrix paddedSamples;
};

/// All that a Source depends on.
struct SourceKey {
    std::vector<SoundIdentity> files;
    SourceOptions options;

    auto operator<=>(const SourceKey&) const = default;
};

/// The source's pieces end to end, as templates and as sound.
struct Source {
    SourceKey key;
    std::vector<Piece> pieces;
    /// Each piece's frames, which are rows of H.
    std::vector<Range> rowsOfPieces;
    /// The magnitudes of the bins that are matched.
    std::shared_ptr<const Raster> raster;
    /// The RMS under each frame's window, over all bins.
    Vector levels;
    /// 0 for a frame that holds nothing but near-silence or an offset, and 1 for any other.
    Vector audible;

    [[nodiscard]] const Matrix& magnitudes() const { return raster->values(); }
    [[nodiscard]] Index pieceOfRow(Index row) const;
    /// The samples under each template's window.
    [[nodiscard]] Columns frames(Index channel, const Stft& stft) const;
    /// All pieces as one sound, in which template k is centred on sample k · hop.
    [[nodiscard]] Sound sound(const Framing& framing) const;
};

/// How long the source is once it has been transposed.
double transposedSeconds(const std::vector<LoadedFile>& files, const SourceOptions& options);

/// What an earlier run still holds of a source, and a new one would share.
struct Held {
    double shareOfPieces = 0;
    bool analysis = false;
};

Held heldOf(const std::vector<LoadedFile>& files, const SourceOptions& options, Cache& cache);

std::shared_ptr<const Source> analyseSource(const std::vector<LoadedFile>& files, const SourceOptions& options,
                                            Cache& cache, Context& context);

/// The RMS under the window of each column of an STFT's magnitudes.
Vector frameLevels(const Matrix& magnitudes);

} // namespace tessera::mosaic
