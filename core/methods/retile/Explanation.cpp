#include "core/methods/retile/Explanation.h"

#include "core/methods/RuleSteps.h"
#include "core/methods/UpdateSteps.h"
#include "core/methods/retile/Panels.h"
#include "core/methods/retile/Synthesis.h"

namespace tessera::retile {
namespace {

void pointAtTile(Inspection& inspection, const Job& job, Index tile) {
    inspection.marks.insert({"tiles", {Grid{1, 1}.extentOf({tile, tile + 1}), std::nullopt}});
    inspection.sound = [&job, tile](const Snapshot& snapshot) { return soundOfTile(job, snapshot, tile); };
    inspection.soundName = join("Tile ", tile + 1, " of ", job.tiles->sources()[tile / job.tiles->perSource()]->name);
}

Inspection explainActivation(const Job& job, const Snapshot& snapshot, Cell onRoll) {
    const bool learning = job.isLearning(snapshot);
    const Shape shape = job.shapeAt(snapshot);
    Index source = 0;
    while (learning && !job.tiles->framesOf(source).contains(onRoll.column)) {
        ++source;
    }
    const auto factorsAt = [&](Index position) {
        return learning ? job.tiles->partOf(snapshot.other(position).state<Factors>(), source)
                        : snapshot.other(position).state<Factors>();
    };
    const Step& step = snapshot.step();
    const Factors after = factorsAt(snapshot.position());
    const Factors before =
        snapshot.position() == 0 || step.needsNoState ? Factors() : factorsAt(snapshot.position() - 1);

    const Index column = onRoll.column - job.tiles->framesOf(source).begin;
    const Vector levels =
        withUnitTemplates({after.templates, share<Matrix>(after.activations->col(column))}, shape).activations->col(0);
    const Index tile = Matrix(arma::reshape(levels, shape.shifts, shape.components(after))).row(onRoll.row).index_max();
    const Cell cell{tile * shape.shifts + onRoll.row, column};

    Inspection inspection = magnify(before.activations.get(), *after.activations, cell);
    inspection.pickPanel = exactCells;
    inspection.pickOffset = {onRoll.row - cell.row, onRoll.column - cell.column};
    const Grid transpositions = transpositionGridOf(job.grid, shape.shifts);
    inspection.title =
        join(step.caption.title, " at ", formatFixed(transpositions.placeOf(static_cast<double>(onRoll.row)), 1),
             " semitones, frame ", column + 1);
    inspection.working = {"This cell is " + formatSignificant((*after.activations)(cell.row, cell.column))};
    if (step.caption.operation == Operation::ActivationUpdate) {
        const Deconvolution& problem = learning ? job.tiles->problemOf(source) : job.fit;
        inspection.working = describeUpdate("H", problem.activationTerms(before, snapshot.context()), cell, 1,
                                            (*before.activations)(cell.row, cell.column));
    } else if (!learning && before.activations) {
        outlineRules(inspection, *before.activations, job.rulesOf(step.iteration));
        explainRule(inspection, step.caption, *before.activations, job.rulesOf(step.iteration));
    }
    const Interval time = timeGridOf(job.grid).extentOf({onRoll.column, onRoll.column + shape.lags});
    inspection.marks = {{"activations", {time, transpositions.extentOf({onRoll.row, onRoll.row + 1})}},
                        {"mosaic", {time, std::nullopt}}};
    pointAtTile(inspection, job, source * job.tiles->perSource() + tile);
    return inspection;
}

} // namespace

std::optional<Inspection> explain(const Job& job, const Snapshot& snapshot, const Pick& pick) {
    const Shape shape = job.shapeAt(snapshot);
    if (pick.panel == "tiles" && pick.cell.column < snapshot.state<Factors>().templates->n_cols) {
        Inspection inspection{.title = join("Tile ", pick.cell.column / shape.lags + 1), .soundsAtOnce = true};
        pointAtTile(inspection, job, pick.cell.column / shape.lags);
        inspection.working = {"Mute or solo it among the Parts."};
        return inspection;
    }
    if (pick.panel != "tiles" && pick.cell.row < shape.shifts &&
        pick.cell.column < snapshot.state<Factors>().activations->n_cols) {
        return explainActivation(job, snapshot,
                                 pick.panel == exactCells ? pick.cell : startOfNoteAt(job, snapshot, pick.cell));
    }
    return std::nullopt;
}

Sound soundOfTile(const Job& job, const Snapshot& snapshot, Index tile) {
    const Shape shape = job.shapeAt(snapshot);
    const Matrix tiles = job.isLearning(snapshot) ? job.tiles->centred(snapshot.state<Factors>(), 1)
                                                  : *snapshot.state<Factors>().templates;
    constexpr Index marginFrames = 2;
    Matrix magnitudes(job.grid.bins, shape.lags + 2 * marginFrames);
    magnitudes.cols(marginFrames, marginFrames + shape.lags - 1) =
        tiles.submat((tiles.n_rows - job.grid.bins) / 2, tile * shape.lags, arma::size(job.grid.bins, shape.lags));
    return synthesise(job, magnitudes, (magnitudes.n_cols - 1) * job.grid.hopSamples, 0.1, snapshot.context());
}

} // namespace tessera::retile
