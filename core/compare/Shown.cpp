#include "core/compare/Shown.h"

#include "core/compare/CheckRun.h"
#include "core/compare/SweepRun.h"
#include "core/compare/TakesRun.h"
#include "core/piece/Changes.h"
#include "core/run/ComparisonChoices.h"

namespace tessera {
namespace {

/// Makes the runs of a comparison, and gathers what their loading has to say.
class Entries {
public:
    Entries(Loader& loader, const Catalogue& catalogue, Context& context)
        : loader_(loader), catalogue_(catalogue), context_(context) {}

    /// With `onlyKept` the run plays the take's grains, and solves nothing.
    void add(const Take& take, bool onlyKept = false) {
        const Recipe bare = take.recipe.withoutMutes();
        const Prepared& prepared = all_.emplace_back(
            onlyKept ? loader_.prepareKept(bare, context_) : loader_.prepare(loader_.load(bare, context_), context_));
        comparedRuns_.push_back({take.name, &catalogue_.method(bare.method), take.recipe, prepared.run,
                                 positionOf(prepared.run->steps(), take.position)});
    }

    [[nodiscard]] const compare::ComparedRuns& comparedRuns() const { return comparedRuns_; }

    /// The inputs of `recipe` with the warnings of all the runs, and no run yet.
    [[nodiscard]] Prepared inputsOf(const Recipe& recipe) const {
        const auto alike = std::ranges::find_if(all_, [&recipe](const Prepared& other) {
            return other.recipe.method == recipe.method && other.recipe.inputs == recipe.inputs;
        });
        Prepared whole = alike != all_.end() ? *alike : loader_.load(recipe, context_);
        whole.recipe = recipe;
        for (const Prepared& each : all_) {
            std::ranges::copy_if(
                each.warnings, std::back_inserter(whole.warnings),
                [&whole](const std::string& warning) { return std::ranges::count(whole.warnings, warning) == 0; });
        }
        return whole;
    }

private:
    Loader& loader_;
    const Catalogue& catalogue_;
    Context& context_;
    std::vector<Prepared> all_;
    compare::ComparedRuns comparedRuns_;
};

/// The solver's pictures and costs are not those of an arranged piece, so its takes are compared by their grains.
bool areTakesOfAPiece(const std::vector<Take>& takes, const Catalogue& catalogue) {
    const auto playsItsGrains = [&catalogue](const Take& take) {
        const Method& method = catalogue.method(take.recipe.method);
        return take.position == Bookmark() && isSettled(take.recipe, method) && playsKeptGrains(take.recipe, method);
    };
    return std::ranges::all_of(takes, playsItsGrains) &&
           std::ranges::any_of(takes, [](const Take& take) { return take.recipe.piece.arranged; });
}

} // namespace

Prepared prepareComparison(Loader& loader, const Catalogue& catalogue, const Recipe& recipe,
                           const Comparison& comparison, Context& context) {
    const Method& method = catalogue.method(recipe.method);
    const Recipe bare = recipe.withoutMutes();
    if (comparison.check) {
        Prepared prepared = loader.prepare(loader.load(bare, context), context);
        prepared.run = compare::checkRun(prepared.run, *comparison.check,
                                         method.describeSettings(bare, prepared.run->settings()), context);
        return prepared;
    }
    Entries entries(loader, catalogue, context);
    if (const std::optional<Sweep>& sweep = comparison.sweep) {
        const Parameter swept = sweptParameter(method, sweep->setting);
        const std::vector<Recipe> recipes = compare::recipesOfSweep(bare, method, *sweep);
        for (Index run = 0; run < recipes.size(); ++run) {
            context.report("Preparing the runs", run, recipes.size());
            entries.add({compare::nameInSweep(swept, sweep->values[run]), recipes[run]});
        }
    }
    for (const Take& take : comparison.takes) {
        entries.add(take, areTakesOfAPiece(comparison.takes, catalogue));
    }
    Prepared prepared = entries.inputsOf(bare);
    prepared.run = comparison.sweep
                       ? compare::sweepRun(bare.settings, entries.comparedRuns(), *comparison.sweep, comparison.measure)
                       : compare::takesRun(bare.settings, entries.comparedRuns(), comparison.measure);
    return prepared;
}

Prepared prepareShown(Loader& loader, const Catalogue& catalogue, const Project& project, Context& context) {
    return project.view.compared.empty()
               ? loader.prepare(loader.load(project.recipe, context), context)
               : prepareComparison(loader, catalogue, project.recipe, project.view.compared, context);
}

} // namespace tessera
