#include "core/methods/mosaic/grains/GrainsRun.h"

#include "core/arrangement/Render.h"
#include "core/methods/CommonParameters.h"
#include "core/methods/mosaic/Schedule.h"
#include "core/methods/mosaic/grains/Bans.h"
#include "core/methods/mosaic/grains/ListedRun.h"
#include "core/methods/mosaic/grains/Painting.h"
#include "core/methods/mosaic/grains/Panels.h"
#include "core/methods/mosaic/grains/Search.h"
#include "core/methods/mosaic/grains/Shaping.h"
#include "core/methods/mosaic/grains/Tracing.h"

namespace tessera::mosaic::grains {
namespace {

/// `problem` must outlive the steps.
Steps iterationsOn(const Problem& problem, Range frames) {
    const auto constrained = [](const Listed& state, const Constraints& rules, Context& context) {
        return state.with(state.activations.constrained(state.completed(rules), context));
    };
    Steps steps = schedule(
        problem.options().schedule,
        {.startCaption = {"Start", "Shortlist", R"(H_{km} ∝ (\sum_{i=−c}^{c}\text{cos}(W_{k+i}, V_{m+i}))^{8})",
                          "Each frame of the target keeps only the source frames, at any transposition, that are most "
                          "like it along their diagonal. All other cells of H stay zero.",
                          inkColour},
         .start = [&problem, frames](const State& /*nothing*/,
                                     Context& context) { return searched(problem, frames, context); },
         .rules = problem.options().rules,
         .rows = problem.options().search.shortlistFrames,
         .constraining =
             [constrained](const Constraints& rules) {
                 return ruleOn<Listed>([constrained, rules](const Listed& state, Context& context) {
                     return constrained(state, rules, context);
                 });
             },
         .updatingAfter =
             [&problem, constrained](const Constraints& rules) {
                 return ruleOn<Listed>([&problem, constrained, rules](const Listed& state, Context& context) {
                     return updated(problem, constrained(state, rules, context), context);
                 });
             }});
    return withPaintSteps(std::move(steps), problem);
}

/// `problem` must outlive the steps.
Steps stepsOn(const Problem& problem, Range frames) {
    if (!problem.hasBans()) {
        return iterationsOn(problem, frames);
    }
    const auto solve = [&problem](Range stretch, Context& context) {
        const Steps iterations = iterationsOn(problem, stretch);
        return History(iterations, 0).seek(iterations.size() - 1, context).as<Listed>();
    };
    // The last step keeps it alive for the others.
    const auto unbanned = share(problem.withoutBans());
    Steps steps = iterationsOn(*unbanned, frames);
    appendStep(steps, bansCaption(), ruleOn<Listed>([&problem, unbanned, solve](const Listed& state, Context& context) {
                   return obeyingBans(problem, *unbanned, state, solve, context);
               }));
    return steps;
}

Arrangement arrangementOf(const Problem& problem, const Listed& state, Context& context) {
    context.report("Shaping the grains", 0, 1);
    return shaped(problem, state.frames, traced(problem, state, context), context);
}

class GrainsRun : public ListedRun {
public:
    GrainsRun(Settings resolved, std::vector<std::string> remarks, const std::shared_ptr<const Material>& sounds,
              const Options& options, Context& context)
        : ListedRun(std::move(resolved), std::move(remarks), sounds), problem_(sounds, options, context),
          steps_(stepsOn(problem_, problem_.allFrames())) {}

    [[nodiscard]] const Steps& steps() const override { return steps_; }

    [[nodiscard]] View view(const Snapshot& snapshot, const Settings& options) const override {
        const ViewChoices choices(options, snapshot);
        FourPanels panels = panelsOf(problem_, snapshot, choices);
        makePaintable(panels.activations, problem_, snapshot);
        return laidOut(std::move(panels), snapshot, choices);
    }

    [[nodiscard]] SharedSound preview(Index position, Interval seconds, Context& context) const override {
        constexpr double marginSeconds = Problem::influenceSeconds;
        const Range frames = problem_.framesIn({seconds.low - marginSeconds, seconds.high + marginSeconds});
        if (2 * frames.size() > problem_.allFrames().size()) {
            return nullptr;
        }
        const Steps steps = stepsOn(problem_, frames);
        const Arrangement loop =
            arrangementOf(problem_, History(steps, 0).seek(position, context).as<Listed>(), context);
        const Interval heard{seconds.low - marginSeconds / 4, seconds.high + marginSeconds / 4};
        return share(tessera::render(loop, context, Grid{0, 1.0 / loop.rateHz}.cellsIn(heard, loop.lengthSamples)));
    }

private:
    [[nodiscard]] const Problem& problemOf(const Snapshot& /*snapshot*/) const override { return problem_; }

    [[nodiscard]] Arrangement arrange(const Snapshot& snapshot) const override {
        return arrangementOf(problem_, snapshot.state<Listed>(), snapshot.context());
    }

    Problem problem_;
    Steps steps_;
};

/// The sound, the states and the filter for the target, and the spectra of all sounds.
Demand demandOfGrains(const Material& material, const Options& options) {
    const double targetSeconds = material.targetSeconds.length();
    const double sourceSeconds = material.sourceStartSeconds.back();
    const double frames = targetSeconds / options.layout.hopSeconds;
    const double sourceFrames = sourceSeconds / options.layout.hopSeconds;
    const auto bands = static_cast<double>(options.layout.bands());
    const double shifts = 2 * options.search.rangeSemitones + 1;
    const double candidates =
        std::min(static_cast<double>(options.search.candidates), shifts * sourceFrames / Spectra::framesPerSegment);
    const auto diagonalFrames = static_cast<double>(4 * options.search.continuityFrames + 9);
    const double places = std::min(static_cast<double>(options.search.shortlistFrames), candidates * diagonalFrames);
    const double samples = targetSeconds * material.rateHz * static_cast<double>(material.channels);
    const double filterCells =
        targetSeconds / options.shaping.layout.hopSeconds * static_cast<double>(options.shaping.layout.bands());
    return {join("A mosaic of ", formatDuration(targetSeconds), " from ", formatDuration(sourceSeconds), " of source"),
            sizeof(float) * (samples + 2 * filterCells) + frames * places * (80 + diagonalFrames) +
                sourceFrames * bandSemitones,
            frames * (sourceFrames * shifts * bandSemitones / 4 + 15 * candidates * diagonalFrames * bands +
                      40 * places * bands * static_cast<double>(options.schedule.lastIteration)) +
                5000 * samples,
            "Use a shorter target, fewer sources, a smaller --shortlist, a longer --hop or a lower --rate."};
}

} // namespace

Analysis analysisFor(const Settings& given) {
    // A window in samples has no length until the rate is known. The run then asks for its own analysis.
    Settings usual = given;
    if (given.isAutomatic("rate")) {
        usual.values["window"] = usual.values["hop"] = automaticValue;
    }
    return Spectra::analysisOf(layoutOf(usual, static_cast<double>(given.countUnlessAutomatic("rate").value_or(1))));
}

SharedRun prepare(const LoadedInputs& inputs, const Settings& given, Cache& /*cache*/, Context& context) {
    const auto material = std::make_shared<const Material>(inputs, given);
    const BandLayout layout = layoutOf(given, material->rateHz);
    const Settings settings = resolved(given, layout, material->sourceStartSeconds.back());
    checkWindowAndHop(settings);
    const Options options = optionsOf(settings, layout);
    context.plan(demandOfGrains(*material, options));
    return std::make_shared<const GrainsRun>(settings, warnOfTargetAmongSources(inputs), material, options, context);
}

} // namespace tessera::mosaic::grains
