#include "core/compare/SweepRun.h"

#include "core/compare/Differences.h"
#include "core/compare/Lockstep.h"
#include "core/piece/Sections.h"
#include "core/run/ComparisonChoices.h"
#include "core/view/Layouts.h"

#include <numeric>

namespace tessera::compare {
namespace {

/// The share of the height that the two panels of costs take.
constexpr double costsHeight = 0.36;

class SweepRun : public Lockstep {
public:
    SweepRun(Settings settings, ComparedRuns runs, Sweep sweep, const std::string& measure)
        : Lockstep(std::move(settings), std::move(runs), measure), sweep_(std::move(sweep)), measure_(measure),
          swept_(sweptParameter(*comparedRuns().front().method, sweep_.setting)) {}

    [[nodiscard]] SharedRun withPanel(const std::string& panel) const {
        return std::make_shared<const SweepRun>(settings(), comparedRuns(), Sweep{sweep_.setting, sweep_.values, panel},
                                                measure_);
    }

    [[nodiscard]] std::string summary() const override {
        return join("A sweep of ", swept_.label, ": ", formatSweptValues(swept_, sweep_.values), ".");
    }

    [[nodiscard]] std::string description() const override {
        const ComparedRun& first = comparedRuns().front();
        return join(summary(), " The first run: ", first.method->describeSettings(first.recipe, first.run->settings()));
    }

    [[nodiscard]] std::string table(const Snapshot& snapshot) const override {
        std::vector<std::vector<std::string>> rows;
        for (const Value& value : sweep_.values) {
            rows.push_back({swept_.format(value)});
        }
        return tableOf(snapshot, {swept_.key}, rows);
    }

    [[nodiscard]] View view(const Snapshot& snapshot, const Settings& options) const override {
        std::vector<double> costs;
        for (Index run = 0; run < comparedRuns().size() && !costMeasures().empty(); ++run) {
            costs.push_back(costOf(run, snapshot));
        }
        const bool onlyCosts = shownRole() == Role::Cost && !costs.empty();
        const double top = onlyCosts ? 0 : 1 - costsHeight;
        View view = onlyCosts ? View() : multiples(snapshot, options, costs, costs.empty() ? 1 : top);
        if (!costs.empty()) {
            const Panel curves = curvesPanel(snapshot, {0.5, top, 0.5, 1 - top});
            view.push_back(costsPanel(costs, {0, top, 0.5, 1 - top}));
            view.push_back(curves);
        }
        return view;
    }

private:
    [[nodiscard]] Role shownRole() const {
        const std::map<std::string, Role> roles{
            {"", comparedRuns().front().run->facet<LearnsFactors>() != nullptr ? Role::Templates : Role::Activations},
            {"templates", Role::Templates},
            {"activations", Role::Activations},
            {"model", Role::Model},
            {"cost", Role::Cost}};
        return roles.at(sweep_.panel);
    }

    [[nodiscard]] View multiples(const Snapshot& snapshot, const Settings& options, const std::vector<double>& costs,
                                 double height) const {
        View panels;
        const std::vector<View> views = viewsAt(snapshot, options);
        for (const View& own : views) {
            const Index run = panels.size();
            const Panel* shown = findPanel(own, shownRole());
            Panel& panel = panels.emplace_back(shown != nullptr ? *shown : own.front());
            panel.id = panelOfRun(run);
            panel.title = comparedRuns()[run].name;
            panel.subject = costs.empty() ? "" : formatSignificant(costs[run]);
            panel.legend.clear();
        }
        // Models are judged by how like their target they look.
        if (const Panel* target = findPanel(views.front(), Role::Target);
            target != nullptr && shownRole() == Role::Model) {
            panels.push_back(*target);
        }
        return smallMultiples(std::move(panels), {0, 0, 1, height});
    }

    /// Where each run lies across the panel of costs. Seeds and choices have no distances, so they are only named.
    [[nodiscard]] std::pair<Axis, std::vector<double>> settingAxis() const {
        Axis axis{swept_.label, swept_.unit};
        std::vector<double> places;
        for (const Value& value : sweep_.values) {
            axis.names.push_back(inWords(swept_, value));
            if (parseNumber(axis.names.back()) && swept_.key != "seed") {
                places.push_back(*parseNumber(axis.names.back()));
            }
        }
        if (places.size() == axis.names.size()) {
            axis.names.clear();
        } else {
            places.resize(axis.names.size());
            std::iota(places.begin(), places.end(), 1.0);
        }
        const auto [low, high] = std::ranges::minmax(places);
        constexpr double widestLinearRatio = 30;
        if (low > 0 && high / low > widestLinearRatio) {
            axis.scale = Scale::Logarithmic;
            axis.range = {low / 1.3, high * 1.3};
        } else {
            const double margin = axis.names.empty() ? 0.06 * (high - low) : 0.5;
            axis.scale = swept_.whole || !axis.names.empty() ? Scale::Counting : Scale::Linear;
            axis.range = {low - margin, high + margin};
        }
        return {axis, places};
    }

    /// Each run is a dot in the colour of its curve.
    [[nodiscard]] Panel costsPanel(const std::vector<double>& costs, Area area) const {
        const auto [axis, places] = settingAxis();
        const auto lowest = static_cast<Index>(std::ranges::min_element(costs) - costs.begin());
        Panel panel{.id = "sweep",
                    .title = "Cost by " + lowerCase(swept_.label),
                    .subject = join("lowest: ", comparedRuns()[lowest].name, ", ", formatSignificant(costs[lowest])),
                    .area = area,
                    .x = axis,
                    .y = {.label = costMeasures().front().formula(), .scale = Scale::Logarithmic}};
        std::map<double, double> line;
        for (Index run = 0; run < costs.size(); ++run) {
            line[places[run]] = std::max(leastPlotted, costs[run]);
            panel.curves.push_back({{places[run]}, {line[places[run]]}, Curve::Style::Dots, run});
        }
        if (axis.names.empty()) {
            Curve& joined = *panel.curves.emplace(panel.curves.begin());
            for (const auto& [place, cost] : line) {
                joined.x.push_back(place);
                joined.y.push_back(cost);
            }
        }
        fitRangeToCurves(panel);
        return panel;
    }

    Sweep sweep_;
    std::string measure_;
    Parameter swept_;
};

Recipe recipeOfRun(const Recipe& recipe, const Method& method, const Sweep& sweep, const Value& value) {
    Recipe bare = recipe.withoutMutes();
    removePiece(bare);
    return withSweptValue(std::move(bare), method, sweep.setting, value);
}

} // namespace

std::vector<Recipe> recipesOfSweep(const Recipe& recipe, const Method& method, const Sweep& sweep) {
    checkSweep(method, sweep);
    std::vector<Recipe> recipes;
    for (const Value& value : sweep.values) {
        recipes.push_back(recipeOfRun(recipe, method, sweep, value));
    }
    const Parameter swept = sweptParameter(method, sweep.setting);
    if (swept.matters &&
        std::ranges::none_of(recipes, [&swept](const Recipe& each) { return swept.matters(each.settings); })) {
        throw UsageError(
            join("--", swept.key, " has no effect with the other settings, so all its runs would be alike."));
    }
    return recipes;
}

bool haveSameRuns(const Sweep& first, const Recipe& ofFirst, const Sweep& second, const Recipe& ofSecond,
                  const Method& method) {
    return first.setting == second.setting && first.values == second.values &&
           recipeOfRun(ofFirst, method, first, first.values.front()) ==
               recipeOfRun(ofSecond, method, second, second.values.front());
}

std::string nameInSweep(const Parameter& swept, const Value& value) {
    const bool speaksForItself = swept.choices.size() > 2;
    return speaksForItself ? inWords(swept, value) : join(swept.label, " ", lowerCase(inWords(swept, value)));
}

std::string panelOfRun(Index run) {
    return join("run-", run + 1);
}

SharedRun sweepRun(Settings settings, ComparedRuns runs, const Sweep& sweep, const std::string& measure) {
    return std::make_shared<const SweepRun>(std::move(settings), std::move(runs), sweep, measure);
}

SharedRun withSweepPanel(const Run& run, const std::string& panel) {
    return run.as<SweepRun>().withPanel(panel);
}

} // namespace tessera::compare
