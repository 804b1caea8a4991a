#include "core/methods/mosaic/KeptRun.h"

#include "core/base/Memory.h"
#include "core/methods/Spectrogram.h"
#include "core/methods/UpdateSteps.h"
#include "core/methods/mosaic/ArrangedRun.h"

namespace tessera::mosaic {
namespace {

/// Plays grains that were kept. It has one step and nothing to solve.
class KeptRun : public ArrangedRun {
public:
    KeptRun(Settings settings, std::vector<std::string> remarks, const std::shared_ptr<const Material>& sounds,
            Arrangement kept)
        : ArrangedRun(std::move(settings), std::move(remarks), sounds) {
        kept.sounds = sounds->sources;
        kept_ = share(std::move(kept));
    }

    [[nodiscard]] const Steps& steps() const override { return steps_; }
    [[nodiscard]] Measures measure(const Snapshot& /*snapshot*/) const override {
        return {{rawCost, 0}, {matchedCost, 0}};
    }

    /// Each grain as the diagonal that it plays.
    [[nodiscard]] View view(const Snapshot& /*snapshot*/, const Settings& /*options*/) const override {
        Panel panel{.id = "grains",
                    .title = "Kept grains",
                    .x = {"Target", "s", {0, material().targetSeconds.length()}, Scale::Linear, targetTime},
                    .y = {"Source", "s", {0, material().sourceStartSeconds.back()}, Scale::Linear, sourceTime}};
        for (const Grain& grain : kept_->grains) {
            const double start = material().sourceStartSeconds[grain.sound] + grain.sourceSeconds;
            panel.marks.push_back({Interval{grain.targetSeconds, grain.targetSeconds + grain.seconds()},
                                   Interval{start, start + grain.seconds() * semitonesToRatio(grain.semitones)},
                                   Mark::Shape::Line, colourOfComponent(grain.sound)});
        }
        return {panel};
    }

    [[nodiscard]] SharedArrangement arrangement(const Snapshot& /*snapshot*/) const override { return kept_; }

protected:
    [[nodiscard]] Arrangement arrange(const Snapshot& /*snapshot*/) const override { return *kept_; }

private:
    SharedArrangement kept_;
    Steps steps_{{.caption = {"Kept", "Kept grains", "", "The grains play as they were kept.", inkColour},
                  .apply = [](const State& nothing, Context& /*context*/) { return nothing; }}};
};

/// Shows how the solver works on the recipe's settings, and ends on the sound of the kept grains.
class SteppedKeptRun : public KeptRun, public Factorisation {
public:
    SteppedKeptRun(const std::shared_ptr<const Material>& sounds, Arrangement kept, SharedRun solver)
        : KeptRun(solver->settings(), solver->remarks(), sounds, std::move(kept)), solver_(std::move(solver)) {}

    [[nodiscard]] const Steps& steps() const override { return solver_->steps(); }
    [[nodiscard]] Measures measure(const Snapshot& snapshot) const override { return solver_->measure(snapshot); }
    [[nodiscard]] View view(const Snapshot& snapshot, const Settings& options) const override {
        return solver_->view(snapshot, options);
    }

    [[nodiscard]] Matrix model(const Snapshot& snapshot) const override { return factors().model(snapshot); }
    [[nodiscard]] std::map<std::string, SharedMatrix> matrices(const Snapshot& snapshot) const override {
        return factors().matrices(snapshot);
    }
    [[nodiscard]] SharedMatrix fitted(const Snapshot& snapshot) const override { return factors().fitted(snapshot); }
    [[nodiscard]] std::optional<Inspection> inspect(const Snapshot& snapshot, const Pick& pick) const override {
        return factors().inspect(snapshot, pick);
    }
    [[nodiscard]] std::map<SoundPlace, double> shares(const Snapshot& snapshot) const override {
        return solver_->as<MadeOfParts>().shares(snapshot);
    }

    /// The solver's sounds are the first of this run's, so the numbers of the parts agree.
    [[nodiscard]] SharedArrangement arrangement(const Snapshot& snapshot) const override {
        if (snapshot.position() == lastPosition()) {
            return KeptRun::arrangement(snapshot);
        }
        Arrangement solved = *solver_->as<MadeOfGrains>().arrangement(snapshot);
        solved.sounds = material().sources;
        return share(std::move(solved));
    }

protected:
    [[nodiscard]] const Run& solverRun() const { return *solver_; }

private:
    [[nodiscard]] const Factorisation& factors() const { return solver_->as<Factorisation>(); }

    SharedRun solver_;
};

/// Live input goes to the solver, since the kept grains belong to the target.
class StreamingKeptRun : public SteppedKeptRun, public Streaming {
public:
    using SteppedKeptRun::SteppedKeptRun;

    [[nodiscard]] std::unique_ptr<LiveProcessor> live(const LiveSetup& setup, Context& context) const override {
        return solverRun().as<Streaming>().live(setup, context);
    }
};

} // namespace

SharedRun keptRun(const LoadedInputs& inputs, const Settings& settings, Arrangement kept, SharedRun solver) {
    requireMemory(2 * sizeof(float) * static_cast<double>(kept.lengthSamples * kept.channels),
                  "The sound of this piece", "Close other programs.");
    Settings atItsRate = settings;
    atItsRate.values["rate"] = static_cast<double>(kept.rateHz);
    const auto material = std::make_shared<const Material>(inputs, atItsRate);
    if (solver && solver->facet<Streaming>() != nullptr) {
        return std::make_shared<const StreamingKeptRun>(material, std::move(kept), std::move(solver));
    }
    if (solver) {
        return std::make_shared<const SteppedKeptRun>(material, std::move(kept), std::move(solver));
    }
    return std::make_shared<const KeptRun>(atItsRate, std::vector<std::string>(), material, std::move(kept));
}

} // namespace tessera::mosaic
