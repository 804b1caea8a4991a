#include "core/methods/mosaic/Schedule.h"

#include "core/methods/RuleSteps.h"

namespace tessera::mosaic {
namespace {

Caption startCaption() {
    return {"Start", "Random start", R"(V ≈ WH\text{,    }H_{km} ∈ (0, 1])",
            "W holds the source's frames and never changes. H says how loudly each of them plays in each frame of the "
            "target V, and starts as noise.",
            inkColour};
}

Caption updateCaption(const std::string& input) {
    return {"H", "Update",
            join("H_{km} ← ", input, R"(_{km}\frac{∑_{n} W_{nk} V_{nm} / (W)", input, R"()_{nm}}{∑_{n} W_{nk}})"),
            "Each cell grows where its source frame would fill what the mosaic lacks of the target, and shrinks where "
            "the mosaic has too much.",
            0};
}

/// The rules, then Eq. 7, one block of frames at a time.
Rule updatingAfter(Constraints rules, const Job& job, Index firstFrame) {
    return [rules = std::move(rules), &job, firstFrame](const Factors& state, Context& context) {
        const auto update = [&](Matrix& block, Index first) {
            job.source->dictionary->update(block, *job.target->magnitudes, firstFrame + first);
        };
        return Factors{state.templates, share(constrain(*state.activations, rules, context, update))};
    };
}

} // namespace

Schedule::Schedule(const Job& job)
    : job_(&job), rules_{.repetitionFrames = job.settings.count("repetition"),
                         .polyphony = job.settings.count("polyphony"),
                         .continuityFrames = job.settings.count("continuity"),
                         .pieces = job.source->rowsOfPieces},
      firstIteration_(job.settings.word("schedule") == "paper" ? 1 : 0) {
    if (job.settings.word("rank-by") == "energy") {
        rules_.rankWeights = share(Matrix(arma::sum(arma::square(job.source->templates()), 0).t()));
    }
}

Constraints Schedule::rulesBefore(Index iteration) const {
    if (iteration == firstIteration_ || (iteration - firstIteration_ - 1) % job_->settings.count("rules-every") != 0) {
        return {};
    }
    // The paper's 1 - (ℓ + 1) / L and the toolbox's 1 - (k + 1) / L both count the iteration that comes next.
    Constraints rules = rules_;
    rules.keep = static_cast<float>(1 - static_cast<double>(iteration) / job_->settings.number("iterations"));
    return rules;
}

Steps Schedule::steps(Range frames) const {
    const Job& job = *job_;
    const auto start = [&job, frames](const Factors& /*nothing*/, Context& context) {
        return Factors{job.source->dictionary->templates(),
                       share(randomMatrix(job.sourceFrames(), frames, job.settings.count("seed"), context))};
    };
    Steps steps{{.iteration = firstIteration_, .caption = startCaption(), .apply = start}};

    for (Index iteration = firstIteration_ + 1; iteration <= job.settings.count("iterations"); ++iteration) {
        const Index first = steps.size();
        const Constraints rules = rulesBefore(iteration);
        for (const RuleStep& rule : separateRules(rules, job.sourceFrames(), " (1 − (ℓ+1) / L)")) {
            steps.push_back({.iteration = iteration, .caption = rule.caption, .apply = applying(rule.constraints)});
        }
        steps.push_back({.iteration = iteration,
                         .caption = updateCaption(steps.size() == first ? "H" : steps.back().caption.symbol),
                         .apply = updatingAfter({}, job, frames.begin)});
        steps[first].applyWholeIteration = updatingAfter(rules, job, frames.begin);
    }
    return steps;
}

} // namespace tessera::mosaic
