#include "core/run/TracePanels.h"

#include "core/view/Layouts.h"

#include <set>

namespace tessera {
namespace {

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

/// The rules of Let it Bee change the model's level, which would hide what they do to its shape. A run without them
/// shows the very cost that it minimises.
const std::string& plottedCostOf(const Run& run) {
    const auto isRule = [](const Step& step) {
        const Operation operation = step.caption.operation;
        return operation == Operation::Repetition || operation == Operation::Polyphony ||
               operation == Operation::Continuity;
    };
    return run.facet<LearnsFactors>() != nullptr && std::ranges::none_of(run.steps(), isRule) ? rawCost : matchedCost;
}

/// A rule by its name, and an update by the factor that it changes.
std::string nameInLegend(const Caption& caption) {
    const bool isUpdate =
        caption.operation == Operation::TemplateUpdate || caption.operation == Operation::ActivationUpdate;
    return isUpdate ? caption.symbol + " update" : lowerCase(caption.title);
}

} // namespace

double placeOnAxis(const Steps& steps, Index position) {
    const Range around = iterationAround(steps, position);
    return static_cast<double>(steps[position].iteration) -
           static_cast<double>(around.end - 1 - position) / static_cast<double>(around.size());
}

Panel iterationsPanel(const Snapshot& snapshot, Area area) {
    const Steps& steps = snapshot.run().steps();
    const auto first = static_cast<double>(std::ranges::find(steps, snapshot.step().stage, &Step::stage)->iteration);
    const auto last = static_cast<double>(lastIterationOfStage(steps, snapshot.position()));
    const double margin = std::max(0.02 * (last - first), 0.1);
    return {
        .area = area,
        .x = {"Iteration", "", {first - margin, last + margin}, Scale::Counting, "iteration " + snapshot.step().stage},
        .y = {.scale = Scale::Logarithmic}};
}

Panel costPanel(const Snapshot& snapshot, const std::string& label, Area area) {
    const Steps& steps = snapshot.run().steps();
    Panel panel = iterationsPanel(snapshot, area);
    panel.id = "cost";
    panel.role = Role::Cost;
    panel.title = "Cost";
    panel.y.label = label;
    const std::string& cost = plottedCostOf(snapshot.run());
    panel.subject = formatSignificant(snapshot.measures().at(cost));
    std::set<std::string> listed;
    panel.curves.push_back(curveOf(snapshot, cost, [](Index /*position*/) { return true; }));
    for (Index position = 1; position < steps.size(); ++position) {
        const std::string& symbol = steps[position].caption.symbol;
        const bool inStage =
            steps[position].stage == snapshot.step().stage && steps[position - 1].stage == steps[position].stage;
        if (inStage && listed.insert(symbol).second) {
            panel.legend.push_back({nameInLegend(steps[position].caption), steps[position].caption.colour});
            Curve dots = curveOf(snapshot, cost, [&](Index other) { return steps[other].caption.symbol == symbol; });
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
    Panel panel = iterationsPanel(snapshot, area);
    for (const PlottedMeasure& plotted : measures) {
        panel.curves.push_back(curveOf(snapshot, plotted.measure, wanted));
        panel.curves.back().colour = plotted.key.colour;
        panel.legend.push_back(plotted.key);
    }
    fitRangeToCurves(panel);
    return panel;
}

} // namespace tessera
