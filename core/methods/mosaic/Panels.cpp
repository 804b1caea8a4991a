#include "core/methods/mosaic/Panels.h"

#include "core/dsp/Condition.h"
#include "core/methods/CommonParameters.h"
#include "core/nmf/Divergence.h"
#include "core/run/TracePanels.h"

namespace tessera::mosaic {
namespace {

constexpr double activationRangeDb = 40;

// Where the grid's lines fall.
constexpr double split = 0.35;
constexpr double upperRow = 0.48;
constexpr double middleRow = 0.225;
constexpr double lowerRow = 1 - upperRow - middleRow;

Axis sourceAxis(const Job& job) {
    return job.framing.timeAxis("Source time", sourceTime, job.sourceFrames());
}

Panel sourcePanel(const Job& job) {
    HeatMap map = job.framing.heatMap(job.source->raster, job.source->raster->peak());
    map.transposed = true;
    Panel panel{.id = "source",
                .role = Role::Templates,
                .title = "Source W",
                .subject = nameAll(job.files),
                .area = {0, 0, split, upperRow},
                .x = job.framing.frequencyAxis(),
                .y = sourceAxis(job),
                .map = map};
    for (Index piece = 1; piece < job.source->pieces.size(); ++piece) {
        panel.borders.push_back(job.framing.timeGrid().extentOf(job.source->rowsOfPieces[piece]).low);
    }
    return panel;
}

/// With both states scaled to the same model sum, since Eq. 6 adds plain gain and the update takes it out again.
Activations changeOfActivations(const Snapshot& snapshot) {
    const auto gainOf = [](const Snapshot& which) { return 1 / std::max(sumOf(*which.model()), 1e-30); };
    const Snapshot earlier = snapshot.other(snapshot.position() - 1);
    const double relativeGain = gainOf(earlier) / gainOf(snapshot);
    const auto now = snapshot.state<Activations>();
    return now.withValues(
        changeBetween(earlier.state<Activations>().values(), relativeGain, now.values(), 1, snapshot.context()));
}

Panel activationsPanel(const Job& job, const Snapshot& snapshot, bool change) {
    const auto raster = snapshot.raster(change ? "change" : "activations", [&] {
        return (change ? changeOfActivations(snapshot) : snapshot.state<Activations>()).whole(rowsPerCell(job));
    });
    const Caption& caption = snapshot.step().caption;
    const std::string letter = endsIteration(snapshot.run().steps(), snapshot.position()) ? "H" : caption.symbol;
    return {.id = "activations",
            .role = Role::Activations,
            .title = change ? "Activations, changed by " + lowerCase(caption.title) : "Activations " + letter,
            .area = {split, 0, 1 - split, upperRow},
            .x = job.framing.timeAxis("Target time", targetTime, job.targetFrames()),
            .y = sourceAxis(job),
            .map = HeatMap{.raster = raster,
                           .rows = job.framing.timeGrid().pooledBy(rowsPerCell(job)),
                           .columns = job.framing.timeGrid(),
                           .reference = raster->peak() > 0 ? raster->peak() : 1,
                           .rangeDb = activationRangeDb,
                           .coloured = change},
            .legend = change ? changeLegend() : std::vector<LegendEntry>(),
            .inspectable = true};
}

Panel mosaicPanel(const Job& job, const Solver& solver, const Snapshot& snapshot, bool heard) {
    const auto asMagnitudes = [&] { return solver.asMagnitudes(snapshot.model()); };
    const auto analyseResult = [&] {
        const Matrix mono = mixToMono(snapshot.result()->samples);
        return share(job.framing.stft.magnitudes(columnOf(mono, 0), snapshot.context()));
    };
    const auto raster = heard ? snapshot.raster("heard", analyseResult) : snapshot.raster("model", asMagnitudes);
    Panel panel = spectrogramPanel("mosaic", Role::Model, heard ? "Mosaic as heard" : "Mosaic WH", job.framing,
                                   job.framing.heatMap(raster, job.target->referenceFor(raster->values())));
    if (raster->values().n_rows < job.framing.stft.bins()) {
        panel.subject = "only the frequencies that are matched; all are heard";
    }
    panel.area = {split, upperRow, 1 - split, middleRow};
    panel.inspectable = true;
    return panel;
}

Panel targetPanel(const Job& job) {
    Panel panel = spectrogramPanel("target", Role::Target, "Target V", job.framing,
                                   job.framing.heatMap(job.target->raster, job.target->reference()));
    panel.subject = job.target->name;
    panel.area = {split, upperRow + middleRow, 1 - split, lowerRow};
    return panel;
}

Panel sparsityPanel(const Snapshot& snapshot, Area area) {
    const auto now = [&snapshot](const std::string& measure) {
        return formatSignificant(snapshot.measures().at(measure), 2);
    };
    Panel panel = measuresPanel(snapshot,
                                {{diagonalMeasure, {"diagonals " + now(diagonalMeasure), 3}},
                                 {polyphonyMeasure, {"polyphony " + now(polyphonyMeasure), 2}}},
                                area);
    panel.id = "sparsity";
    panel.y.label = "Mean cells";
    return panel;
}

} // namespace

std::vector<Parameter> viewOptions() {
    return {showActivationsOption(),
            {.key = "show-mosaic",
             .label = "Mosaic",
             .help = "The model WH, or the sound itself, in which the frames' phases partly cancel.",
             .defaultValue = "model",
             .choices = {{"model", "Model"}, {"heard", "Heard"}}},
            {.key = "show-corner",
             .label = "Corner",
             .help = "Diagonal length and polyphony by iteration, or the spectra of target and mosaic at the playhead.",
             .defaultValue = "sparsity",
             .choices = {{"sparsity", "Sparsity"}, {"spectrum", "Spectrum"}}}};
}

Index rowsPerCell(const Job& job) {
    constexpr Index mostCells = 8'000'000;
    return !job.options.shortlistFrames
               ? 1
               : divideRoundingUp(job.sourceFrames(), std::max<Index>(mostCells / job.targetFrames(), 1000));
}

View viewOf(const Job& job, const Solver& solver, const Snapshot& snapshot, const Settings& options) {
    const Panel mosaic =
        mosaicPanel(job, solver, snapshot, options.choice<bool>("show-mosaic", {{"model", false}, {"heard", true}}));
    const Panel target = targetPanel(job);
    const Area corner{0, upperRow + middleRow, split, lowerRow};
    const bool spectrum = options.choice<bool>("show-corner", {{"sparsity", false}, {"spectrum", true}});
    // Above the spectrum the cost needs room for an axis of its own.
    const double shift = spectrum ? 0.035 : 0;
    return {sourcePanel(job),
            activationsPanel(job, snapshot, showsChange(options) && snapshot.position() > 0),
            mosaic,
            target,
            costPanel(snapshot, "KL / ΣV", {0, upperRow, split, middleRow + shift}),
            spectrum ? spectrumPanel(target, mosaic, "mosaic", {0, corner.top + shift, split, corner.height - shift})
                     : sparsityPanel(snapshot, corner)};
}

} // namespace tessera::mosaic
