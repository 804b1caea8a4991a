#include "core/methods/decompose/Panels.h"

#include "core/methods/CommonParameters.h"
#include "core/methods/UpdateSteps.h"
#include "core/methods/decompose/Quality.h"
#include "core/methods/decompose/Scoring.h"
#include "core/methods/factors/Painting.h"
#include "core/methods/factors/Parameters.h"
#include "core/run/TracePanels.h"

namespace tessera::decompose {
namespace {

constexpr double split = 0.3;
constexpr double upperRow = 0.32;
constexpr double middleRow = 0.36;
constexpr Index mostLanes = 16;

/// How a factor changed in the last step. Both are taken with templates of unit sum, so that trading scale is no
/// change.
SharedMatrix changeOf(SharedMatrix Factors::*factor, const Job& job, const Snapshot& snapshot) {
    const auto at = [&](Index position) {
        return withUnitTemplates(snapshot.other(position).state<Factors>(), job.shape()).*factor;
    };
    return share(changeBetween(*at(snapshot.position() - 1), 1, *at(snapshot.position()), 1, snapshot.context()));
}

void showChange(Panel& panel, HeatMap& map, const std::shared_ptr<const Raster>& change) {
    map.raster = change;
    map.reference = change->peak() > 0 ? change->peak() : 1;
    panel.legend = changeLegend();
}

/// Ticks have little room, so an onset's is its note's with a prime.
Axis partAxis(const Plan& plan) {
    std::vector<std::string> names;
    for (const PlannedPart& part : plan.parts) {
        names.push_back(part.isOnset ? names.back() + "′" : part.name);
    }
    return galleryAxis("Part", names);
}

/// Empty unless the stems are groups, which the axes do not name.
std::vector<LegendEntry> legendOfGroups(const Plan& plan) {
    std::vector<LegendEntry> legend;
    for (Index stem = 0; stem < plan.stems.size(); ++stem) {
        if (!plan.parts[plan.stems[stem].parts.begin].group.empty()) {
            legend.push_back({plan.stems[stem].name, colourOfComponent(stem)});
        }
    }
    return legend;
}

Panel templatesPanel(const Job& job, const Snapshot& snapshot, bool change) {
    HeatMap map = job.framing.heatMap(
        snapshot.raster("templates",
                        [&] {
                            return share(colourCodedTemplates(*snapshot.state<Factors>().templates, job.plan.lags,
                                                              job.plan.partsOfStems()));
                        }),
        1);
    map.columns = galleryGrid(job.plan.lags);
    map.rangeDb = 50;
    map.coloured = true;
    Panel panel{.id = "templates",
                .role = Role::Templates,
                .title = "Templates W",
                .area = {0, upperRow, split, middleRow},
                .x = partAxis(job.plan),
                .y = job.framing.frequencyAxis(),
                .marks = galleryBorders(job.parts()),
                .inspectable = true};
    if (change) {
        showChange(panel, map,
                   snapshot.raster("change of W", [&] { return changeOf(&Factors::templates, job, snapshot); }));
    }
    panel.map = map;
    return panel;
}

/// Each row over its own peak, in a lane around its number.
std::vector<Curve> lanesOf(const Matrix& activations, const Plan& plan, const Grid& time) {
    std::vector<Curve> lanes;
    for (Index part = 0; part < activations.n_rows; ++part) {
        Curve lane{.style = Curve::Style::Filled,
                   .colour = colourOfComponent(plan.stemOf(part)),
                   .floor = static_cast<double>(part) + 0.55};
        const double peak = activations.row(part).max() + 1e-30;
        for (Index frame = 0; frame < activations.n_cols; ++frame) {
            lane.x.push_back(time.placeOf(static_cast<double>(frame)));
            lane.y.push_back(lane.floor + 0.02 + 0.86 * activations(part, frame) / peak);
        }
        lanes.push_back(std::move(lane));
    }
    return lanes;
}

Panel activationsPanel(const Job& job, const Snapshot& snapshot, bool change) {
    const auto raster = snapshot.raster("activations", [&] {
        Matrix coloured = *withUnitTemplates(snapshot.state<Factors>(), job.shape()).activations;
        for (Index part = 0; part < coloured.n_rows; ++part) {
            coloured.row(part).transform(
                [colour = colourOfComponent(job.plan.stemOf(part))](float value) { return withColour(value, colour); });
        }
        return share(std::move(coloured));
    });
    HeatMap map{.raster = raster,
                .rows = {1, 1},
                .columns = job.framing.timeGrid(),
                .reference = raster->peak() + 1e-20,
                .rangeDb = 40,
                .coloured = true};
    Panel panel{.id = "activations",
                .role = Role::Activations,
                .title = "Activations H",
                .area = {split, 0, 1 - split, upperRow},
                .x = job.framing.timeAxis("Target time", targetTime, job.frames()),
                .y = partAxis(job.plan),
                .legend = legendOfGroups(job.plan),
                .inspectable = true};
    if (change) {
        showChange(panel, map,
                   snapshot.raster("change of H", [&] { return changeOf(&Factors::activations, job, snapshot); }));
    } else if (job.parts() <= mostLanes) {
        map.drawn = false;
        panel.curves = lanesOf(raster->values(), job.plan, map.columns);
        panel.subject = "each to its own peak";
    }
    panel.map = map;
    return panel;
}

Panel modelPanel(const Job& job, const Snapshot& snapshot) {
    const auto raster = snapshot.raster("model", [&] {
        return share(colourCodedModel(snapshot.state<Factors>(), job.shape(), job.frames(), snapshot.context(),
                                      job.plan.partsOfStems()));
    });
    HeatMap map = job.framing.heatMap(raster, job.target->referenceFor(raster->values()));
    map.coloured = true;
    Panel panel = spectrogramPanel("model", Role::Model, "Model U", job.framing, map);
    panel.colourNote = "in the colour of the strongest part";
    panel.area = {split, upperRow, 1 - split, middleRow};
    return panel;
}

Panel targetPanel(const Job& job, const Snapshot& snapshot, bool residual) {
    HeatMap map = job.framing.heatMap(job.target->raster, job.target->reference());
    if (residual) {
        map.coloured = true;
        map.raster = snapshot.raster("residual", [&] {
            return share(changeBetween(*snapshot.model(), 1, *job.target->magnitudes, 1, snapshot.context()));
        });
    }
    Panel panel = spectrogramPanel("target", Role::Target, residual ? "Residual V − U" : "Target V", job.framing, map);
    panel.subject = job.target->name;
    panel.area = {split, upperRow + middleRow, 1 - split, 1 - upperRow - middleRow};
    if (residual) {
        panel.legend = {{"missing", changeLegend().front().colour}, {"too much", changeLegend().back().colour}};
    }
    return panel;
}

} // namespace

std::vector<Parameter> viewOptions() {
    return {{.key = "show-factors",
             .label = "Factors",
             .help = "Shows the values of W and H, or which of them the last step raised and lowered.",
             .defaultValue = "values",
             .choices = {{"values", "Values"}, {"change", "Change"}}},
            {.key = "show-below",
             .label = "Below",
             .help = "Shows the recording, or the residual, which is where the model misses it.",
             .defaultValue = "target",
             .choices = {{"target", "Target"}, {"residual", "Residual"}}},
            {.key = "show-score",
             .label = "Score",
             .help = "Whether the notes and hits of a score are outlined over the activations.",
             .defaultValue = "on",
             .choices = offOrOn()}};
}

View viewOf(const Job& job, const factors::Course& course, const Snapshot& snapshot, const Settings& options) {
    const bool change = showsChange(options, "show-factors") && snapshot.position() > 0;
    const bool updatesTemplates = snapshot.step().caption.operation == Operation::TemplateUpdate;
    const bool isEdit = course.edits().contains(snapshot.position());
    Panel activations = activationsPanel(job, snapshot, change && !updatesTemplates);
    Panel templates = templatesPanel(job, snapshot, change && (updatesTemplates || isEdit));
    if (job.plan.followsScore() && options.isOn("show-score")) {
        activations.marks = marksOfScore(job.plan);
        activations.subject += join(activations.subject.empty() ? "" : ", ", "under the score");
    }
    factors::makePaintable(activations, Factor::Activations, course, snapshot.position());
    factors::makePaintable(templates, Factor::Templates, course, snapshot.position());
    const Panel model = modelPanel(job, snapshot);
    const Area corner{0, upperRow + middleRow, split, 1 - upperRow - middleRow};
    return {costPanel(snapshot, factors::costLabelOf(job.options.objective.beta), {0, 0, split, upperRow}),
            activations,
            templates,
            model,
            job.trueStems.empty() ? spectrumPanel(targetPanel(job, snapshot, false), model, "model", corner)
                                  : qualityPanel(job, snapshot, corner),
            targetPanel(job, snapshot, options.choice<bool>("show-below", {{"target", false}, {"residual", true}}))};
}

} // namespace tessera::decompose
