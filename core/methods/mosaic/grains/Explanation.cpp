#include "core/methods/mosaic/grains/Explanation.h"

#include "core/arrangement/Render.h"
#include "core/methods/mosaic/Inspecting.h"
#include "core/methods/mosaic/grains/Panels.h"
#include "core/methods/mosaic/grains/Tracing.h"

namespace tessera::mosaic::grains {
namespace {

/// A click on the mosaic means its loudest cell, and a click on H the listed cell that is drawn nearest.
Index pickedRowOf(const Problem& problem, const Listed& state, const Pick& pick) {
    const Index column = pick.cell.column;
    Vector rank = state.activations.values().col(column);
    if (pick.panel == "activations") {
        const Grid rows = sourceGridOf(problem);
        for (Index place = 0; place < rank.n_elem; ++place) {
            if (rank[place] > 0) {
                const double row = rows.indexAt(sourceAxisSecondsOf(problem, state.rowAt(place, column)));
                rank[place] /=
                    static_cast<float>(std::pow(1 + std::abs(std::round(row) - static_cast<double>(pick.cell.row)), 8));
            }
        }
    }
    return state.activations.rowOf(rank.index_max(), column);
}

/// The unbroken diagonal through a cell, as far as it stays within 20 dB of it.
void followGrain(Inspection& inspection, const Problem& problem, const Listed& state) {
    const Activations& activations = state.activations;
    const Range piece = pieceAround(inspection.cell.row, activations.rows(), state.completed({}));
    // A step before row or column 0 wraps around, and so lands outside too.
    const auto valueAt = [&](Cell cell) {
        const auto place =
            piece.contains(cell.row) && cell.column < activations.frames() ? activations.placeOf(cell) : std::nullopt;
        return place ? activations.values()(*place, cell.column) : 0;
    };
    const float own = valueAt(inspection.cell);
    if (own == 0) {
        return;
    }
    Cell first = inspection.cell;
    while (valueAt({first.row - 1, first.column - 1}) > own / 10) {
        first = {first.row - 1, first.column - 1};
    }
    std::vector<float> gains;
    for (Cell cell = first; valueAt(cell) > own / 10; cell = {cell.row + 1, cell.column + 1}) {
        gains.push_back(valueAt(cell) / own);
    }
    const Row row = state.table->rows[first.row];
    Grain grain = grainAlong(problem, row, state.frames.begin + first.column, gains);
    const Interval inFile{grain.sourceSeconds, grain.sourceSeconds + grain.seconds() * row.speed()};
    const double fileStart = problem.material().sourceStartSeconds[row.source];
    const ArrangedSound& sound = problem.material().sources->at(row.source);
    pointAtDiagonal(inspection, {gains.size(),
                                 timeGridOf(problem).extentOf({first.column, first.column + gains.size()}),
                                 {fileStart + inFile.low, fileStart + inFile.high},
                                 sound.name,
                                 sound.place,
                                 inFile,
                                 row.semitones});
    grain.targetSeconds = 0;
    Arrangement alone = problem.material().emptyArrangement();
    alone.lengthSamples = static_cast<Index>(std::ceil(grain.seconds() * alone.rateHz));
    alone.grains = {grain};
    inspection.sound = [alone](const Snapshot& snapshot) {
        constexpr double comfortableRms = 0.1;
        Sound heard = render(alone, snapshot.context());
        heard.samples *= matchingGain(heard.samples, comfortableRms);
        return heard;
    };
}

} // namespace

std::optional<Inspection> explain(const Problem& problem, const Snapshot& snapshot, const Pick& pick) {
    const auto state = snapshot.state<Listed>();
    const Index column = pick.cell.column;
    if (column >= state.frames.size() || (pick.panel == exactCells && pick.cell.row >= state.activations.rows())) {
        return std::nullopt;
    }
    InspectedCell inspected{
        .cell = {pick.panel == exactCells ? pick.cell.row : pickedRowOf(problem, state, pick), column},
        .after = state.activations,
        .rules = state.completed(problem.options().rules)};
    if (snapshot.position() > 0) {
        inspected.before = snapshot.other(snapshot.position() - 1).state<Listed>().inPlacesOf(state);
    }
    inspected.updateWorking = [&] {
        const Index place = state.activations.placeOf(inspected.cell).value();
        Matrix templates(problem.bands(), state.activations.places());
        fillTemplatesOf(problem, state.with(*inspected.before), column, templates);
        Vector target(problem.bands());
        problem.fillTarget(state.frames.begin + column, columnOf(target, 0));
        return updateWorking(templates, columnOf(target, 0), inspected.before->values().col(column), place,
                             state.activations.values()(place, column));
    };
    Inspection inspection = inspectCell(snapshot, problem.options().schedule, inspected);
    followGrain(inspection, problem, state);
    inspection.soundsAtOnce = pick.panel == "mosaic" && inspection.sound;
    return inspection;
}

} // namespace tessera::mosaic::grains
