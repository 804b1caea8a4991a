#include "core/methods/mosaic/Explanation.h"

#include "core/kernels/Cells.h"
#include "core/methods/RuleSteps.h"
#include "core/methods/mosaic/Synthesis.h"

namespace tessera::mosaic {
namespace {

/// Eq. 7. With few enough bins, every term of its sum is written out.
std::vector<std::string> updateWorking(const Job& job, const Matrix& before, Cell cell, float after) {
    const float value = before(cell.row, cell.column);
    if (value < Dictionary::negligibleShare * before.col(cell.column).max()) {
        return {join("This cell is ", formatSignificant(value), ", under a ten-millionth of its column's largest."),
                "So it counts as zero: H = 0"};
    }
    const Matrix& templates = job.source->templates();
    const Matrix model = sparseProduct(columnsOf(templates), before.col(cell.column));
    constexpr Index mostBinsWrittenOut = 9;
    std::string terms;
    double numerator = 0;
    double denominator = 0;
    for (Index bin = 0; bin < templates.n_rows; ++bin) {
        const double weight = templates(bin, cell.row);
        const double wanted = (*job.target->magnitudes)(bin, cell.column);
        numerator += weight * wanted / (model[bin] + kernels::tiny);
        denominator += weight;
        if (templates.n_rows <= mostBinsWrittenOut) {
            terms += join(bin == 0 ? "" : " + ", formatSignificant(weight), "·", formatSignificant(wanted), "/",
                          formatSignificant(model[bin]));
        }
    }
    return {join("Σ W·V/model = ", terms.empty() ? join("(", templates.n_rows, " bins)") : terms, " = ",
                 formatSignificant(numerator)),
            join("Σ W = ", formatSignificant(denominator)),
            join("H = ", formatSignificant(value), " × ", formatSignificant(numerator), " / ",
                 formatSignificant(denominator), " = ", formatSignificant(after))};
}

/// Lights up the diagonal, its stretch of the source and its place in the mosaic (the paper's Figure 5).
void followDiagonal(Inspection& inspection, const Job& job, const Matrix& activations) {
    const Index pieceNumber = job.source->pieceOfRow(inspection.cell.row);
    const Range pieceRows = (*job.source->rowsOfPieces)[pieceNumber];
    const Diagonal diagonal = diagonalThrough(activations, inspection.cell, pieceRows);
    const Grid time = job.framing.timeGrid();
    const Interval inSource = time.extentOf({diagonal.first.row, diagonal.first.row + diagonal.frames});
    const Interval inTarget = time.extentOf({diagonal.first.column, diagonal.first.column + diagonal.frames});
    inspection.marks = {{"activations", {inTarget, inSource}},
                        {"source", {std::nullopt, inSource}},
                        {"mosaic", {inTarget, std::nullopt}},
                        {"target", {inTarget, std::nullopt}}};

    const Range frames =
        Range{diagonal.first.column, diagonal.first.column + diagonal.frames}.widened(1, {0, activations.n_cols});
    Matrix alone(activations.n_rows, frames.size());
    for (Index i = 0; i < diagonal.frames; ++i) {
        const Cell cell{diagonal.first.row + i, diagonal.first.column + i};
        alone(cell.row, cell.column - frames.begin) = activations(cell.row, cell.column);
    }
    inspection.sound = [&job, alone, frames](const Moment& moment) {
        return synthesise(job, alone, frames.begin, moment.context());
    };

    const Piece& piece = job.source->pieces[pieceNumber];
    inspection.soundName =
        join("A diagonal of ", formatCount(static_cast<double>(diagonal.frames), "frame"), " (",
             formatDuration(inSource.length()), ") from ", piece.name,
             piece.semitones == 0 ? "" : join(piece.semitones > 0 ? " +" : " ", piece.semitones, " st"), " at ",
             formatFixed(time.placeOf(static_cast<double>(diagonal.first.row - pieceRows.begin)), 2), " s");
}

} // namespace

Inspection explain(const Job& job, const Schedule& schedule, const Moment& moment, Cell cell) {
    const SharedMatrix before =
        moment.position() == 0 ? nullptr : moment.other(moment.position() - 1).state().activations;
    const SharedMatrix after = moment.state().activations;
    const Step& step = moment.step();

    Inspection inspection = magnify(before.get(), *after, cell);
    inspection.title = join(step.caption.title, " at k = ", cell.row + 1, ", m = ", cell.column + 1);
    // Polyphony ranks what it is given. After any other step, the outline shows who leads now.
    outlineRules(inspection, step.caption.symbol == "P" ? *before : *after, schedule.rules());
    const float value = (*after)(cell.row, cell.column);
    if (!before) {
        inspection.working = {join("Drawn at random from (0, 1]: H = ", formatSignificant(value))};
    } else if (endsIteration(moment.run().steps(), moment.position())) {
        inspection.working = updateWorking(job, *before, cell, value);
    } else {
        explainRule(inspection, step.caption.symbol, *before, schedule.rulesBefore(step.iteration));
    }
    if (value > 0) {
        followDiagonal(inspection, job, *after);
    } else {
        inspection.marks = {{"activations",
                             {job.framing.timeGrid().extentOf({cell.column, cell.column + 1}),
                              job.framing.timeGrid().extentOf({cell.row, cell.row + 1})}}};
    }
    return inspection;
}

} // namespace tessera::mosaic
