#include "core/methods/mosaic/Explanation.h"

#include "core/methods/mosaic/Inspecting.h"
#include "core/methods/mosaic/Panels.h"

#include "core/methods/mosaic/Synthesis.h"
#include "core/nmf/Diagonals.h"

namespace tessera::mosaic {
namespace {

/// A diagonal is followed this far each way.
constexpr Index mostFramesFollowed = 64;

void followDiagonal(Inspection& inspection, const Job& job, const Activations& whole) {
    const Range frames =
        Range{inspection.cell.column, inspection.cell.column + 1}.widened(mostFramesFollowed, {0, whole.frames()});
    const Matrix activations = whole.expand(frames);
    const Diagonal diagonal = diagonalThrough(activations, {inspection.cell.row, inspection.cell.column - frames.begin},
                                              job.source->rowsOfPieces[job.source->pieceOfRow(inspection.cell.row)]);
    const Range rows{diagonal.first.row, diagonal.first.row + diagonal.frames};
    const Interval inSource = job.framing.timeGrid().extentOf(rows);
    const Interval inTarget = job.framing.timeGrid().extentOf(
        {frames.begin + diagonal.first.column, frames.begin + diagonal.first.column + diagonal.frames});
    const Vector gains =
        Matrix(activations.submat(diagonal.first.row, diagonal.first.column, arma::size(rows.size(), rows.size())))
            .diag();
    if (gains.max() == 0) {
        inspection.marks = {{"activations", {inTarget, inSource}}};
        return;
    }
    const Origin origin = job.originOf(rows);
    pointAtDiagonal(inspection, {diagonal.frames, inTarget, inSource, origin.file->name, origin.file->place,
                                 origin.seconds, origin.semitones});
    const auto frameAt = [&job](Index frame) { return job.framing.timeGrid().extentOf({frame, frame + 1}); };
    inspection.marks.insert({"activations", {frameAt(inspection.cell.column), frameAt(inspection.cell.row)}});
    inspection.sound = [&job, rows, gains](const Snapshot& snapshot) {
        return soundOfRows(job, rows, gains, snapshot.context());
    };
}

/// The row of H that a pick means. `column` is H's at the pick.
Index pickedRow(const Job& job, const Solver& solver, const Pick& pick, const Vector& column) {
    if (pick.panel == "mosaic") {
        return Vector(column % arma::sum(*solver.templates(), 0).t()).index_max();
    }
    if (pick.panel != "activations") {
        return pick.cell.row;
    }
    const Index first = pick.cell.row * rowsPerCell(job);
    return first >= column.n_elem
               ? first
               : first + column.rows(first, std::min(first + rowsPerCell(job), column.n_elem) - 1).index_max();
}

} // namespace

std::optional<Inspection> explain(const Job& job, const Solver& solver, const Snapshot& snapshot, const Pick& pick) {
    if (pick.cell.column >= job.targetFrames()) {
        return std::nullopt;
    }
    InspectedCell inspected{.after = snapshot.state<Activations>(), .rules = solver.rules()};
    const Range column{pick.cell.column, pick.cell.column + 1};
    const Vector after = inspected.after.expand(column);
    inspected.cell = {pickedRow(job, solver, pick, after), column.begin};
    if (inspected.cell.row >= job.sourceFrames()) {
        return std::nullopt;
    }
    if (snapshot.position() > 0) {
        inspected.before = snapshot.other(snapshot.position() - 1).state<Activations>();
    }
    inspected.updateWorking = [&] {
        return updateWorking(*solver.templates(), columnOf(*solver.target(), column.begin),
                             inspected.before->expand(column), inspected.cell.row, after[inspected.cell.row]);
    };
    Inspection inspection = inspectCell(snapshot, job.options.schedule, inspected);
    followDiagonal(inspection, job, inspected.after);
    inspection.soundsAtOnce = pick.panel == "mosaic" && inspection.sound;
    return inspection;
}

} // namespace tessera::mosaic
