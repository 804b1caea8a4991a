#include "core/methods/mosaic/MosaicRun.h"

#include "core/methods/CommonParameters.h"
#include "core/methods/mosaic/Explanation.h"
#include "core/methods/mosaic/Picture.h"
#include "core/methods/mosaic/Synthesis.h"
#include "core/nmf/Divergence.h"

namespace tessera::mosaic {
namespace {

class MosaicRun : public Run {
public:
    explicit MosaicRun(Job job)
        : job_(std::move(job)), schedule_(job_), steps_(schedule_.steps({0, job_.targetFrames()})) {}

    [[nodiscard]] const Settings& settings() const override { return job_.settings; }
    [[nodiscard]] const Steps& steps() const override { return steps_; }

    [[nodiscard]] std::vector<Track> tracks() const override { return mosaicTracks(); }

    [[nodiscard]] Matrix model(const Moment& moment) const override {
        return job_.source->dictionary->model(*moment.state().activations, moment.context());
    }

    [[nodiscard]] Measures measure(const Moment& moment) const override {
        const Fit fit = measureFit(*job_.target->magnitudes, *moment.model(), moment.context());
        const Sparsity sparsity = measureSparsity(*moment.state().activations, moment.context());
        return {{rawCost, fit.cost},
                {matchedCost, fit.levelMatchedCost},
                {diagonalMeasure, sparsity.diagonalFrames},
                {polyphonyMeasure, sparsity.polyphony}};
    }

    [[nodiscard]] View view(const Moment& moment, const Settings& options) const override {
        return picture(job_, moment, options);
    }

    [[nodiscard]] Sound render(const Moment& moment, const std::string& track) const override {
        if (track == "mosaic") {
            return synthesise(job_, *moment.state().activations, 0, moment.context());
        }
        return track == "source" ? job_.source->sound(job_.framing) : job_.target->sound;
    }

    [[nodiscard]] std::map<std::string, SharedMatrix> matrices(const Moment& moment) const override {
        const Factors state = moment.state();
        return {{"V", job_.target->magnitudes},
                {"W", state.templates},
                {"H", state.activations},
                {"H0", steps_.front().apply({}, moment.context()).activations}};
    }

    [[nodiscard]] std::optional<Inspection> inspect(const Moment& moment, const Pick& pick) const override {
        if (pick.cell.row >= job_.sourceFrames() || pick.cell.column >= job_.targetFrames()) {
            return std::nullopt;
        }
        return explain(job_, schedule_, moment, pick.cell);
    }

    [[nodiscard]] std::optional<Sound> preview(Index position, Interval seconds, Context& context) const override {
        // The rules look this far to the sides in one iteration. What lies further off barely reaches the loop.
        const Index margin = 3 * (schedule_.rules().repetitionFrames + schedule_.rules().continuityFrames) + 2;
        const Range all{0, job_.targetFrames()};
        const Range frames = job_.framing.timeGrid().cellsIn(seconds, all.end).widened(margin, all);
        if (2 * frames.size() > all.size()) {
            return std::nullopt;
        }
        const Steps steps = schedule_.steps(frames);
        const Sound part =
            synthesise(job_, *History(steps, 0).seek(position, context).activations, frames.begin, context);
        Sound whole{part.rateHz, Matrix(job_.target->sound.length(), part.channels())};
        whole.samples.submat(frames.begin * job_.framing.stft.hopSamples(), 0, arma::size(part.samples)) = part.samples;
        return whole;
    }

private:
    Job job_;
    Schedule schedule_;
    Steps steps_;
};

/// The analyses, two states, and the sound in the making.
double estimateBytes(const Framing& framing, double targetSeconds, double sourceSeconds) {
    const double targetFrames = framing.framesOf(targetSeconds);
    const double sourceFrames = framing.framesOf(sourceSeconds);
    const auto bins = static_cast<double>(framing.stft.bins());
    const double samples = (targetSeconds + sourceSeconds) * framing.rateHz * static_cast<double>(framing.channels);
    return sizeof(float) *
           (2.2 * targetFrames * sourceFrames + 6 * bins * sourceFrames + 8 * bins * targetFrames + 3 * samples);
}

} // namespace

SharedRun prepare(const LoadedInputs& inputs, const Settings& given, Cache& cache, Context& context) {
    const LoadedFile& target = inputs.at("target").front();
    const std::vector<LoadedFile>& sources = inputs.at("source");
    requireAudible(sources, "source");

    Settings settings = given;
    settings.resolve("rate", target.sound->rateHz);
    Job job{settings, Framing(settings, static_cast<int>(settings.count("rate")), channelCount(settings, sources))};
    const double sourceSeconds = transposedSeconds(sources, settings);
    requireMemory(estimateBytes(job.framing, target.sound->seconds(), sourceSeconds),
                  join("A mosaic of ", formatDuration(target.sound->seconds()), " from ", formatDuration(sourceSeconds),
                       " of source"),
                  "Use a shorter target or source, a smaller --pitch-range, a longer --hop or a lower --rate.");
    job.target = analyseSound(target, job.framing, cache, context);
    job.source = analyseSource(sources, job.framing, settings, cache, context);
    return std::make_shared<const MosaicRun>(std::move(job));
}

} // namespace tessera::mosaic
