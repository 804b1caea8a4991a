#include "core/methods/mosaic/Source.h"

#include "core/base/Text.h"
#include "core/dsp/Condition.h"
#include "core/dsp/Transpose.h"

namespace tessera::mosaic {
namespace {

struct PieceKey {
    SoundIdentity file;
    FrameFormat format;
    int semitones = 0;
    bool keepsLength = false;

    // NOLINTNEXTLINE(readability-implicit-bool-conversion): the compiler writes the comparison of the bool.
    auto operator<=>(const PieceKey&) const = default;
};

SharedMatrix paddedForFrames(const Matrix& samples, const Stft& stft) {
    Matrix padded(samples.n_rows + stft.windowSamples(), samples.n_cols);
    padded.submat(stft.windowSamples() / 2, 0, arma::size(samples)) = samples;
    return share(std::move(padded));
}

Index unpaddedLength(const Piece& piece, const Stft& stft) {
    return piece.paddedSamples->n_rows - stft.windowSamples();
}

/// Only those that no earlier source still holds are made, so muting one file costs the others nothing.
std::vector<Piece> makePieces(const std::vector<LoadedFile>& files, const Framing& framing,
                              const SourceOptions& options, Cache& cache, Context& context) {
    const auto keyOf = [&](const Piece& piece) {
        return PieceKey{files[piece.file].identity, options.format, piece.semitones, options.keepsLength};
    };
    const int reach = options.rangeSemitones;
    std::vector<Piece> pieces;
    std::vector<Sound> conditioned(files.size());
    for (Index file = 0; file < files.size(); ++file) {
        for (int semitones = -reach; semitones <= reach; ++semitones) {
            Piece& piece =
                pieces.emplace_back(Piece{file, semitones, options.keepsLength ? 1 : semitonesToRatio(semitones)});
            piece.paddedSamples = cache.find<Matrix>(keyOf(piece));
        }
    }
    const Index perFile = pieces.size() / files.size();
    context.forEachReporting("Preparing the source", files.size(), [&](Index file) {
        if (!std::all_of(&pieces[file * perFile], &pieces[file * perFile] + perFile,
                         [](const Piece& piece) { return piece.paddedSamples; })) {
            conditioned[file] = condition(*files[file].sound, framing.rateHz, framing.channels, context);
        }
    });
    const auto transpose = options.keepsLength ? transposeKeepingLength : transposeByResampling;
    context.forEachReporting("Transposing the source", pieces.size(), [&](Index number) {
        if (Piece& piece = pieces[number]; !piece.paddedSamples) {
            const Sound& sound = conditioned[piece.file];
            piece.paddedSamples = piece.semitones == 0
                                      ? paddedForFrames(sound.samples, framing.stft)
                                      : paddedForFrames(transpose(sound, piece.semitones, context), framing.stft);
        }
    });
    for (const Piece& piece : pieces) {
        cache.get(keyOf(piece), [&piece] { return piece.paddedSamples; });
    }
    return pieces;
}

Source makeSource(std::vector<Piece> pieces, const Stft& stft, Index bins, Context& context) {
    Source source{.pieces = std::move(pieces)};
    for (const Piece& piece : source.pieces) {
        const Index first = source.rowsOfPieces.empty() ? 0 : source.rowsOfPieces.back().end;
        source.rowsOfPieces.push_back({first, first + stft.frames(unpaddedLength(piece, stft))});
    }
    Matrix templates = unfilledMatrix(bins, source.rowsOfPieces.back().end);
    source.levels.set_size(templates.n_cols);
    source.audible.set_size(templates.n_cols);
    for (Index number = 0; number < source.pieces.size(); ++number) {
        context.report("Analysing the source", number, source.pieces.size());
        const Matrix& padded = *source.pieces[number].paddedSamples;
        const Matrix mixed = padded.n_cols > 1 ? mixToMono(padded) : Matrix();
        const auto mono = columnOf(mixed.empty() ? padded : mixed, 0)
                              .subspan(stft.windowSamples() / 2, unpaddedLength(source.pieces[number], stft));
        const Range rows = source.rowsOfPieces[number];
        context.forEachBlock(rows, columnsPerBlock, [&](Range block) {
            Matrix magnitudes = stft.magnitudes(mono, {block.begin - rows.begin, block.end - rows.begin});
            templates.cols(block.begin, block.end - 1) = magnitudes.head_rows(bins);
            source.levels.rows(block.begin, block.end - 1) = frameLevels(magnitudes);
            // Under a Hann window, an offset fills the first two bins.
            magnitudes.head_rows(2).zeros();
            source.audible.rows(block.begin, block.end - 1) =
                arma::conv_to<Vector>::from(frameLevels(magnitudes) >= silenceRms);
        });
    }
    source.raster = share(Raster(share(std::move(templates)), context));
    return source;
}

} // namespace

Index Source::pieceOfRow(Index row) const {
    return static_cast<Index>(std::ranges::upper_bound(rowsOfPieces, row, {}, &Range::end) - rowsOfPieces.begin());
}

Columns Source::frames(Index channel, const Stft& stft) const {
    Columns columns{stft.windowSamples(), {}};
    for (Index piece = 0; piece < pieces.size(); ++piece) {
        for (Index frame = 0; frame < rowsOfPieces[piece].size(); ++frame) {
            columns.starts.push_back(pieces[piece].paddedSamples->colptr(channel) + frame * stft.hopSamples());
        }
    }
    return columns;
}

Sound Source::sound(const Framing& framing) const {
    const Stft& stft = framing.stft;
    Matrix samples(levels.n_elem * stft.hopSamples(), framing.channels);
    for (Index piece = 0; piece < pieces.size(); ++piece) {
        const auto size = arma::size(unpaddedLength(pieces[piece], stft), framing.channels);
        samples.submat(rowsOfPieces[piece].begin * stft.hopSamples(), 0, size) =
            pieces[piece].paddedSamples->submat(stft.windowSamples() / 2, 0, size);
    }
    return {framing.rateHz, std::move(samples)};
}

double transposedSeconds(const std::vector<LoadedFile>& files, const SourceOptions& options) {
    double copies = 0;
    const int reach = options.rangeSemitones;
    for (int semitones = -reach; semitones <= reach; ++semitones) {
        copies += options.keepsLength ? 1 : 1 / semitonesToRatio(semitones);
    }
    return copies * (totalSeconds(files) +
                     static_cast<double>(files.size() * options.format.hopSamples) / options.format.rateHz);
}

Held heldOf(const std::vector<LoadedFile>& files, const SourceOptions& options, Cache& cache) {
    double seconds = 0;
    for (const LoadedFile& file : files) {
        const PieceKey highest{file.identity, options.format, options.rangeSemitones, options.keepsLength};
        seconds += cache.find<Matrix>(highest) ? file.keptSeconds() : 0;
    }
    return {seconds / totalSeconds(files), cache.find<Source>(SourceKey{identitiesOf(files), options}) != nullptr};
}

std::shared_ptr<const Source> analyseSource(const std::vector<LoadedFile>& files, const SourceOptions& options,
                                            Cache& cache, Context& context) {
    const SourceKey key{identitiesOf(files), options};
    const Framing framing(options.format);
    return cache.get(key, [&] {
        Source source =
            makeSource(makePieces(files, framing, options, cache, context), framing.stft, options.matchedBins, context);
        source.key = key;
        return share(std::move(source));
    });
}

Vector frameLevels(const Matrix& magnitudes) {
    // Parseval, for half a spectrum under a Hann window, whose mean square is 3/8.
    const auto window = static_cast<float>(2 * (magnitudes.n_rows - 1));
    Vector levels(magnitudes.n_cols);
    for (Index frame = 0; frame < levels.n_elem; ++frame) {
        const std::span<const float> column = columnOf(magnitudes, frame);
        levels[frame] =
            std::sqrt(16.0F / 3 * std::transform_reduce(column.begin(), column.end(), column.begin(), 0.0F)) / window;
    }
    return levels;
}

} // namespace tessera::mosaic
