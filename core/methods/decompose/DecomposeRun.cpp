#include "core/methods/decompose/DecomposeRun.h"

#include "core/methods/CommonParameters.h"
#include "core/methods/RuleSteps.h"
#include "core/methods/UpdateSteps.h"
#include "core/methods/decompose/Panels.h"
#include "core/methods/decompose/Schedule.h"
#include "core/methods/decompose/Scoring.h"
#include "core/methods/decompose/Stems.h"

namespace tessera::decompose {
namespace {

class DecomposeRun : public Run, public Factorisation, public Audible, public MadeOfParts {
public:
    DecomposeRun(Settings resolved, Job job)
        : Run(std::move(resolved), job.plan.remarks), job_(std::move(job)), steps_(schedule(job_)) {}

    [[nodiscard]] const Steps& steps() const override { return steps_; }

    [[nodiscard]] std::vector<Track> tracks() const override {
        return {{"target", "Target", targetTime},
                {"model", "Model", targetTime, false, true},
                {"parts", "Parts", targetTime, true}};
    }

    [[nodiscard]] std::vector<Part> parts() const override {
        std::vector<Part> all;
        for (Index part = 0; part < job_.parts(); ++part) {
            all.push_back({job_.plan.ids[part], job_.plan.names[part], colourOfComponent(part)});
        }
        return all;
    }

    [[nodiscard]] Matrix model(const Snapshot& snapshot) const override {
        return convolve(snapshot.state<Factors>(), job_.problem.shape(), snapshot.context());
    }

    [[nodiscard]] Measures measure(const Snapshot& snapshot) const override {
        const Fit fit = job_.problem.fit(*snapshot.model(), snapshot.context());
        return {{rawCost, fit.cost}, {matchedCost, fit.levelMatchedCost}};
    }

    [[nodiscard]] View view(const Snapshot& snapshot, const Settings& options) const override {
        return viewOf(job_, snapshot, options);
    }

    [[nodiscard]] Sound render(const Snapshot& snapshot, const std::string& track) const override {
        // All parts together are the target.
        return track == "model" ? soundOfModel(job_, snapshot) : job_.target->sound;
    }

    [[nodiscard]] Sound renderParts(const Snapshot& snapshot, const std::vector<Index>& chosen) const override {
        return soundOfParts(job_, snapshot, chosen);
    }

    [[nodiscard]] std::map<std::string, SharedMatrix> matrices(const Snapshot& snapshot) const override {
        const auto state = snapshot.state<Factors>();
        return {{"V", job_.target->magnitudes},
                {"W", state.templates},
                {"H", state.activations},
                {"H0", job_.start.activations}};
    }

    [[nodiscard]] std::optional<Inspection> inspect(const Snapshot& snapshot, const Pick& pick) const override {
        const bool ofTemplates = pick.panel == "templates";
        const auto factor = ofTemplates ? &Factors::templates : &Factors::activations;
        const SharedMatrix after = snapshot.state<Factors>().*factor;
        if (!after->in_range(pick.cell.row, pick.cell.column)) {
            return std::nullopt;
        }
        const Factors earlier =
            snapshot.position() == 0 ? Factors() : snapshot.other(snapshot.position() - 1).state<Factors>();
        Inspection inspection = magnify((earlier.*factor).get(), *after, pick.cell);
        const std::string letter = ofTemplates ? "W" : "H";
        const Step& step = snapshot.step();
        inspection.title =
            join(step.caption.title, ": ", letter, " at row ", pick.cell.row + 1, ", column ", pick.cell.column + 1);
        inspection.working = {
            join(snapshot.position() == 0 ? "It starts at " : "This step is not about " + letter + ". The cell is ",
                 formatSignificant((*after)(pick.cell.row, pick.cell.column)))};
        if (step.caption.operation == (ofTemplates ? Operation::TemplateUpdate : Operation::ActivationUpdate)) {
            const auto terms = ofTemplates ? job_.problem.templateTerms(earlier, snapshot.context())
                                           : job_.problem.activationTerms(earlier, snapshot.context());
            inspection.working = describeUpdate(letter, terms, pick.cell, job_.problem.exponent(),
                                                (*(earlier.*factor))(pick.cell.row, pick.cell.column));
        } else if (!ofTemplates && earlier.activations) {
            outlineRules(inspection, *earlier.activations, rulesIn(job_, step.iteration));
            explainRule(inspection, step.caption, *earlier.activations, rulesIn(job_, step.iteration));
        }
        const Index part = ofTemplates ? pick.cell.column / job_.plan.lags : pick.cell.row;
        const Interval place = Grid{1, 1}.extentOf({part, part + 1});
        inspection.marks = {{"templates", {place, std::nullopt}}, {"activations", {std::nullopt, place}}};
        inspection.sound = [this, part](const Snapshot& when) { return renderParts(when, {part}); };
        inspection.soundName = "Part " + job_.plan.names[part];
        return inspection;
    }

private:
    Job job_;
    Steps steps_;
};

/// The spectrogram with its model, masks and complex form, and the factors with the partial sums of their updates.
double estimateBytes(const Framing& framing, double seconds, const Plan& plan) {
    const auto lags = static_cast<double>(plan.lags);
    const double frames = framing.framesOf(seconds) + lags;
    const auto bins = static_cast<double>(framing.stft.bins());
    const auto parts = static_cast<double>(plan.names.size());
    return sizeof(float) *
           (9 * bins * frames + bins * parts * lags * (8 + frames / 70) + parts * frames * (8 + lags / 18) +
            5 * seconds * framing.rateHz * static_cast<double>(framing.channels));
}

Demand estimate(const LoadedInputs& inputs, const Settings& given, Cache& cache) {
    const LoadedFile& file = inputs.at("target").front();
    const Options options = optionsOf(resolvedFor(file, given), file);
    const Framing framing(options.format);
    const Plan plan = planParts(inputs, options, framing);
    const double seconds = file.keptSeconds();
    const double cells = static_cast<double>(framing.stft.bins()) * framing.framesOf(seconds);
    return {"A decomposition of " + formatDuration(seconds),
            estimateBytes(framing, seconds, plan) - heldBytesOfAnalysis(file, framing, cache),
            cells * static_cast<double>(options.iterations) *
                (250 + 8 * static_cast<double>(plan.names.size() * plan.lags)),
            "Use a shorter target, fewer --components, shorter templates, a longer --hop or a lower --rate."};
}

Matrix energiesOfParts(const Matrix& templates, Index lags) {
    return arma::sum(arma::reshape(arma::sum(arma::square(templates), 0), lags, templates.n_cols / lags), 0).t();
}

SharedRun prepare(const LoadedInputs& inputs, const Settings& given, Cache& cache, Context& context) {
    const LoadedFile& file = inputs.at("target").front();
    Settings settings = resolvedFor(file, given);
    Options options = optionsOf(settings, file);
    const Framing framing(options.format);
    if (!inputs.at("template").empty()) {
        requireAudible(inputs.at("template"), "template");
    }
    Plan plan = planParts(inputs, options, framing);
    for (const LoadedFile& score : inputs.at("score")) {
        std::ranges::move(checkScoreAgainstTarget(plan.score, score.name, file.sound->seconds(), framing.rateHz),
                          std::back_inserter(plan.remarks));
    }
    settings.values["components"] = static_cast<double>(plan.names.size());
    settings.resolve("template-frames", static_cast<double>(plan.lags));
    // Templates that fell back to noise for want of files are of no use unless they are learned.
    if (plan.templates == TemplateStart::Random && options.templateStart != TemplateStart::Random &&
        options.fixed == FixedFactor::Templates) {
        options.fixed = FixedFactor::None;
        settings.values["fix"] = "none";
    }
    context.plan(estimate(inputs, given, cache));
    const auto target = analyseSound(file, framing, cache, context);
    const Factors start = startingFactors(plan, inputs, options, framing, *target, context);
    return std::make_shared<const DecomposeRun>(
        settings, Job{options, framing, target, plan, Deconvolution(target->magnitudes, {plan.lags}, options.objective),
                      start, options.ranksByEnergy ? share(energiesOfParts(*start.templates, plan.lags)) : nullptr});
}

} // namespace

RunFactory runFactory() {
    return RunFactory::of<DecomposeRun>(prepare, estimate);
}

} // namespace tessera::decompose
