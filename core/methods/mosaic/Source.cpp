#include "core/methods/mosaic/Source.h"

#include "core/dsp/Condition.h"
#include "core/dsp/Transpose.h"
#include "core/kernels/Cells.h"

namespace tessera::mosaic {
namespace {

bool keepsLength(const Settings& settings) {
    return settings.word("pitch-shift") == "stretch";
}

Matrix paddedForFrames(const Matrix& samples, const Stft& stft) {
    Matrix padded(samples.n_rows + stft.windowSamples(), samples.n_cols);
    padded.submat(stft.windowSamples() / 2, 0, arma::size(samples)) = samples;
    return padded;
}

Index unpaddedLength(const Piece& piece, const Stft& stft) {
    return piece.paddedSamples.n_rows - stft.windowSamples();
}

std::vector<Piece> makePieces(const std::vector<LoadedFile>& files, const Framing& framing, const Settings& settings,
                              Context& context) {
    std::vector<Sound> conditioned(files.size());
    context.forEach(files.size(), [&](Index file) {
        conditioned[file] = condition(*files[file].sound, framing.rateHz, framing.channels, context);
    });

    const Index reach = settings.count("pitch-range");
    const Index perFile = 2 * reach + 1;
    const auto transpose = keepsLength(settings) ? transposeKeepingLength : transposeByResampling;
    std::vector<Piece> pieces(files.size() * perFile);
    context.forEachReporting("Preparing the source", pieces.size(), [&](Index piece) {
        const Sound& sound = conditioned[piece / perFile];
        const int semitones = static_cast<int>(piece % perFile) - static_cast<int>(reach);
        pieces[piece] = {files[piece / perFile].name, semitones,
                         semitones == 0 ? paddedForFrames(sound.samples, framing.stft)
                                        : paddedForFrames(transpose(sound, semitones, context), framing.stft)};
    });
    return pieces;
}

Matrix magnitudesOf(const Piece& piece, const Stft& stft, Context& context) {
    const Matrix mixed = piece.paddedSamples.n_cols > 1 ? mixToMono(piece.paddedSamples) : Matrix();
    const std::span<const float> mono = columnOf(mixed.empty() ? piece.paddedSamples : mixed, 0);
    return stft.magnitudes(mono.subspan(stft.windowSamples() / 2, unpaddedLength(piece, stft)), context);
}

Source makeSource(const std::vector<LoadedFile>& files, const Framing& framing, const Settings& settings,
                  Context& context) {
    Source source{.name = nameAll(files), .pieces = makePieces(files, framing, settings, context)};
    std::vector<Range> rows;
    for (const Piece& piece : source.pieces) {
        const Index first = rows.empty() ? 0 : rows.back().end;
        rows.push_back({first, first + framing.stft.frames(unpaddedLength(piece, framing.stft))});
    }

    Matrix templates;
    if (rows.size() == 1) {
        templates = magnitudesOf(source.pieces.front(), framing.stft, context);
    } else {
        templates.set_size(framing.stft.bins(), rows.back().end);
        for (Index piece = 0; piece < rows.size(); ++piece) {
            context.report("Analysing the source", piece, rows.size());
            templates.cols(rows[piece].begin, rows[piece].end - 1) =
                magnitudesOf(source.pieces[piece], framing.stft, context);
        }
    }
    if (settings.isOn("normalise")) {
        source.gains = 1 / (arma::sum(templates, 0).t() + kernels::tiny);
        templates.each_row() %= source.gains.t();
    }
    source.rowsOfPieces = share(std::move(rows));
    source.dictionary = std::make_shared<const Dictionary>(share(std::move(templates)), context);
    source.raster = share(Raster(source.dictionary->templates(), context));
    return source;
}

} // namespace

Index Source::pieceOfRow(Index row) const {
    return static_cast<Index>(std::ranges::upper_bound(*rowsOfPieces, row, {}, &Range::end) - rowsOfPieces->begin());
}

Columns Source::frames(Index channel, const Stft& stft) const {
    Columns columns{stft.windowSamples(), {}};
    for (Index piece = 0; piece < pieces.size(); ++piece) {
        for (Index frame = 0; frame < (*rowsOfPieces)[piece].size(); ++frame) {
            columns.starts.push_back(pieces[piece].paddedSamples.colptr(channel) + frame * stft.hopSamples());
        }
    }
    return columns;
}

Sound Source::sound(const Framing& framing) const {
    const Stft& stft = framing.stft;
    Matrix samples(templates().n_cols * stft.hopSamples(), framing.channels);
    for (Index piece = 0; piece < pieces.size(); ++piece) {
        const auto size = arma::size(unpaddedLength(pieces[piece], stft), framing.channels);
        samples.submat((*rowsOfPieces)[piece].begin * stft.hopSamples(), 0, size) =
            pieces[piece].paddedSamples.submat(stft.windowSamples() / 2, 0, size);
    }
    return {framing.rateHz, std::move(samples)};
}

double transposedSeconds(const std::vector<LoadedFile>& files, const Settings& settings) {
    double copies = 0;
    const auto reach = static_cast<int>(settings.count("pitch-range"));
    for (int semitones = -reach; semitones <= reach; ++semitones) {
        copies += keepsLength(settings) ? 1 : 1 / semitonesToRatio(semitones);
    }
    return copies *
           (totalSeconds(files) + static_cast<double>(files.size()) * settings.number("hop") / settings.number("rate"));
}

std::shared_ptr<const Source> analyseSource(const std::vector<LoadedFile>& files, const Framing& framing,
                                            const Settings& settings, Cache& cache, Context& context) {
    std::string key = join("mosaic source ", framing.identity(), " ", settings.number("pitch-range"), " ",
                           settings.word("pitch-shift"), " ", settings.word("normalise"));
    for (const LoadedFile& file : files) {
        key += "\n" + file.identity;
    }
    return cache.get(key, [&] { return share(makeSource(files, framing, settings, context)); });
}

} // namespace tessera::mosaic
