#include "core/methods/retile/RetileRun.h"

#include "core/base/Error.h"
#include "core/dsp/Condition.h"
#include "core/methods/RuleSteps.h"
#include "core/methods/Spectrogram.h"
#include "core/methods/UpdateSteps.h"
#include "core/methods/retile/Explanation.h"
#include "core/methods/retile/Panels.h"
#include "core/methods/retile/Panning.h"
#include "core/methods/retile/Synthesis.h"

namespace tessera::retile {
namespace {

/// Stage one's steps, and then the fit of its tiles to the target.
Steps bothStages(const Job& job) {
    const std::string stage = "Mosaic";
    const Shape shape = job.fit.shape();
    const auto start = [&job, shape](const State& known, Context& context) {
        const Matrix tiles = job.tiles->centred(job.tiles->learned(known.as<Factors>(), context), shape.shifts);
        return Factors{share(mergeNearCopies(tiles, shape.lags, job.options.mergeAboveCosine, context)),
                       share(randomMatrix(job.tiles->count() * shape.shifts, {0, job.frames()},
                                          job.options.learning.seed, context))};
    };
    const Caption caption{"Start", "Fitting the target", R"(V ≈ U = \sum_{τ}\sum_{φ}W_{τ}^{↓φ}H_{φ}^{→τ})",
                          "Now the tiles W stay fixed and V is the target. H says when each tile plays and at what "
                          "transposition φ, and starts as noise.",
                          inkColour};
    Steps steps = job.tiles->steps();
    steps.push_back({.stage = stage, .iteration = 1, .caption = caption, .apply = start, .needsNoState = true});
    for (Index iteration = 2; iteration <= job.options.iterations; ++iteration) {
        for (const RuleStep& rule :
             separateRules(job.rulesOf(iteration), job.tiles->count() * shape.shifts, " (1 − (ℓ+1) / L)")) {
            steps.push_back({stage, iteration, rule.caption, applying(rule.constraints)});
        }
        steps.push_back({stage, iteration, activationUpdateCaption(job.fit),
                         ruleOn<Factors>([&job](const Factors& state, Context& context) {
                             return job.fit.withActivationsUpdated(state, context);
                         })});
    }
    return steps;
}

class RetileRun : public Run, public Factorisation, public Audible, public MadeOfParts {
public:
    RetileRun(Settings resolved, Job job, std::vector<std::string> remarks)
        : Run(std::move(resolved), std::move(remarks)), job_(std::move(job)), steps_(bothStages(job_)) {}

    [[nodiscard]] const Steps& steps() const override { return steps_; }
    [[nodiscard]] std::vector<Track> tracks() const override { return mosaicTracks(); }

    [[nodiscard]] std::vector<Part> parts() const override {
        std::vector<Part> all;
        for (Index tile = 0; tile < job_.tiles->count(); ++tile) {
            const Index source = tile / job_.tiles->perSource();
            all.push_back({{job_.sourcePlaces[source], join("tile ", tile % job_.tiles->perSource() + 1)},
                           join("tile ", tile + 1, " of ", job_.tiles->sources()[source]->name),
                           colourOfComponent(tile)});
        }
        return all;
    }

    [[nodiscard]] Matrix model(const Snapshot& snapshot) const override {
        if (!job_.isLearning(snapshot)) {
            return convolve(snapshot.state<Factors>(), job_.fit.shape(), snapshot.context());
        }
        const Tiles& tiles = *job_.tiles;
        Matrix all(job_.grid.bins, tiles.raster()->values().n_cols + tiles.shape().lags - 1);
        for (Index source = 0; source < tiles.sources().size(); ++source) {
            const Matrix own =
                convolve(tiles.partOf(snapshot.state<Factors>(), source), tiles.shape(), snapshot.context());
            all.submat(0, tiles.framesOf(source).begin, arma::size(own)) += own;
        }
        return all;
    }

    [[nodiscard]] Measures measure(const Snapshot& snapshot) const override {
        const Fit fit = measureFit((job_.isLearning(snapshot) ? job_.tiles->raster() : job_.targetRaster)->values(),
                                   *snapshot.model(), snapshot.context());
        return {{rawCost, fit.cost}, {matchedCost, fit.levelMatchedCost}};
    }

    [[nodiscard]] View view(const Snapshot& snapshot, const Settings& options) const override {
        return viewOf(job_, snapshot, options);
    }

    [[nodiscard]] Sound render(const Snapshot& snapshot, const std::string& track) const override {
        if (track == "target") {
            return job_.target->sound;
        }
        if (track == "source") {
            return sourcesInTurn();
        }
        if (job_.isLearning(snapshot)) {
            return tilesInTurn(snapshot);
        }
        const Sound& target = job_.target->sound;
        const double rms = rootMeanSquare(target.samples);
        Sound mosaic = synthesise(job_, *snapshot.model(), target.length(), rms, snapshot.context());
        if (std::ranges::any_of(job_.leftShares, [](const SharedMatrix& shares) { return shares != nullptr; })) {
            pan(job_, mosaic, panningOfModel(job_, snapshot), snapshot.context());
            mosaic.samples *= matchingGain(mosaic.samples, rms);
        }
        return mosaic;
    }

    [[nodiscard]] Sound renderParts(const Snapshot& snapshot, const std::vector<Index>& chosen) const override {
        const SharedSound whole = snapshot.result();
        if (job_.isLearning(snapshot)) {
            Sound part{whole->rateHz, Matrix(arma::size(whole->samples))};
            for (const Index tile : chosen) {
                part.samples.rows(slotOf(tile)) = whole->samples.rows(slotOf(tile));
            }
            return part;
        }
        const Shape shape = job_.fit.shape();
        const float floor = 1e-9F * snapshot.model()->max() + 1e-30F;
        Matrix own(arma::size(*snapshot.model()));
        for (const Index tile : chosen) {
            own += convolve(shape.component(snapshot.state<Factors>(), tile), shape, snapshot.context()) + floor;
        }
        const auto count = static_cast<float>(job_.tiles->count());
        return cutOut(job_, *whole, own / (*snapshot.model() + count * floor),
                      static_cast<double>(chosen.size()) / count, snapshot.context());
    }

    [[nodiscard]] std::map<std::string, SharedMatrix> matrices(const Snapshot& snapshot) const override {
        const auto state = snapshot.state<Factors>();
        const bool learning = job_.isLearning(snapshot);
        return {{"V", learning ? share(job_.tiles->raster()->values()) : job_.target->magnitudes},
                {"W", state.templates},
                {"H", state.activations},
                {"H0", steps_[learning ? 0 : job_.tiles->steps().size()]
                           .apply({}, snapshot.context())
                           .as<Factors>()
                           .activations}};
    }

    [[nodiscard]] std::optional<Inspection> inspect(const Snapshot& snapshot, const Pick& pick) const override {
        return explain(job_, snapshot, pick);
    }

private:
    [[nodiscard]] Sound sourcesInTurn() const {
        Sound all{job_.grid.rateHz, Matrix(job_.tiles->raster()->values().n_cols * job_.grid.hopSamples, 1)};
        for (Index source = 0; source < job_.tiles->sources().size(); ++source) {
            const Matrix& samples = job_.tiles->sources()[source]->sound.samples;
            all.samples.submat(job_.tiles->framesOf(source).begin * job_.grid.hopSamples, 0, arma::size(samples)) =
                samples;
        }
        return all;
    }

    [[nodiscard]] arma::span slotOf(Index tile) const {
        const Index samples = (job_.tiles->shape().lags + 8) * job_.grid.hopSamples;
        return arma::span(tile * samples, (tile + 1) * samples - 1);
    }

    /// While the tiles are learned there is no mosaic yet, so they are heard one after the other.
    [[nodiscard]] Sound tilesInTurn(const Snapshot& snapshot) const {
        Sound all{job_.grid.rateHz};
        for (Index tile = 0; tile < job_.tiles->count(); ++tile) {
            const Matrix samples = soundOfTile(job_, snapshot, tile).samples;
            all.samples.resize(slotOf(job_.tiles->count()).a, samples.n_cols);
            all.samples.submat(slotOf(tile).a, 0, arma::size(samples)) = samples;
        }
        return all;
    }

    Job job_;
    Steps steps_;
};

/// The complex transform of the target, H with its terms in both stages, and the packed tiles.
Demand estimate(const LoadedInputs& inputs, const Settings& given, Cache& cache) {
    const LoadedFile& target = inputs.at("target").front();
    const std::vector<LoadedFile>& sources = inputs.at("source");
    Settings settings = given;
    settings.resolve("rate", target.recording->rateHz());
    const Options options = optionsOf(settings, sources);
    const CqtGrid& grid = options.learning.grid;
    const double targetSeconds = target.keptSeconds();
    // Tiles that are in the cache need neither their sources analysed nor any learning.
    const bool learned = cache.find<Tiles>(std::pair(identitiesOf(sources), options.learning)) != nullptr;
    const double sourceSeconds = learned ? 0 : totalSeconds(sources);
    double heldBytes = heldBytesOfAnalysis(target, grid, cache);
    for (const LoadedFile& file : sources) {
        heldBytes += learned ? 0 : heldBytesOfAnalysis(file, grid, cache);
    }
    const double framesPerSecond = 1 / timeGridOf(grid).step;
    const auto lags = static_cast<double>(options.learning.tileFrames);
    const auto tiles = static_cast<double>(options.learning.tilesPerSource);
    const double learning = tiles * static_cast<double>(options.learning.shifts);
    const double fitting = tiles * static_cast<double>(sources.size() * options.shifts);
    const auto bins = static_cast<double>(grid.bins);
    const double perFrame = (learning * sourceSeconds + fitting * targetSeconds) * (8 + lags / 36) +
                            bins * (sourceSeconds + targetSeconds) * (4 + lags * tiles / 100);
    const double cells = 3.6 * grid.cellsPerSecond() * (targetSeconds + 2) + perFrame * framesPerSecond +
                         3 * std::max(learning, fitting) * lags * (bins + 36) +
                         (options.pans ? 10 : 6) * grid.rateHz * (targetSeconds + sourceSeconds);
    const double products = 8 * learning * sourceSeconds * static_cast<double>(options.learning.iterations) +
                            4 * fitting * targetSeconds * static_cast<double>(options.iterations);
    return {
        join("Retiling ", formatDuration(targetSeconds), " from ", formatDuration(totalSeconds(sources)), " of source"),
        sizeof(float) * cells - heldBytes,
        products * bins * lags * framesPerSecond +
            1500 * grid.cellsPerSecond() * targetSeconds * static_cast<double>(options.phaseIterations),
        "Use a shorter target, fewer sources or --tiles, a smaller --pitch-range or a lower --highest."};
}

SharedRun prepare(const LoadedInputs& inputs, const Settings& given, Cache& cache, Context& context) {
    const LoadedFile& target = inputs.at("target").front();
    requireAudible(inputs.at("source"), "source");
    Settings settings = given;
    settings.resolve("rate", target.sound->rateHz);
    const Options options = optionsOf(settings, inputs.at("source"));
    const CqtGrid& grid = options.learning.grid;
    context.plan(estimate(inputs, given, cache));

    std::vector<std::shared_ptr<const Analysed>> sources;
    std::vector<SoundPlace> places;
    std::vector<SharedMatrix> leftShares;
    std::vector<std::string> remarks;
    for (const LoadedFile& file : inputs.at("source")) {
        context.report("Analysing the sources", sources.size(), inputs.at("source").size());
        if (isSilent(*file.sound)) {
            remarks.push_back(join(inQuotes(file.name), " is silent, so it gives no tiles."));
            continue;
        }
        sources.push_back(analyse(file, grid, cache, context));
        places.push_back(file.place);
        leftShares.push_back(options.pans ? analyseLeftShares(file, grid, cache, context) : nullptr);
    }
    const auto tiles = cache.get(std::pair(identitiesOf(inputs.at("source")), options.learning),
                                 [&] { return std::make_shared<const Tiles>(sources, options.learning, context); });
    const auto analysed = analyse(target, grid, cache, context);
    const Shape shape{tiles->shape().lags, options.shifts};
    return std::make_shared<const RetileRun>(settings,
                                             Job{options, grid, analysed, share(Raster(analysed->magnitudes, context)),
                                                 nameAll(inputs.at("source")), places, tiles,
                                                 Deconvolution(analysed->magnitudes, shape), leftShares},
                                             remarks);
}

} // namespace

RunFactory runFactory() {
    return RunFactory::of<RetileRun>(prepare, estimate);
}

} // namespace tessera::retile
