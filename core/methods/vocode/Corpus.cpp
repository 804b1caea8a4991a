#include "core/methods/vocode/Corpus.h"

#include "core/base/Text.h"
#include "core/dsp/Beats.h"
#include "core/dsp/Condition.h"
#include "core/kernels/Cells.h"

namespace tessera::vocode {
namespace {

/// Puts the files into the corpus's sound with silence around each, and returns their frames.
std::vector<Range> layOut(Corpus& corpus, const std::vector<LoadedFile>& files, Index segmentFrames, Context& context) {
    const Stft& stft = corpus.framing.stft;
    std::vector<Sound> sounds(files.size());
    context.forEachReporting("Preparing the source", files.size(), [&](Index file) {
        sounds[file] = condition(*files[file].sound, corpus.framing.rateHz, corpus.framing.channels, context);
    });
    const Index gap = divideRoundingUp(stft.windowSamples(), stft.hopSamples()) + 1;
    std::vector<Range> frames;
    double energy = 0;
    double samples = 0;
    for (const Sound& sound : sounds) {
        const Index first = (frames.empty() ? 0 : frames.back().end) + gap;
        frames.push_back({first, first + divideRoundingUp(stft.frames(sound.length()), segmentFrames) * segmentFrames});
        energy += std::pow(rootMeanSquare(mixToMono(sound.samples)), 2) * static_cast<double>(sound.length());
        samples += static_cast<double>(sound.length());
    }
    const auto gain = static_cast<float>(Corpus::rms / std::sqrt(energy / samples + 1e-30));
    corpus.sound = {corpus.framing.rateHz,
                    Matrix((frames.back().end + gap) * stft.hopSamples(), corpus.framing.channels)};
    for (Index file = 0; file < files.size(); ++file) {
        corpus.sound.samples.submat(frames[file].begin * stft.hopSamples(), 0, arma::size(sounds[file].samples)) =
            gain * sounds[file].samples;
    }
    return frames;
}

/// Empty when the file has no beat.
std::vector<Index> measuresIn(const Matrix& magnitudes, Range frames, double framesPerSecond) {
    Vector flux(frames.size());
    double total = 1e-20;
    for (Index frame = frames.begin; frame < frames.end; ++frame) {
        flux[frame - frames.begin] = spectralFlux(columnOf(magnitudes, frame - 1), columnOf(magnitudes, frame));
        total += kernels::sum(columnOf(magnitudes, frame));
    }
    flux *= static_cast<float>(static_cast<double>(frames.size()) / total);
    return measureStarts(trackBeats(flux, framesPerSecond), flux);
}

void cutIntoSegments(Corpus& corpus, const CorpusOptions& options, Context& context) {
    const std::vector<Range>& files = corpus.framesOfFiles;
    const Index segmentFrames = options.segmentFrames;
    for (Index file = 0; file < files.size(); ++file) {
        context.throwIfCancelled();
        const Range frames = files[file];
        const bool byBeats = options.cutsByBeats;
        const auto starts = byBeats ? measuresIn(corpus.raster->values(), frames, 1 / corpus.framing.hopSeconds())
                                    : std::vector<Index>();
        for (Index measure = 1; measure < starts.size(); ++measure) {
            corpus.segments.push_back({{frames.begin + starts[measure - 1], frames.begin + starts[measure]}, file});
        }
        for (Index first = frames.begin; starts.size() < 2 && first < frames.end; first += segmentFrames) {
            corpus.segments.push_back({{first, first + segmentFrames}, file});
        }
        if (byBeats && starts.size() < 2) {
            corpus.remarks.push_back(join("No beat was found in ", inQuotes(corpus.fileNames[file]),
                                          ", so it is cut into segments of ", segmentFrames, " frames."));
        }
    }
    const auto lengthOf = [](const Corpus::Segment& segment) { return segment.frames.size(); };
    corpus.longestFrames = lengthOf(std::ranges::max(corpus.segments, {}, lengthOf));
    if (options.hasRests) {
        // As long as the others, since a shorter path would be cheaper for that alone.
        const Index first = corpus.raster->values().n_cols;
        corpus.segments.push_back({{first, first + corpus.longestFrames}, files.size()});
    }
}

void groupForSearch(Corpus& corpus, Context& context) {
    constexpr Index lanes = kernels::segmentsPerGroup;
    corpus.groupedLengths.zeros(divideRoundingUp(corpus.segments.size(), lanes) * lanes);
    std::ranges::transform(corpus.segments, corpus.groupedLengths.begin(),
                           [](const Corpus::Segment& segment) { return static_cast<float>(segment.frames.size()); });
    corpus.groupedFeatures.resize(corpus.bank.bands());
    context.forEach(corpus.bank.bands(), [&](Index band) {
        const Range filters = corpus.bank.filtersOf(band);
        Vector& grouped = corpus.groupedFeatures[band];
        grouped.zeros(corpus.groupedLengths.n_elem * corpus.longestFrames * filters.size());
        for (Index segment = 0; segment < corpus.segments.size(); ++segment) {
            const Range frames = corpus.segments[segment].frames;
            for (Index cell = 0; cell < frames.size() * filters.size(); ++cell) {
                grouped[(segment / lanes * corpus.longestFrames * filters.size() + cell) * lanes + segment % lanes] =
                    (*corpus.features)(filters.begin + cell % filters.size(), frames.begin + cell / filters.size());
            }
        }
    });
}

Corpus makeCorpus(const std::vector<LoadedFile>& files, const CorpusOptions& options, Context& context) {
    const Framing framing(options.format);
    Corpus corpus{framing, FilterBank(options.filters, options.bands, framing.stft.bins()), nameAll(files)};
    std::ranges::transform(files, std::back_inserter(corpus.fileNames), &LoadedFile::name);
    corpus.framesOfFiles = layOut(corpus, files, options.segmentFrames, context);
    context.report("Analysing the source", 0, 1);
    const Matrix mono = framing.channels > 1 ? mixToMono(corpus.sound.samples) : Matrix();
    corpus.raster = share(Raster(
        share(framing.stft.magnitudes(columnOf(mono.empty() ? corpus.sound.samples : mono, 0), context)), context));
    cutIntoSegments(corpus, options, context);

    const Matrix& magnitudes = corpus.raster->values();
    Matrix features(corpus.bank.filters(), magnitudes.n_cols + corpus.longestFrames);
    context.forEachBlock({0, magnitudes.n_cols}, 256, [&](Range block) {
        for (Index frame = block.begin; frame < block.end; ++frame) {
            corpus.bank.apply(columnOf(magnitudes, frame), columnOf(features, frame));
        }
    });
    corpus.features = share(std::move(features));
    groupForSearch(corpus, context);
    return corpus;
}

} // namespace

kernels::SegmentGroups Corpus::groupsOf(Index band) const {
    return {groupedFeatures[band].memptr(), groupedLengths.memptr(), groupedLengths.n_elem / kernels::segmentsPerGroup,
            longestFrames, bank.filtersOf(band).size()};
}

std::shared_ptr<const Corpus> analyseCorpus(const std::vector<LoadedFile>& files, const CorpusOptions& options,
                                            Cache& cache, Context& context) {
    return cache.get(std::pair(identitiesOf(files), options),
                     [&] { return share(makeCorpus(files, options, context)); });
}

bool holdsCorpus(const std::vector<LoadedFile>& files, const CorpusOptions& options, Cache& cache) {
    return cache.find<Corpus>(std::pair(identitiesOf(files), options)) != nullptr;
}

} // namespace tessera::vocode
