#include "core/methods/factors/Course.h"

#include "core/methods/UpdateSteps.h"
#include "core/methods/factors/Parameters.h"

namespace tessera::factors {
namespace {

/// What an edit at the end adds to a run, unless that would more than double it.
constexpr Index iterationsToRunOn = 30;

Step startStep(const Job& job) {
    return {.caption = {"Start", "Start",
                        job.problem.shape().lags > 1 ? R"(V ≈ U = \sum_{τ=0}^{T−1}W_{τ}H^{→τ})" : "V ≈ U = WH",
                        job.startSentence, inkColour},
            .apply = [&job](const State& /*nothing*/, Context& /*context*/) { return job.start; }};
}

Step updateStep(const Deconvolution& problem, Factor factor) {
    const bool ofTemplates = factor == Factor::Templates;
    return {.caption = ofTemplates ? templateUpdateCaption(problem) : activationUpdateCaption(problem),
            .apply = ruleOn<Factors>([&problem, ofTemplates](const Factors& state, Context& context) {
                return ofTemplates ? problem.withTemplatesUpdated(state, context)
                                   : problem.withActivationsUpdated(state, context);
            })};
}

/// Rescaling changes both of a part's factors or neither.
Standings fixedOnBothSides(Standings standings) {
    for (PartStanding& standing : standings) {
        standing.templateIsFixed = standing.templateIsFixed || standing.activationsAreFixed;
        standing.activationsAreFixed = standing.templateIsFixed;
    }
    return standings;
}

} // namespace

Course::Course(const Job& job) : job_(job), layout_(layoutOf(job)), standings_{{0, Standings(job.partNames.size())}} {
    Steps plain = stepsWithoutEdits();
    std::map<Index, PlacedEdits> following;
    for (PlacedEdit& placed : placeEdits(job.edits, layout_)) {
        following[positionOf(plain, {"", placed.edit.iteration, placed.edit.afterStep})].push_back(std::move(placed));
    }
    for (Index position = 0; position < plain.size(); ++position) {
        append(std::move(plain[position]));
        if (following.contains(position)) {
            appendEdits(std::move(following.at(position)));
        }
    }
}

Steps Course::stepsWithoutEdits() const {
    const Schedule& schedule = job_.schedule;
    const Factor second = schedule.updatedFirst == Factor::Templates ? Factor::Activations : Factor::Templates;
    Steps updates;
    for (const Factor factor : {schedule.updatedFirst, second}) {
        if (factor != schedule.fixed) {
            updates.push_back(updateStep(job_.problem, factor));
        }
    }
    Steps steps{startStep(job_)};
    for (Index iteration = 1; iteration <= schedule.iterations; ++iteration) {
        Steps own = job_.rulesIn ? job_.rulesIn(iteration) : Steps();
        own.insert(own.end(), updates.begin(), updates.end());
        for (Step& step : own) {
            step.iteration = iteration;
            steps.push_back(std::move(step));
        }
    }
    return steps;
}

void Course::append(Step step) {
    const bool rescales = job_.rescale && step.caption.operation == Operation::TemplateUpdate;
    if (rescales || !edits_.empty()) {
        step.apply = [this, rescales, &standings = standingsAt(steps_.size()),
                      apply = std::move(step.apply)](const State& state, Context& context) -> State {
            const Factors next =
                withFixedParts(apply(state, context).as<Factors>(), state.as<Factors>(), standings, layout_);
            return rescales ? withFixedParts(job_.rescale(next), next, fixedOnBothSides(standings), layout_) : next;
        };
    }
    steps_.push_back(std::move(step));
}

void Course::appendEdits(PlacedEdits edits) {
    const Index position = steps_.size();
    standings_.emplace(position, standingsAfter(standingsAt(position), edits));
    const PlacedEdits& kept = edits_[position] = std::move(edits);
    steps_.push_back({.iteration = steps_.back().iteration,
                      .caption = editCaption(kept, steps_.back().caption.symbol),
                      .apply = ruleOn<Factors>([this, &kept](const Factors& state, Context& /*context*/) {
                          return edited(state, kept, layout_);
                      })});
}

const Standings& Course::standingsAt(Index position) const {
    return std::prev(standings_.upper_bound(position))->second;
}

FactorEditor Course::editorAt(Index position) const {
    // What is changed at an edit joins that edit.
    const Step& before = steps_.at(edits_.contains(position) ? position - 1 : position);
    FactorEditor editor{.layout = layout_,
                        .standings = standingsAt(position),
                        .input = job_.input,
                        .after = {"", before.iteration, before.caption.symbol},
                        .step = {"", before.iteration, editSymbolAfter(before.caption.symbol)}};
    const Index iterations = job_.schedule.iterations;
    if (before.iteration == iterations && (!job_.rulesIn || job_.rulesIn(1).empty())) {
        const Parameter parameter = iterationsParameter();
        editor.runningOn.values[parameter.key] =
            std::min(static_cast<double>(iterations + std::min(iterations, iterationsToRunOn)), parameter.range.high);
    }
    return editor;
}

} // namespace tessera::factors
