#include "core/methods/vocode/VocodeRun.h"

#include "core/dsp/Condition.h"
#include "core/dsp/Subsonics.h"
#include "core/methods/CommonParameters.h"
#include "core/methods/UpdateSteps.h"
#include "core/methods/vocode/Panels.h"
#include "core/methods/vocode/Vocoder.h"
#include "core/nmf/Divergence.h"
#include "core/run/Session.h"

namespace tessera::vocode {
namespace {

constexpr Index nothingPicked = ~Index{0};

/// The vocoder's pass over the whole target.
struct Performance {
    Log log;
    /// Before the gain that brings it to the target's level.
    Matrix samples;
};

/// The state of a run. The start has no performance yet.
struct Matched {
    std::shared_ptr<const Performance> performance;

    [[nodiscard]] std::vector<Allocation> allocations() const {
        return performance ? std::vector{allocationOf(performance->samples), allocationOf(performance->log.features)}
                           : std::vector<Allocation>();
    }
};

class VocodeRun : public Run, public Factorisation, public Audible, public MadeOfParts, public Streaming {
public:
    VocodeRun(Settings resolved, const Options& options, std::vector<LoadedFile> sources,
              std::shared_ptr<const Corpus> corpus, std::shared_ptr<const Spectrogram> target)
        : Run(std::move(resolved), corpus->remarks), options_(options), sources_(std::move(sources)),
          corpus_(std::move(corpus)), target_(std::move(target)) {
        const auto start = [](const State& /*nothing*/, Context& /*context*/) { return Matched(); };
        const auto match = [this](const State& /*start*/, Context& context) {
            return Matched{share(perform(nullptr, {}, context))};
        };
        steps_ = {{"",
                   0,
                   {"Start", "Filter bank", R"(f_{n} = \frac{10^{n/(N+1)} − 1}{9} · \frac{F_{s}}{2})",
                    "The source is cut into segments. Each of its frames is summed under N triangles with these "
                    "centres, and neighbouring triangles form a band.",
                    inkColour},
                   start},
                  {"",
                   1,
                   {"M", "Match and play", R"(C_{i,j} = D_{i,j} + \text{min}(C_{i,j−1}, C_{i−1,j}, C_{i−1,j−1}))",
                    "For each segment of the input, every band picks the source's segment that is cheapest to warp "
                    "onto it, and a phase vocoder plays that. Click a pick to see its costs.",
                    0},
                   match}};
    }

    [[nodiscard]] const Steps& steps() const override { return steps_; }
    [[nodiscard]] std::vector<Track> tracks() const override { return mosaicTracks(); }
    [[nodiscard]] std::vector<Part> parts() const override { return partsOfFiles(sources_); }

    [[nodiscard]] std::unique_ptr<LiveProcessor> live(const LiveSetup& setup, Context& context) const override {
        const Options options = options_.atRate(setup.rateHz.value_or(corpus_->framing.rateHz));
        Cache cache;
        const auto corpus =
            options.corpus == options_.corpus ? corpus_ : analyseCorpus(sources_, options.corpus, cache, context);
        auto vocoder = std::make_unique<Vocoder>(corpus, options, options.corpus.segmentFrames);
        vocoder->goLive(setup, parts());
        return vocoder;
    }

    [[nodiscard]] Matrix model(const Snapshot& snapshot) const override {
        const Matrix mono = mixToMono(snapshot.result()->samples);
        return corpus_->framing.stft.magnitudes(columnOf(mono, 0), snapshot.context());
    }

    [[nodiscard]] Measures measure(const Snapshot& snapshot) const override {
        const Fit fit = measureFit(*target_->magnitudes, *snapshot.model(), snapshot.context());
        return {{rawCost, fit.cost}, {matchedCost, fit.levelMatchedCost}};
    }

    [[nodiscard]] View view(const Snapshot& snapshot, const Settings& /*options*/) const override {
        const auto picks = snapshot.raster("picks", [&] { return share(pickMap(*corpus_, picksAt(snapshot))); });
        View panels = viewOf(*corpus_, {target_->name, target_->raster,
                                        snapshot.raster("model", [&] { return snapshot.model(); }),
                                        target_->reference(), picks, options_.corpus.segmentFrames, 0, targetTime});
        // With one step there is no curve of the cost to read it from.
        std::ranges::find(panels, Role::Model, &Panel::role)->subject =
            "cost " + formatSignificant(snapshot.measures().at(matchedCost));
        return panels;
    }

    [[nodiscard]] Sound render(const Snapshot& snapshot, const std::string& track) const override {
        if (track != "mosaic") {
            return track == "source" ? corpus_->sound : target_->sound;
        }
        return snapshot.position() == 0 ? silence() : atTargetLevel(performance(snapshot)->samples, snapshot);
    }

    [[nodiscard]] std::vector<TrackStretch> sourceStretchesIn(const std::string& track) const override {
        const double hopSeconds = corpus_->framing.hopSeconds();
        std::vector<TrackStretch> stretches;
        for (Index file = 0; track == "source" && file < sources_.size(); ++file) {
            const Range frames = corpus_->framesOfFiles[file];
            stretches.push_back(
                {sources_[file].place,
                 {static_cast<double>(frames.begin) * hopSeconds, static_cast<double>(frames.end) * hopSeconds},
                 sources_[file].keptStretch().low});
        }
        return stretches;
    }

    [[nodiscard]] Sound renderParts(const Snapshot& snapshot, const std::vector<Index>& chosen) const override {
        std::vector<bool> heard(corpus_->fileNames.size());
        for (const Index file : chosen) {
            heard[file] = true;
        }
        return snapshot.position() == 0
                   ? silence()
                   : atTargetLevel(perform(&performance(snapshot)->log.picks, heard, snapshot.context()).samples,
                                   snapshot);
    }

    [[nodiscard]] std::map<std::string, SharedMatrix> matrices(const Snapshot& snapshot) const override {
        return {{"V", share<Matrix>(performance(snapshot)->log.features.head_cols(target_->magnitudes->n_cols))},
                {"W", corpus_->features},
                {"H", numberedPicksAt(snapshot)},
                {"H0", numberedPicksAt(snapshot.other(0))}};
    }

    [[nodiscard]] std::optional<Inspection> inspect(const Snapshot& snapshot, const Pick& pick) const override {
        if (pick.cell.column >= segments()) {
            return std::nullopt;
        }
        return snapshot.position() == 0 ? Inspection{.title = "Nothing is picked yet"}
                                        : explain(performance(snapshot)->log, pick.cell, snapshot.context());
    }

private:
    [[nodiscard]] Index segments() const {
        return divideRoundingUp(target_->magnitudes->n_cols, options_.corpus.segmentFrames);
    }
    [[nodiscard]] Sound silence() const {
        return {corpus_->framing.rateHz, Matrix(target_->sound.length(), corpus_->framing.channels)};
    }

    [[nodiscard]] Sound atTargetLevel(const Matrix& samples, const Snapshot& snapshot) const {
        return {corpus_->framing.rateHz, samples * matchingGain(performance(snapshot)->samples, target_->rms)};
    }

    /// Drives the live processor over the target, and takes its latency out.
    [[nodiscard]] Performance perform(const arma::umat* givenPicks, const std::vector<bool>& heard,
                                      Context& context) const {
        const Stft& stft = corpus_->framing.stft;
        const Index length = target_->sound.length();
        Vocoder vocoder(corpus_, options_,
                        stft.frames(length + stft.windowSamples()) + 2 * options_.corpus.segmentFrames);
        if (givenPicks != nullptr) {
            vocoder.replay(*givenPicks, heard);
        }
        Matrix input = mixToMono(target_->sound.samples);
        input *= static_cast<float>(Corpus::rms / std::max(rootMeanSquare(input), 1e-20));
        input.resize(length + vocoder.latencySamples() + stft.hopSamples(), 1);
        Matrix stereo(2, input.n_rows);
        const Index blockSamples = 64 * stft.hopSamples();
        for (Index first = 0; first < input.n_rows; first += blockSamples) {
            context.report("Matching", first, input.n_rows);
            const Index count = std::min(blockSamples, input.n_rows - first);
            vocoder.process({&input[first], count}, {stereo.colptr(first), 2 * count}, &context);
        }
        return {vocoder.log(),
                withoutSubsonics(
                    stereo.submat(0, vocoder.latencySamples(), arma::size(corpus_->framing.channels, length)).t(),
                    corpus_->framing.rateHz)};
    }

    [[nodiscard]] static std::shared_ptr<const Performance> performance(const Snapshot& snapshot) {
        return snapshot.other(1).state<Matched>().performance;
    }

    /// At the start every band has `nothingPicked`.
    [[nodiscard]] arma::umat picksAt(const Snapshot& snapshot) const {
        if (snapshot.position() == 0) {
            return {corpus_->bank.bands(), segments(), arma::fill::value(nothingPicked)};
        }
        return performance(snapshot)->log.picks.head_cols(segments());
    }

    /// As a matrix to export, which counts the segments from 1 so that 0 can mean none.
    [[nodiscard]] SharedMatrix numberedPicksAt(const Snapshot& snapshot) const {
        return share(arma::conv_to<Matrix>::from(picksAt(snapshot) + 1));
    }

    [[nodiscard]] Inspection explain(const Log& log, Cell cell, Context& context) const {
        const arma::uvec picks = log.picks.col(cell.column);
        const auto rowsOff = [&](Index pick) {
            return std::abs(static_cast<double>(rowOfPick(*corpus_, pick)) - static_cast<double>(cell.row));
        };
        const auto band = static_cast<Index>(std::ranges::min_element(picks, {}, rowsOff) - picks.begin());
        const Corpus::Segment segment = corpus_->segments[picks[band]];
        const Range frames{cell.column * options_.corpus.segmentFrames,
                           (cell.column + 1) * options_.corpus.segmentFrames};
        const Range filters = corpus_->bank.filtersOf(band);
        Dtw match(frames.size(), segment.frames.size());
        const float cost = match.compare({&log.features, frames}, {corpus_->features.get(), segment.frames}, filters);

        const Interval inInput = corpus_->framing.timeGrid().extentOf(frames);
        const Interval inSource = corpus_->framing.timeGrid().extentOf(segment.frames);
        const Interval hertz{corpus_->bank.centreOf(filters.begin) * corpus_->framing.rateHz / 2,
                             corpus_->bank.centreOf(filters.end + 1) * corpus_->framing.rateHz / 2};
        Inspection inspection{.title =
                                  join("Band ", band + 1, " at ", formatFixed(std::max(inInput.low, 0.0), 2), " s"),
                              .panels = matchPanels(match, context)};
        inspection.working = {join("Filters ", filters.begin + 1, " to ", filters.end, ", from ",
                                   formatFixed(hertz.low, 0), " to ", formatFixed(hertz.high, 0), " Hz."),
                              "D is the distance between a frame of the input and a frame of the segment. C sums it "
                              "along the cheapest path.",
                              join("C(", frames.size(), ", ", segment.frames.size(), ") = ", formatSignificant(cost),
                                   ", the least of ", corpus_->segments.size(), " segments.")};
        inspection.marks = {{"activations", {inInput, inSource}},
                            {"source", {hertz, inSource}},
                            {"target", {inInput, hertz}},
                            {"mosaic", {inInput, hertz}}};
        inspection.soundName = corpus_->isRest(picks[band])
                                   ? "A rest"
                                   : join("Segment ", picks[band] + 1, ", from ", corpus_->fileNames[segment.file]);
        if (!corpus_->isRest(picks[band])) {
            inspection.sound = [this, segment](const Snapshot& /*snapshot*/) {
                const Index hop = corpus_->framing.stft.hopSamples();
                const Matrix samples =
                    corpus_->sound.samples.rows((segment.frames.begin - 1) * hop, segment.frames.end * hop);
                return Sound{corpus_->framing.rateHz, samples / std::max(peakOf(samples), 1.0F)};
            };
        }
        return inspection;
    }

    Options options_;
    std::vector<LoadedFile> sources_;
    std::shared_ptr<const Corpus> corpus_;
    std::shared_ptr<const Spectrogram> target_;
    Steps steps_;
};

Settings withRate(Settings settings, const LoadedInputs& inputs) {
    settings.resolve("rate", inputs.at("target").front().recording->rateHz());
    return settings;
}

Demand estimate(const LoadedInputs& inputs, const Settings& given, Cache& cache) {
    const LoadedFile& target = inputs.at("target").front();
    const std::vector<LoadedFile>& sources = inputs.at("source");
    const Options options = optionsOf(withRate(given, inputs), sources);
    const Framing framing(options.corpus.format);
    const auto filters = static_cast<double>(options.corpus.filters);
    const double targetFrames = framing.framesOf(target.keptSeconds());
    const double sourceFrames =
        framing.framesOf(totalSeconds(sources)) + static_cast<double>(sources.size() * options.corpus.segmentFrames);
    const double newSourceFrames = holdsCorpus(sources, options.corpus, cache) ? 0 : sourceFrames;
    const double cellsPerFrame = 1.2 * static_cast<double>(framing.stft.bins()) + 3 * filters +
                                 3 * static_cast<double>(framing.hopSamples * framing.channels);
    return {join("Vocoding ", formatDuration(target.keptSeconds()), " with ", formatDuration(totalSeconds(sources)),
                 " of source"),
            sizeof(float) * cellsPerFrame * (newSourceFrames + 2 * targetFrames) -
                heldBytesOfAnalysis(target, framing, cache),
            14 * filters * sourceFrames * targetFrames,
            "Use a shorter target or source, a longer --hop or a lower --rate."};
}

SharedRun prepare(const LoadedInputs& inputs, const Settings& given, Cache& cache, Context& context) {
    const LoadedFile& target = inputs.at("target").front();
    const std::vector<LoadedFile>& sources = inputs.at("source");
    requireAudible(sources, "source");
    const Settings settings = withRate(given, inputs);
    const Options options = optionsOf(settings, sources);
    const Framing framing(options.corpus.format);
    context.plan(estimate(inputs, given, cache));
    return std::make_shared<const VocodeRun>(settings, options, sources,
                                             analyseCorpus(sources, options.corpus, cache, context),
                                             analyseSound(target, framing, cache, context));
}

} // namespace

RunFactory runFactory() {
    return RunFactory::of<VocodeRun>(prepare, estimate);
}

} // namespace tessera::vocode
