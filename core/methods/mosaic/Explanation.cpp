#include "core/methods/mosaic/Explanation.h"

#include "core/kernels/Cells.h"
#include "core/methods/RuleSteps.h"
#include "core/methods/mosaic/Panels.h"
#include "core/methods/mosaic/Schedule.h"
#include "core/methods/mosaic/Synthesis.h"
#include "core/nmf/Diagonals.h"
#include "core/nmf/Dictionary.h"

namespace tessera::mosaic {
namespace {

/// A diagonal is followed this far each way.
constexpr Index mostFramesFollowed = 64;

/// Eq. 7 for a row of the column `before`. With few enough bins, every term of its sum is written out.
std::vector<std::string> updateWorking(const Solver& solver, const Vector& before, Cell cell, float after) {
    const float value = before[cell.row];
    if (value == 0) {
        return {"The update only multiplies, so a zero stays: H = 0"};
    }
    if (value < Dictionary::negligibleShare * before.max()) {
        return {join("This cell is ", formatSignificant(value), ", under a ten-millionth of its column's largest."),
                "So it counts as zero: H = 0"};
    }
    const Matrix& templates = *solver.templates();
    const Matrix model = sparseProduct(columnsOf(templates), before);
    constexpr Index mostBinsWrittenOut = 9;
    std::string terms;
    double numerator = 0;
    double denominator = 0;
    for (Index bin = 0; bin < templates.n_rows; ++bin) {
        const double weight = templates(bin, cell.row);
        const double wanted = (*solver.target())(bin, cell.column);
        numerator += weight * wanted / (model[bin] + kernels::tiny);
        denominator += weight;
        if (templates.n_rows <= mostBinsWrittenOut) {
            terms += join(bin == 0 ? "" : " + ", formatSignificant(weight), "·", formatSignificant(wanted), "/",
                          formatSignificant(model[bin]));
        }
    }
    return {join("Σ W·V/model = ", terms.empty() ? join("(", templates.n_rows, " rows of W)") : terms, " = ",
                 formatSignificant(numerator)),
            join("Σ W = ", formatSignificant(denominator)),
            join("H = ", formatSignificant(value), " × ", formatSignificant(numerator), " / ",
                 formatSignificant(denominator), " = ", formatSignificant(after))};
}

void suggestEdits(Inspection& inspection, const Origin& origin) {
    const auto adding = [place = origin.file->place, seconds = origin.seconds](std::vector<Interval> Edit::*list) {
        return [=](Recipe& recipe) {
            Edit edit = recipe.editOf(place);
            (edit.*list).push_back(seconds);
            recipe.setEdit(place, edit);
        };
    };
    inspection.suggestions = {{"Ban this stretch", adding(&Edit::banned)}, {"Favour it", adding(&Edit::favoured)}};
}

/// Lights up the diagonal, its stretch of the source and its place in the mosaic (the paper's Figure 5).
/// `activations` are the columns of H from `firstFrame` on.
void followDiagonal(Inspection& inspection, const Job& job, const Matrix& activations, Index firstFrame) {
    const Diagonal diagonal = diagonalThrough(activations, inspection.cell,
                                              job.source->rowsOfPieces[job.source->pieceOfRow(inspection.cell.row)]);
    const Range rows{diagonal.first.row, diagonal.first.row + diagonal.frames};
    const Interval inSource = job.framing.timeGrid().extentOf(rows);
    const Interval inTarget = job.framing.timeGrid().extentOf(
        {firstFrame + diagonal.first.column, firstFrame + diagonal.first.column + diagonal.frames});
    inspection.marks = {{"activations", {inTarget, inSource}}};
    const Vector gains =
        Matrix(activations.submat(diagonal.first.row, diagonal.first.column, arma::size(rows.size(), rows.size())))
            .diag();
    if (gains.max() == 0) {
        return;
    }
    inspection.marks.insert({{"source", {std::nullopt, inSource}},
                             {"mosaic", {inTarget, std::nullopt}},
                             {"target", {inTarget, std::nullopt}}});
    inspection.sound = [&job, rows, gains](const Snapshot& snapshot) {
        return soundOfRows(job, rows, gains, snapshot.context());
    };
    const Origin origin = job.originOf(rows);
    inspection.soundName = join("A diagonal of ", formatCount(static_cast<double>(diagonal.frames), "frame"), " (",
                                formatDuration(inSource.length()), ") from ", origin.file->name, " at ",
                                formatFixed(std::max(origin.seconds.low, 0.0), 2), " s",
                                origin.semitones == 0 ? ""
                                                      : join(", ", formatCount(std::abs(origin.semitones), "semitone"),
                                                             origin.semitones > 0 ? " up" : " down"));
    suggestEdits(inspection, origin);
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
    const Constraints& rules = solver.rules();
    const Range frames = Range{pick.cell.column, pick.cell.column + 1}.widened(
        std::max({mostFramesFollowed, rules.repetitionFrames, rules.continuityFrames}), {0, job.targetFrames()});
    const Matrix before = snapshot.position() == 0
                              ? Matrix()
                              : snapshot.other(snapshot.position() - 1).state<Activations>().expand(frames);
    const Matrix after = snapshot.state<Activations>().expand(frames);
    const Index column = pick.cell.column - frames.begin;
    const Cell cell{pickedRow(job, solver, pick, after.col(column)), column};
    if (cell.row >= job.sourceFrames()) {
        return std::nullopt;
    }
    const Step& step = snapshot.step();
    Inspection inspection = magnify(&before, after, cell);
    inspection.title = join(step.caption.title, " at k = ", cell.row + 1, ", m = ", pick.cell.column + 1);
    // Polyphony ranks what it is given. After any other step, the outline shows who leads now.
    outlineRules(inspection, step.caption.operation == Operation::Polyphony ? before : after, rules);
    const float value = after(cell.row, cell.column);
    if (!snapshot.state<Activations>().placeOf({cell.row, pick.cell.column})) {
        inspection.working = {"This cell is not on its frame's shortlist: H = 0"};
    } else if (before.empty()) {
        inspection.working = {"It starts at H = " + formatSignificant(value)};
    } else if (endsIteration(snapshot.run().steps(), snapshot.position())) {
        inspection.working = updateWorking(solver, before.col(column), {cell.row, pick.cell.column}, value);
    } else {
        explainRule(inspection, step.caption, before, rulesBefore(step.iteration, job.options.schedule, solver));
    }
    followDiagonal(inspection, job, after, frames.begin);
    inspection.moveColumns(frames.begin);
    inspection.pickPanel = exactCells;
    inspection.soundsAtOnce = pick.panel == "mosaic" && inspection.sound;
    return inspection;
}

} // namespace tessera::mosaic
