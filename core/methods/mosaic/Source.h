#pragma once

#include "core/methods/Spectrogram.h"
#include "core/nmf/Dictionary.h"

namespace tessera::mosaic {

/// One file at one transposition.
struct Piece {
    std::string name;
    int semitones = 0;
    /// With half a window of zeros before and after, so that every frame can be read in place.
    Matrix paddedSamples;
};

/// The source's pieces end to end, as templates and as sound.
struct Source {
    std::string name;
    std::vector<Piece> pieces;
    /// Each piece's templates, which are rows of H.
    std::shared_ptr<const std::vector<Range>> rowsOfPieces;
    std::shared_ptr<const Dictionary> dictionary;
    std::shared_ptr<const Raster> raster;
    /// What each template was multiplied by. Empty when they are as recorded.
    Vector gains;

    [[nodiscard]] const Matrix& templates() const { return *dictionary->templates(); }
    [[nodiscard]] Index pieceOfRow(Index row) const;

    /// The samples under each template's window.
    [[nodiscard]] Columns frames(Index channel, const Stft& stft) const;

    /// All pieces as one sound, in which template k is centred on sample k · hop.
    [[nodiscard]] Sound sound(const Framing& framing) const;
};

/// How long the source is once it has been transposed.
double transposedSeconds(const std::vector<LoadedFile>& files, const Settings& settings);

std::shared_ptr<const Source> analyseSource(const std::vector<LoadedFile>& files, const Framing& framing,
                                            const Settings& settings, Cache& cache, Context& context);

} // namespace tessera::mosaic
