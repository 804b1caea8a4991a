#include "core/view/Layouts.h"

#include "core/base/Error.h"
#include "core/base/Text.h"

#include <algorithm>
#include <cmath>

namespace tessera {
namespace {

const Panel& requirePanel(const View& view, const std::string& id) {
    if (const Panel* panel = findPanel(view, id)) {
        return *panel;
    }
    std::vector<std::string> ids;
    for (const Panel& panel : view) {
        ids.push_back(panel.id);
    }
    throw UsageError(join("--panel cannot be ", inQuotes(id), ". Give ", formatAlternatives(ids), "."));
}

/// Adds the panel of `role`, where the view has one, under an id of its own.
Panel* place(View& into, const NamedView& from, Role role, Area area) {
    const Panel* panel = findPanel(from.view, role);
    if (panel == nullptr) {
        return nullptr;
    }
    Panel& placed = into.emplace_back(*panel);
    placed.id += area.left == 0 ? "-left" : "-right";
    placed.area = area;
    placed.subject = role == Role::Target ? placed.subject : from.name;
    placed.inspectable = false;
    return &placed;
}

Panel bothCosts(const NamedView& left, const NamedView& right, Area area) {
    Panel both;
    for (const NamedView* side : {&left, &right}) {
        const Panel* cost = findPanel(side->view, Role::Cost);
        if (cost == nullptr) {
            continue;
        }
        if (both.id.empty()) {
            both = {.id = cost->id, .role = Role::Cost, .title = cost->title, .x = cost->x, .y = cost->y};
        }
        both.x.range.high = std::max(both.x.range.high, cost->x.range.high);
        Curve curve{.colour = side == &left ? 0U : 1U};
        const Curve& everyStep = cost->curves.front();
        for (Index point = 0; point < everyStep.x.size(); ++point) {
            if (everyStep.x[point] == std::floor(everyStep.x[point])) {
                curve.x.push_back(everyStep.x[point]);
                curve.y.push_back(everyStep.y[point]);
            }
        }
        both.legend.push_back({side->name, curve.colour});
        both.curves.push_back(std::move(curve));
    }
    both.area = area;
    fitRangeToCurves(both);
    return both;
}

} // namespace

View sideBySide(const NamedView& left, const NamedView& right) {
    View view;
    view.reserve(6); // `place` hands out pointers into it.
    Panel* leftActivations = place(view, left, Role::Activations, {0, 0, 0.5, 0.46});
    Panel* rightActivations = place(view, right, Role::Activations, {0.5, 0, 0.5, 0.46});
    if (leftActivations != nullptr && rightActivations != nullptr && leftActivations->map && rightActivations->map) {
        const double reference = std::max(leftActivations->map->reference, rightActivations->map->reference);
        leftActivations->map->reference = rightActivations->map->reference = reference;
    }
    // Models are scaled to their target already.
    place(view, left, Role::Model, {0, 0.46, 0.5, 0.27});
    place(view, right, Role::Model, {0.5, 0.46, 0.5, 0.27});
    place(view, left, Role::Target, {0, 0.73, 0.5, 0.27});
    if (Panel costs = bothCosts(left, right, {0.5, 0.73, 0.5, 0.27}); !costs.curves.empty()) {
        view.push_back(std::move(costs));
    } else {
        place(view, right, Role::Target, costs.area);
    }
    return view;
}

View strip(const std::vector<NamedView>& views, const std::string& panelId) {
    constexpr Index mostInARow = 4;
    const Index rows = divideRoundingUp(views.size(), mostInARow);
    const Index columns = divideRoundingUp(views.size(), std::max<Index>(rows, 1));
    View result;
    for (const NamedView& named : views) {
        const Index row = result.size() / columns;
        const double width = 1 / static_cast<double>(columns);
        const double height = 1 / static_cast<double>(rows);
        Panel panel = requirePanel(named.view, panelId);
        panel.area = {width * static_cast<double>(result.size() % columns), height * static_cast<double>(row), width,
                      height};
        panel.id += join("-", result.size());
        panel.title = named.name;
        panel.subject.clear();
        result.push_back(std::move(panel));
    }
    return result;
}

View alone(const View& view, const std::string& panelId) {
    Panel panel = requirePanel(view, panelId);
    panel.area = {};
    return {panel};
}

void fitRangeToCurves(Panel& panel) {
    Interval range{std::numeric_limits<double>::max(), leastPlotted};
    for (const Curve& curve : panel.curves) {
        for (const double value : curve.y) {
            range = {std::min(range.low, value), std::max(range.high, value)};
        }
    }
    range.low = std::min(range.low, range.high);
    const double margin = std::max(1.1, std::pow(range.high / range.low, 0.08));
    panel.y.range = {range.low / margin, range.high * margin};
}

} // namespace tessera
