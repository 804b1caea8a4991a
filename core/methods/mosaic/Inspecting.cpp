#include "core/methods/mosaic/Inspecting.h"

#include "core/kernels/Cells.h"
#include "core/methods/RuleSteps.h"
#include "core/methods/mosaic/Paint.h"
#include "core/methods/mosaic/Schedule.h"
#include "core/nmf/Dictionary.h"

namespace tessera::mosaic {

std::vector<std::string> updateWorking(const Matrix& templates, std::span<const float> target, const Vector& before,
                                       Index row, float after) {
    const float value = before[row];
    if (value == 0) {
        return {"The update only multiplies, so a zero stays: H = 0"};
    }
    if (value < Dictionary::negligibleShare * before.max()) {
        return {join("This cell is ", formatSignificant(value), ", under a ten-millionth of its column's largest."),
                "So it counts as zero: H = 0"};
    }

    const Matrix model = sparseProduct(columnsOf(templates), before);
    constexpr Index mostBinsWrittenOut = 9;
    std::string terms;
    double numerator = 0;
    double denominator = 0;
    for (Index bin = 0; bin < templates.n_rows; ++bin) {
        const double weight = templates.col(row)[bin];
        const double wanted = target[bin];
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

Inspection inspectCell(const Snapshot& snapshot, const ScheduleOptions& options, const InspectedCell& inspected) {
    const Constraints& rules = inspected.rules;
    // The inspector's grid is nine columns wide, and lies all on one side of a cell at the edge.
    constexpr Index gridColumns = 10;
    const Range frames = Range{inspected.cell.column, inspected.cell.column + 1}.widened(
        std::max({gridColumns, rules.repetitionFrames, rules.continuityFrames}), {0, inspected.after.frames()});
    requireMemory(2.0 * sizeof(float) * static_cast<double>(inspected.after.rows() * frames.size()),
                  "Inspecting a cell", "Use a smaller --repetition or --continuity.");
    const Matrix before = inspected.before ? inspected.before->expand(frames) : Matrix();
    const Matrix after = inspected.after.expand(frames);
    const Cell cell{inspected.cell.row, inspected.cell.column - frames.begin};
    const Step& step = snapshot.step();
    Inspection inspection = magnify(&before, after, cell);
    inspection.title = join(step.caption.title, " at k = ", cell.row + 1, ", m = ", inspected.cell.column + 1);
    // Polyphony ranks what it is given. After any other step, the outline shows who leads now.
    outlineRules(inspection, step.caption.operation == Operation::Polyphony ? before : after, rules);
    if (!inspected.after.placeOf(inspected.cell)) {
        inspection.working = {"This cell is not on its frame's shortlist: H = 0"};
    } else if (before.empty()) {
        inspection.working = {"It starts at H = " + formatSignificant(after(cell.row, cell.column))};
    } else if (step.caption.symbol == paintSymbol) {
        inspection.working = {paintWorking(before(cell.row, cell.column), after(cell.row, cell.column))};
    } else if (step.caption.operation == Operation::ActivationUpdate) {
        inspection.working = inspected.updateWorking();
    } else if (step.caption.operation == Operation::Other) {
        inspection.working = {"This step leaves it at H = " + formatSignificant(after(cell.row, cell.column))};
    } else {
        explainRule(inspection, step.caption, before, rulesBefore(step.iteration, options, rules));
    }
    inspection.moveColumns(frames.begin);
    inspection.pickPanel = exactCells;
    return inspection;
}

void pointAtDiagonal(Inspection& inspection, const HeardDiagonal& diagonal) {
    inspection.marks = {{"activations", {diagonal.targetSeconds, diagonal.sourceAxisSeconds}},
                        {"source", {std::nullopt, diagonal.sourceAxisSeconds}},
                        {"mosaic", {diagonal.targetSeconds, std::nullopt}},
                        {"target", {diagonal.targetSeconds, std::nullopt}}};
    inspection.soundName = join("A diagonal of ", formatCount(static_cast<double>(diagonal.frames), "frame"), " (",
                                formatDuration(diagonal.targetSeconds.length()), ") from ", diagonal.fileName, " at ",
                                formatFixed(std::max(diagonal.fileSeconds.low, 0.0), 2), " s");
    if (diagonal.semitones != 0) {
        inspection.soundName +=
            join(", ", formatCount(std::abs(diagonal.semitones), "semitone"), diagonal.semitones > 0 ? " up" : " down");
    }
    const auto adding = [place = diagonal.place, seconds = diagonal.fileSeconds](std::vector<Interval> Edit::*list) {
        return [=](Recipe& recipe) {
            Edit edit = recipe.editOf(place);
            (edit.*list).push_back(seconds);
            recipe.setEdit(place, edit);
        };
    };
    inspection.suggestions = {{"Ban this stretch", adding(&Edit::banned)}, {"Favour it", adding(&Edit::favoured)}};
}

} // namespace tessera::mosaic
