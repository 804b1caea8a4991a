#include "core/run/TracePanels.h"

#include "core/view/Layouts.h"

namespace tessera {
namespace {

/// An iteration's steps lie evenly between the previous whole number and its own.
double placeOnAxis(const Steps& steps, Index position) {
    const Range around = iterationAround(steps, position);
    return static_cast<double>(steps[position].iteration) -
           static_cast<double>(around.end - 1 - position) / static_cast<double>(around.size());
}

Panel emptyPanel(const Snapshot& snapshot, Area area) {
    const Steps& steps = snapshot.run().steps();
    const auto first = static_cast<double>(std::ranges::find(steps, snapshot.step().stage, &Step::stage)->iteration);
    const auto last = static_cast<double>(lastIterationOfStage(steps, snapshot.position()));
    const double margin = std::max(0.02 * (last - first), 0.1);
    return {
        .area = area,
        .x = {"Iteration", "", {first - margin, last + margin}, Scale::Counting, "iteration " + snapshot.step().stage},
        .y = {.scale = Scale::Logarithmic}};
}

template <typename Wanted>
Curve curveOf(const Snapshot& snapshot, const std::string& measure, const Wanted& wanted) {
    const Steps& steps = snapshot.run().steps();
    Curve curve;
    for (const auto& [position, measures] : snapshot.trace()) {
        if (position <= snapshot.position() && steps[position].stage == snapshot.step().stage && wanted(position)) {
            curve.x.push_back(placeOnAxis(steps, position));
            curve.y.push_back(std::max(measures.at(measure), leastPlotted));
        }
    }
    return curve;
}

} // namespace

Panel costPanel(const Snapshot& snapshot, const std::string& label, Area area) {
    const Steps& steps = snapshot.run().steps();
    Panel panel = emptyPanel(snapshot, area);
    panel.id = "cost";
    panel.role = Role::Cost;
    panel.title = "Cost";
    panel.y.label = label;
    panel.curves.push_back(curveOf(snapshot, matchedCost, [](Index /*position*/) { return true; }));
    for (Index position = 1; position < steps.size(); ++position) {
        const std::string& symbol = steps[position].caption.symbol;
        const bool inStage =
            steps[position].stage == snapshot.step().stage && steps[position - 1].stage == steps[position].stage;
        if (inStage && std::ranges::count(panel.legend, symbol, &LegendEntry::name) == 0) {
            panel.legend.push_back({symbol, steps[position].caption.colour});
            Curve dots =
                curveOf(snapshot, matchedCost, [&](Index other) { return steps[other].caption.symbol == symbol; });
            dots.style = Curve::Style::Dots;
            dots.colour = panel.legend.back().colour;
            panel.curves.push_back(std::move(dots));
        }
    }
    fitRangeToCurves(panel);
    return panel;
}

Panel measuresPanel(const Snapshot& snapshot, const std::vector<PlottedMeasure>& measures, Area area) {
    const auto wanted = [&snapshot](Index position) {
        return position == snapshot.position() || endsIteration(snapshot.run().steps(), position);
    };
    Panel panel = emptyPanel(snapshot, area);
    for (const PlottedMeasure& plotted : measures) {
        panel.curves.push_back(curveOf(snapshot, plotted.measure, wanted));
        panel.curves.back().colour = plotted.key.colour;
        panel.legend.push_back(plotted.key);
    }
    fitRangeToCurves(panel);
    return panel;
}

} // namespace tessera
