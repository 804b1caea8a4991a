#include "core/methods/mosaic/hits/Hits.h"

#include "core/methods/mosaic/ArrangedRun.h"
#include "core/methods/mosaic/hits/Explanation.h"
#include "core/methods/mosaic/hits/Headroom.h"
#include "core/methods/mosaic/hits/LiveHits.h"
#include "core/methods/mosaic/hits/Panels.h"
#include "core/methods/mosaic/hits/Playing.h"
#include "core/methods/mosaic/hits/Schedule.h"
#include "core/nmf/Diagonals.h"
#include "core/nmf/Divergence.h"

namespace tessera::mosaic {
namespace hits {
namespace {

class HitsRun : public ArrangedRun, public Factorisation, public Streaming {
public:
    HitsRun(Job job, std::vector<LoadedFile> sources, std::vector<std::string> sentences)
        : ArrangedRun(job.settings, std::move(sentences), job.material), job_(std::move(job)),
          sources_(std::move(sources)), steps_(schedule(job_)) {}

    [[nodiscard]] const Steps& steps() const override { return steps_; }

    [[nodiscard]] Matrix model(const Snapshot& snapshot) const override {
        return snapshot.state<Activations>().mix(columnsOf(*matching().templates), snapshot.context());
    }

    [[nodiscard]] Measures measure(const Snapshot& snapshot) const override {
        const auto activations = snapshot.state<Activations>();
        std::set<Index> leaders;
        for (const Cue& cue : matching().cues) {
            leaders.insert(activations.rowOf(activations.values().col(cue.frame).index_max(), cue.frame));
        }
        const Fit fit = measureFit(*matching().target, *snapshot.model(), snapshot.context());
        return {{rawCost, fit.cost},
                {matchedCost, fit.levelMatchedCost},
                {layersMeasure, measureSparsity(activations, snapshot.context()).polyphony},
                {varietyMeasure, static_cast<double>(leaders.size())}};
    }

    [[nodiscard]] View view(const Snapshot& snapshot, const Settings& options) const override {
        return viewOf(job_, snapshot, options);
    }

    [[nodiscard]] std::map<std::string, SharedMatrix> matrices(const Snapshot& snapshot) const override {
        requireMemory(2.0 * sizeof(float) * static_cast<double>(matching().voices.size() * matching().target->n_cols),
                      "Writing all of H", "Use a shorter target or a shorter --shortlist.");
        return {{"V", matching().target},
                {"W", matching().templates},
                {"H", snapshot.state<Activations>().whole()},
                {"H0", snapshot.other(0).state<Activations>().whole()}};
    }

    [[nodiscard]] std::optional<Inspection> inspect(const Snapshot& snapshot, const Pick& pick) const override {
        return explain(job_, snapshot, pick);
    }

    [[nodiscard]] std::map<SoundPlace, double> shares(const Snapshot& snapshot) const override {
        const auto activations = snapshot.state<Activations>();
        std::vector<double> energies(material().sources->size());
        for (const Cue& cue : matching().cues) {
            for (Index place = 0; place < activations.places(); ++place) {
                energies[matching().voices[activations.rowOf(place, cue.frame)].hit.file] +=
                    std::pow(activations.values()(place, cue.frame) * cue.level, 2);
            }
        }
        return sharesOf(energies);
    }

    [[nodiscard]] std::unique_ptr<LiveProcessor> live(const LiveSetup& setup, Context& context) const override {
        return std::make_unique<LiveHits>(job_, sources_, setup, context);
    }

protected:
    [[nodiscard]] Arrangement arrange(const Snapshot& snapshot) const override {
        return withHeadroom(arrangementOf(job_, snapshot.state<Activations>()), snapshot.context());
    }

private:
    [[nodiscard]] const Matching& matching() const { return *job_.matching; }

    Job job_;
    std::vector<LoadedFile> sources_;
    Steps steps_;
};

std::vector<std::string> remarksOn(const Job& job, const LoadedInputs& inputs) {
    std::vector<std::string> remarks = warnOfTargetAmongSources(inputs);
    const Interval kept = job.matching->keptSeconds;
    if (std::ranges::none_of(job.matching->cues,
                             [kept](const Cue& cue) { return cue.seconds >= kept.low && cue.seconds < kept.high; })) {
        remarks.push_back(join("The target ", inQuotes(job.material->target.name),
                               " has no strokes, so no hit is struck. For a sustained sound, use --preset studio."));
    }
    return remarks;
}

} // namespace
} // namespace hits

Parameter tailsParameter(std::function<bool(const Settings&)> matters) {
    return {.key = "tails",
            .label = "Tails",
            .help =
                "A damped hit dies away with the target, and fades when the next of its kind is struck. A whole one "
                "rings to its end.",
            .defaultValue = "damped",
            .choices = {{"damped", "Damped"}, {"whole", "Whole"}},
            .matters = std::move(matters)};
}

bool mattersToHits(const std::string& key, const Settings& settings) {
    static const std::set<std::string> read{"play",       "tails",    "repetition", "polyphony",
                                            "iterations", "settle",   "shortlist",  "pitch-range",
                                            "rate",       "channels", "seed"};
    return read.contains(key) || (key == "balance" && settings.isAutomatic("polyphony"));
}

Analysis hitsAnalysis() {
    return hits::strokeAnalysis();
}

SharedRun prepareHits(const LoadedInputs& inputs, const Settings& settings, Cache& cache, Context& context) {
    hits::Job job = hits::jobOf(inputs, settings, cache, context);
    const auto samples = static_cast<double>(job.material->lengthSamples() * job.material->channels);
    requireMemory(3 * sizeof(float) * samples, "The sound of this mosaic", "Use a shorter target or a lower --rate.");
    std::vector<std::string> remarks = hits::remarksOn(job, inputs);
    return std::make_shared<const hits::HitsRun>(std::move(job), inputs.at("source"), std::move(remarks));
}

} // namespace tessera::mosaic
