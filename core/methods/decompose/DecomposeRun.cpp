#include "core/methods/decompose/DecomposeRun.h"

#include "core/methods/CommonParameters.h"
#include "core/methods/RuleSteps.h"
#include "core/methods/UpdateSteps.h"
#include "core/methods/decompose/Panels.h"
#include "core/methods/decompose/Quality.h"
#include "core/methods/decompose/Schedule.h"
#include "core/methods/decompose/Scoring.h"
#include "core/methods/decompose/Start.h"
#include "core/methods/decompose/Stems.h"
#include "core/methods/factors/FactorsRun.h"

#include <numeric>

namespace tessera::decompose {
namespace {

class DecomposeRun : public factors::FactorsRun, public Audible, public MadeOfParts, public Separation {
public:
    DecomposeRun(Settings resolved, factors::Job ofFactors, std::shared_ptr<const Job> ofSound)
        : FactorsRun(std::move(resolved), std::move(ofFactors), ofSound->plan.remarks), sound_(std::move(ofSound)) {}

    [[nodiscard]] std::vector<Track> tracks() const override {
        return {{"target", "Target", targetTime},
                {"model", "Model", targetTime, false, true},
                {"parts", "Parts", targetTime, true}};
    }

    [[nodiscard]] std::vector<Part> parts() const override {
        std::vector<Part> all;
        for (const Stem& stem : sound_->plan.stems) {
            all.push_back({stem.id, stem.name, colourOfComponent(all.size())});
        }
        return all;
    }

    [[nodiscard]] std::vector<Index> partsOfStem(Index stem) const override {
        const Range own = sound_->plan.stems.at(stem).parts;
        std::vector<Index> numbers(own.size());
        std::iota(numbers.begin(), numbers.end(), own.begin);
        return numbers;
    }

    [[nodiscard]] View view(const Snapshot& snapshot, const Settings& options) const override {
        return viewOf(*sound_, course(), snapshot, options);
    }

    [[nodiscard]] Sound render(const Snapshot& snapshot, const std::string& track) const override {
        // All parts together are the target.
        return track == "model" ? soundOfModel(*sound_, snapshot) : sound_->target->sound;
    }

    [[nodiscard]] Sound renderParts(const Snapshot& snapshot, const std::vector<Index>& chosen) const override {
        return soundOfStems(*sound_, snapshot, chosen);
    }

    [[nodiscard]] std::vector<StemQuality> quality(const Snapshot& snapshot) const override {
        return qualityOf(*sound_, snapshot);
    }

    [[nodiscard]] std::optional<Inspection> inspect(const Snapshot& snapshot, const Pick& pick) const override {
        std::optional<Inspection> inspection = FactorsRun::inspect(snapshot, pick);
        if (!inspection) {
            return std::nullopt;
        }
        const Factor factor = inspection->factor.value();
        const Index part = course().layout().partAt(pick.cell, factor);
        if (factor == Factor::Activations && !course().standingsAt(snapshot.position())[part].activationsAreFixed) {
            explainRules(*inspection, snapshot);
        }
        const Interval place = Grid{1, 1}.extentOf({part, part + 1});
        inspection->marks = {{"templates", {place, std::nullopt}}, {"activations", {std::nullopt, place}}};
        const Index stem = sound_->plan.stemOf(part);
        inspection->sound = [this, stem](const Snapshot& when) { return renderParts(when, {stem}); };
        inspection->soundName = "Part " + course().layout().names[part];
        if (sound_->plan.stems[stem].parts.size() > 1) {
            inspection->soundName += ", which is heard in the stem " + sound_->plan.stems[stem].name;
        }
        return inspection;
    }

private:
    void explainRules(Inspection& inspection, const Snapshot& snapshot) const {
        const Step& step = snapshot.step();
        if (step.iteration > 0 && step.caption.operation != Operation::ActivationUpdate) {
            const SharedMatrix before = snapshot.other(snapshot.position() - 1).state<Factors>().activations;
            const Constraints rules = rulesIn(*sound_, step.iteration);
            outlineRules(inspection, *before, rules);
            explainRule(inspection, step.caption, *before, rules);
        }
    }

    std::shared_ptr<const Job> sound_;
};

/// The spectrogram with its model, masks and complex form, and the factors with the partial sums of their updates.
double estimateBytes(const Framing& framing, double seconds, const Plan& plan, Index trueStems) {
    const auto lags = static_cast<double>(plan.lags);
    const double frames = framing.framesOf(seconds) + lags;
    const auto bins = static_cast<double>(framing.stft.bins());
    const auto parts = static_cast<double>(plan.parts.size());
    return sizeof(float) *
           (9 * bins * frames + bins * parts * lags * (8 + frames / 70) + parts * frames * (8 + lags / 18) +
            static_cast<double>(5 + trueStems) * seconds * framing.rateHz * static_cast<double>(framing.channels));
}

Demand estimate(const LoadedInputs& inputs, const Settings& given, Cache& cache) {
    const LoadedFile& file = inputs.at("target").front();
    const Options options = optionsOf(resolvedFor(file, given), inputs);
    const Framing framing(options.format);
    const Plan plan = planParts(inputs, options, framing);
    const double seconds = file.keptSeconds();
    const double cells = static_cast<double>(framing.stft.bins()) * framing.framesOf(seconds);
    return {"A decomposition of " + formatDuration(seconds),
            estimateBytes(framing, seconds, plan, inputs.at("true-stem").size()) -
                heldBytesOfAnalysis(file, framing, cache),
            cells * static_cast<double>(options.schedule.iterations) *
                (250 + 8 * static_cast<double>(plan.parts.size() * plan.lags)),
            "Use a shorter target, fewer --components, shorter templates, a longer --hop or a lower --rate."};
}

Matrix energiesOfParts(const Matrix& templates, Index lags) {
    return arma::sum(arma::reshape(arma::sum(arma::square(templates), 0), lags, templates.n_cols / lags), 0).t();
}

/// Gives up the settings that the inputs overrule, in the options and in the settings that the run reports.
void giveWayToInputs(Plan& plan, Options& options, Settings& settings, const LoadedInputs& inputs) {
    settings.values["components"] = static_cast<double>(plan.parts.size());
    settings.resolve("template-frames", static_cast<double>(plan.lags));
    // Templates that fell back to noise for want of files are of no use unless they are learned.
    if (plan.templates == TemplateStart::Random && options.templateStart != TemplateStart::Random &&
        options.schedule.fixed == Factor::Templates) {
        options.schedule.fixed.reset();
        settings.values["fix"] = "none";
    }
    if (options.singularStart && (plan.followsScore() || !inputs.at("template").empty())) {
        plan.remarks.push_back(join("The parts start from the ", plan.followsScore() ? "score" : "template files",
                                    ", so --start is not used."));
        options.singularStart.reset();
        settings.values["start"] = usualStartKey;
    }
}

factors::Job factorsJobOf(const std::shared_ptr<const Job>& job, const LoadedInputs& inputs, const Factors& start) {
    const Plan& plan = job->plan;
    const LoadedFile& file = inputs.at("target").front();
    std::vector<std::string> names(plan.parts.size());
    std::ranges::transform(plan.parts, names.begin(), &PlannedPart::fullName);
    const bool areAlike = plan.templates == TemplateStart::Random || plan.templates == TemplateStart::Uniform;
    return {.problem = Deconvolution(job->target->magnitudes, job->shape(), job->options.objective),
            .data = job->target->magnitudes,
            .start = start,
            .startSentence = startSentence(plan, inputs, job->options),
            .schedule = job->options.schedule,
            .partNames = names,
            .partsAreInterchangeable = areAlike && !plan.followsScore(),
            .input = file.place,
            .edits = file.edit.factorEdits,
            .rulesIn = [job](Index iteration) { return ruleStepsIn(*job, iteration); },
            .rescale = [job](const Factors& state) { return rescaled(*job, state); }};
}

SharedRun prepare(const LoadedInputs& inputs, const Settings& given, Cache& cache, Context& context) {
    const LoadedFile& file = inputs.at("target").front();
    Settings settings = resolvedFor(file, given);
    Options options = optionsOf(settings, inputs);
    const Framing framing(options.format);
    if (!inputs.at("template").empty()) {
        requireAudible(inputs.at("template"), "template");
    }
    Plan plan = planParts(inputs, options, framing);
    for (const LoadedFile& score : inputs.at("score")) {
        std::ranges::move(checkScoreAgainstTarget(plan.score, score.name, file.sound->seconds(), framing.rateHz),
                          std::back_inserter(plan.remarks));
    }
    giveWayToInputs(plan, options, settings, inputs);
    context.plan(estimate(inputs, given, cache));
    const auto target = analyseSound(file, framing, cache, context);
    const Factors start = startingFactors(plan, inputs, options, framing, *target, context);
    std::vector<TrueStem> trueStems = trueStemsOf(inputs.at("true-stem"), file, target->sound, plan.remarks, context);
    if (trueStems.size() > plan.stems.size()) {
        plan.remarks.push_back(join("There are ", trueStems.size(), " true stems and only ",
                                    formatCount(static_cast<double>(plan.stems.size()), "stem"),
                                    ", so the others are not measured."));
    }
    const auto job = share(Job{options, framing, target, plan,
                               options.ranksByEnergy ? share(energiesOfParts(*start.templates, plan.lags)) : nullptr,
                               std::move(trueStems)});
    return std::make_shared<const DecomposeRun>(settings, factorsJobOf(job, inputs, start), job);
}

} // namespace

RunFactory runFactory() {
    return RunFactory::of<DecomposeRun>(prepare, estimate);
}

} // namespace tessera::decompose
