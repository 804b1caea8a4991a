#include "core/methods/mosaic/live/LiveRun.h"

#include "core/base/Sound.h"
#include "core/methods/mosaic/grains/ListedRun.h"
#include "core/methods/mosaic/grains/Panels.h"
#include "core/methods/mosaic/live/LiveMosaic.h"
#include "core/methods/mosaic/live/Performance.h"

namespace tessera::mosaic::live {
namespace {

/// One pass makes all its states. A position shows every frame as it stood after that step of its own solving.
class LiveRun : public grains::ListedRun, public Streaming {
public:
    LiveRun(const std::shared_ptr<const Job>& job, std::vector<std::string> sentences)
        : ListedRun(job->settings, std::move(sentences), {job, &job->problem.material()}), job_(job) {
        for (const Step& step : job->outline) {
            Caption caption = step.caption;
            // The inspector writes these two out as the paper has them, looking both ways.
            if (caption.operation == Operation::Continuity || caption.operation == Operation::Repetition) {
                caption.operation = Operation::Other;
            }
            const auto recall = [this, position = steps_.size()](const State& /*before*/, Context& context) {
                return performance(context).stateAt(position);
            };
            steps_.push_back({.iteration = step.iteration, .caption = caption, .apply = recall, .needsNoState = true});
        }
    }

    [[nodiscard]] const Steps& steps() const override { return steps_; }

    [[nodiscard]] View view(const Snapshot& snapshot, const Settings& options) const override {
        const ViewChoices choices(options, snapshot);
        return laidOut(grains::panelsOf(problemOf(snapshot), snapshot, choices), snapshot, choices);
    }

    [[nodiscard]] Sound render(const Snapshot& snapshot, const std::string& track) const override {
        return track == resultTrack().id ? Sound{material().rateHz, rendition(snapshot)->samples}
                                         : ListedRun::render(snapshot, track);
    }

    [[nodiscard]] Sound renderParts(const Snapshot& snapshot, const std::vector<Index>& chosen) const override {
        return {material().rateHz,
                performance(snapshot.context()).partsOf(*rendition(snapshot), chosen, snapshot.context())};
    }

    [[nodiscard]] std::map<SoundPlace, double> shares(const Snapshot& snapshot) const override {
        return sharesOf(performance(snapshot.context()).energiesAt(snapshot.position()));
    }

    /// Its grains can be listed, but an arrangement's filter looks ahead, and so cannot give its sound.
    [[nodiscard]] SharedArrangement arrangement(const Snapshot& /*snapshot*/) const override { return nullptr; }

    [[nodiscard]] std::unique_ptr<LiveProcessor> live(const LiveSetup& setup, Context& context) const override {
        auto mosaic = std::make_unique<LiveMosaic>(job_, setup, context);
        mosaic->prefetcher().workInBackground();
        return mosaic;
    }

private:
    [[nodiscard]] const Performance& performance(Context& context) const {
        return *performance_.get([&] { return Performance(job_, context); });
    }

    [[nodiscard]] std::shared_ptr<const Rendition> rendition(const Snapshot& snapshot) const {
        return snapshot.memo("rendition", [&] {
            return performance(snapshot.context()).renditionAt(snapshot.position(), snapshot.context());
        });
    }

    [[nodiscard]] const Problem& problemOf(const Snapshot& snapshot) const override {
        return performance(snapshot.context()).problem();
    }

    [[nodiscard]] Arrangement arrange(const Snapshot& snapshot) const override {
        return grains::traced(problemOf(snapshot), snapshot.state<grains::Listed>(), snapshot.context());
    }

    std::shared_ptr<const Job> job_;
    Steps steps_;
    Once<Performance> performance_;
};

/// The input, its levels and three copies of the sound, and a rough search of all sources in each frame.
Demand demandOfPass(const Job& job) {
    const Material& material = job.problem.material();
    const double targetSeconds = material.targetSeconds.length();
    const double sourceSeconds = material.sourceStartSeconds.back();
    const double samples = targetSeconds * material.rateHz;
    const double segments = sourceSeconds / job.problem.hopSeconds() / grains::Spectra::framesPerSegment;
    const double shifts = 2 * job.problem.options().search.rangeSemitones + 1;
    return {
        join("A live mosaic of ", formatDuration(targetSeconds), " from ", formatDuration(sourceSeconds), " of source"),
        sizeof(float) * samples * static_cast<double>(3 + 3 * material.channels),
        targetSeconds / job.problem.hopSeconds() * 2 * segments * shifts * bandSemitones + 40000 * samples,
        "Use a shorter target or a lower --rate."};
}

} // namespace

bool reads(const std::string& key) {
    static const std::set<std::string> ignored{"window",        "hop",         "dynamics",  "griffin-lim",
                                               "pitch-classes", "pitch-shift", "normalise", "rank-by"};
    return !ignored.contains(key);
}

Analysis analysisFor(const Settings& given) {
    return grains::Spectra::analysisOf(layoutOf(given));
}

SharedRun prepare(const LoadedInputs& inputs, const Settings& given, Cache& cache, Context& context) {
    const auto job = share(jobOf(inputs, given, cache, context));
    context.plan(demandOfPass(*job));
    std::vector<std::string> remarks = warnOfTargetAmongSources(inputs);
    remarks.insert(remarks.end(), job->remarks.begin(), job->remarks.end());
    return std::make_shared<const LiveRun>(job, std::move(remarks));
}

} // namespace tessera::mosaic::live
