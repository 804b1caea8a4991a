#include "core/methods/mosaic/FramesRun.h"

#include "core/methods/CommonParameters.h"
#include "core/methods/UpdateSteps.h"
#include "core/methods/mosaic/Automatic.h"
#include "core/methods/mosaic/Explanation.h"
#include "core/methods/mosaic/Grains.h"
#include "core/methods/mosaic/Material.h"
#include "core/methods/mosaic/PaintedFrames.h"
#include "core/methods/mosaic/Panels.h"
#include "core/methods/mosaic/Schedule.h"
#include "core/nmf/Diagonals.h"
#include "core/nmf/Divergence.h"

namespace tessera::mosaic {
namespace {

class FramesRun : public Run, public Factorisation, public Audible, public MadeOfParts, public MadeOfGrains {
public:
    FramesRun(Settings resolved, std::vector<std::string> remarks, Job job, std::unique_ptr<Solver> solver)
        : Run(std::move(resolved), std::move(remarks)), job_(std::move(job)), solver_(std::move(solver)),
          steps_(withPaintSteps(schedule(job_.options.schedule, arithmeticOf(*solver_)), job_, 0)) {}

    [[nodiscard]] const Steps& steps() const override { return steps_; }
    [[nodiscard]] std::vector<Track> tracks() const override { return mosaicTracks(); }

    [[nodiscard]] std::vector<Part> parts() const override { return partsOfFiles(job_.files); }

    [[nodiscard]] Matrix model(const Snapshot& snapshot) const override {
        return solver_->model(snapshot.state<Activations>(), snapshot.context());
    }

    [[nodiscard]] Measures measure(const Snapshot& snapshot) const override {
        const Fit fit = measureFit(*solver_->target(), *snapshot.model(), snapshot.context());
        return measuresOf(fit, measureSparsity(snapshot.state<Activations>(), snapshot.context()));
    }

    [[nodiscard]] View view(const Snapshot& snapshot, const Settings& options) const override {
        return viewOf(job_, *solver_, snapshot, ViewChoices(options, snapshot));
    }

    [[nodiscard]] Sound render(const Snapshot& snapshot, const std::string& track) const override {
        if (track == "mosaic") {
            return rendition(snapshot)->sound;
        }
        return track == "source" ? job_.source->sound(job_.framing) : job_.target->sound;
    }

    [[nodiscard]] std::vector<TrackStretch> sourceStretchesIn(const std::string& track) const override {
        const double hopSeconds = job_.framing.hopSeconds();
        std::vector<TrackStretch> stretches;
        for (Index number = 0; track == "source" && number < job_.source->pieces.size(); ++number) {
            const Piece& piece = job_.source->pieces[number];
            const LoadedFile& file = job_.files[piece.file];
            const Range rows = job_.source->rowsOfPieces[number];
            stretches.push_back(
                {file.place,
                 {static_cast<double>(rows.begin) * hopSeconds, static_cast<double>(rows.end) * hopSeconds},
                 file.keptStretch().low,
                 piece.speed});
        }
        return stretches;
    }

    [[nodiscard]] Sound renderParts(const Snapshot& snapshot, const std::vector<Index>& chosen) const override {
        return partOf(job_, *rendition(snapshot), chosen, snapshot.context());
    }

    [[nodiscard]] std::vector<ListedGrain> grains(const Snapshot& snapshot) const override {
        return grainsOf(job_, *rendition(snapshot));
    }

    [[nodiscard]] std::map<SoundPlace, double> shares(const Snapshot& snapshot) const override {
        return job_.files.size() == 1 ? std::map<SoundPlace, double>()
                                      : sharesOf(job_, playedAmplitudes(job_, *solver_, snapshot.state<Activations>()));
    }

    [[nodiscard]] std::map<std::string, SharedMatrix> matrices(const Snapshot& snapshot) const override {
        requireMemory(2.0 * sizeof(float) * static_cast<double>(job_.sourceFrames() * job_.targetFrames()),
                      "Writing all of H", "Use a shorter target or source.");
        return {{"V", solver_->target()},
                {"W", solver_->templates()},
                {"H", snapshot.state<Activations>().whole()},
                {"H0", solver_->start(snapshot.context()).whole()}};
    }

    [[nodiscard]] SharedMatrix fitted(const Snapshot& /*snapshot*/) const override { return solver_->target(); }

    [[nodiscard]] std::optional<Inspection> inspect(const Snapshot& snapshot, const Pick& pick) const override {
        return explain(job_, *solver_, snapshot, pick);
    }

    [[nodiscard]] SharedSound preview(Index position, Interval seconds, Context& context) const override {
        // The rules look this far to the sides in one iteration. What lies further off barely reaches the loop.
        const Index margin = 3 * (solver_->rules().repetitionFrames + solver_->rules().continuityFrames) + 2;
        const Range frames = job_.framing.timeGrid().cellsIn(seconds, job_.targetFrames()).widened(margin, allFrames());
        if (2 * frames.size() > job_.targetFrames()) {
            return nullptr;
        }
        const std::unique_ptr<Solver> narrowed = solver_->narrowedTo(frames);
        const Steps steps =
            withPaintSteps(schedule(job_.options.schedule, arithmeticOf(*narrowed)), job_, frames.begin);
        const Sound part = synthesise(job_, *narrowed, History(steps, 0).seek(position, context).as<Activations>(),
                                      frames.begin, context)
                               .sound;
        Sound whole{part.rateHz, Matrix(job_.target->sound.length(), part.channels())};
        whole.samples.submat(frames.begin * job_.framing.stft.hopSamples(), 0, arma::size(part.samples)) = part.samples;
        return share(std::move(whole));
    }

private:
    [[nodiscard]] Range allFrames() const { return {0, job_.targetFrames()}; }

    [[nodiscard]] std::shared_ptr<const Rendition> rendition(const Snapshot& snapshot) const {
        return snapshot.memo("rendition", [&] {
            return share(synthesise(job_, *solver_, snapshot.state<Activations>(), 0, snapshot.context()));
        });
    }

    Job job_;
    std::unique_ptr<Solver> solver_;
    Steps steps_;
};

/// The analyses that are not held already, two states, and the sound in the making.
Demand demandOf(const Options& options, const Framing& framing, double targetSeconds, double sourceSeconds, Held held) {
    const double targetFrames = framing.framesOf(targetSeconds);
    const double sourceFrames = framing.framesOf(sourceSeconds);
    const bool dense = !options.shortlistFrames;
    const double rows = dense ? sourceFrames : std::min(sourceFrames, static_cast<double>(*options.shortlistFrames));
    const auto bins = static_cast<double>(options.source.matchedBins);
    const double samples = (5 * targetSeconds + 2.2 * sourceSeconds * (1 - held.shareOfPieces)) * framing.rateHz *
                           static_cast<double>(framing.channels);
    const double cells = (dense ? 2.2 : 8) * targetFrames * rows +
                         (held.analysis ? 0 : (dense ? 5 * bins : 3 * bins + 400) * sourceFrames) +
                         static_cast<double>(framing.stft.bins() * (6 + 3 * framing.channels)) * targetFrames;
    // Two products an iteration, of which the last third are sparse.
    const double products = bins * targetFrames *
                            (dense ? 3 * rows * static_cast<double>(options.schedule.lastIteration) : 3 * sourceFrames);
    return {join("A mosaic of ", formatDuration(targetSeconds), " from ", formatDuration(sourceSeconds), " of source"),
            sizeof(float) * (cells + samples), products + 500 * samples,
            join("Use ", dense ? "--preset studio, " : "",
                 "a shorter target or source, a smaller --pitch-range, a longer --hop or a lower --rate.")};
}

} // namespace

Demand estimateFrames(const LoadedInputs& inputs, const Settings& given, Cache& cache) {
    const std::vector<LoadedFile>& sources = inputs.at("source");
    const Options options = optionsOf(resolved(given, inputs), sources);
    return demandOf(options, Framing(options.source.format), inputs.at("target").front().keptSeconds(),
                    transposedSeconds(sources, options.source), heldOf(sources, options.source, cache));
}

SharedRun prepareFrames(const LoadedInputs& inputs, const Settings& given, Cache& cache, Context& context) {
    const LoadedFile& target = inputs.at("target").front();
    const std::vector<LoadedFile>& sources = inputs.at("source");
    requireAudible(sources, "source");
    const Settings settings = resolved(given, inputs);
    checkWindowAndHop(settings);
    const Options options = optionsOf(settings, sources);
    Job job{options, Framing(options.source.format)};
    context.plan(estimateFrames(inputs, settings, cache));

    job.target = analyseSound(target, job.framing, cache, context);
    job.source = analyseSource(sources, options.source, cache, context);
    job.targetStartSeconds = static_cast<double>(target.kept().begin) / target.recording->rateHz();
    job.files = sources;
    for (LoadedFile& file : job.files) {
        file.sound.reset();
    }
    std::unique_ptr<Solver> solver =
        (options.shortlistFrames ? makeShortlistSolver : makeDenseSolver)(job, cache, context);
    return std::make_shared<const FramesRun>(settings, warnOfTargetAmongSources(inputs), std::move(job),
                                             std::move(solver));
}

} // namespace tessera::mosaic
