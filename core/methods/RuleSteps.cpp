#include "core/methods/RuleSteps.h"

#include "core/base/Text.h"
#include "core/nmf/Factors.h"

namespace tessera {
namespace {

constexpr Index repetitionColour = 1;
constexpr Index polyphonyColour = 2;
constexpr Index continuityColour = 3;

std::string describeSuppression(float keep) {
    return keep == 0 ? "The others are set to zero."
                     : join("The others keep ", formatFixed(100 * keep, 0), "% of theirs.");
}

Caption repetitionCaption(const Constraints& all, const std::string& keepFormula) {
    const char* otherRivals = all.repetitionIsCross ? "and its column near it " : "and the rows near it ";
    return {"R",
            "Repetition",
            R"(R_{km} = \cases{H_{km} & \text{if }H_{km} = \text{max }H_{k,m−r…m+r} \\ H_{km})" + keepFormula +
                R"( & \text{otherwise}})",
            join("So that no sound stutters, only a cell that is the largest of its row ",
                 all.repetitionRows > 0 ? otherRivals : "", "within ",
                 formatCount(static_cast<double>(all.repetitionFrames), "frame"), " keeps its value. ",
                 describeSuppression(all.keep)),
            repetitionColour,
            Operation::Repetition};
}

Caption polyphonyCaption(const Constraints& all, const std::string& input, const std::string& keepFormula) {
    return {"P",
            "Polyphony",
            join(R"(P_{km} = \cases{)", input, R"(_{km} & \text{if }k ∈ Ω_{m}^{p} \\ )", input, "_{km}", keepFormula,
                 R"( & \text{otherwise}})"),
            join("So that few sounds play at once, only the largest ", all.polyphony,
                 " of each column keep their value. ", describeSuppression(all.keep)),
            polyphonyColour,
            Operation::Polyphony};
}

Caption continuityCaption(const Constraints& all, const std::string& input) {
    return {"C",
            "Continuity",
            join(R"(C_{km} = \sum_{i=−c})", all.continuityIsEven ? "^{c−1}" : "^{c}", input, "_{k+i,m+i}"),
            join("So that the source plays on in its own order, each cell becomes the sum of the ",
                 2 * all.continuityFrames + (all.continuityIsEven ? 0 : 1), " cells along its diagonal."),
            continuityColour,
            Operation::Continuity};
}

std::vector<Cell> neighbourhood(const Matrix& activations, Cell cell, Index reachFrames, Index reachRows = 0) {
    std::vector<Cell> cells;
    const Range rows = Range{cell.row, cell.row + 1}.widened(reachRows, {0, activations.n_rows});
    const Range columns = Range{cell.column, cell.column + 1}.widened(reachFrames, {0, activations.n_cols});
    for (Index index = 0; index < rows.size() * columns.size(); ++index) {
        cells.push_back({rows.begin + index / columns.size(), columns.begin + index % columns.size()});
    }
    return cells;
}

std::vector<Cell> rivalsOf(const Matrix& activations, Cell cell, const Constraints& all) {
    std::vector<Cell> cells = neighbourhood(activations, cell, all.repetitionFrames, all.repetitionRows);
    std::erase_if(cells, [&](Cell other) {
        return all.repetitionIsCross && other.row != cell.row && other.column != cell.column;
    });
    return cells;
}

Vector ranksIn(const Matrix& activations, Index column, const Constraints& all) {
    return all.rankWeights ? Vector(activations.col(column) % *all.rankWeights) : Vector(activations.col(column));
}

std::vector<Cell> topOfColumn(const Matrix& activations, Index column, const Constraints& all) {
    const Vector ranks = ranksIn(activations, column, all);
    std::vector<Cell> cells;
    for (const Index row : indexesOfLargest(columnOf(ranks, 0), all.polyphony)) {
        cells.push_back({row, column});
    }
    return cells;
}

std::vector<Cell> kernelAround(const Matrix& activations, Cell cell, const Constraints& all) {
    const Range piece = pieceAround(cell.row, activations.n_rows, all);
    std::vector<Cell> cells;
    for (const Cell& neighbour : neighbourhood(activations, cell, all.continuityFrames)) {
        const bool isLeftOut = all.continuityIsEven && neighbour.column == cell.column + all.continuityFrames;
        if (const Index row = cell.row + neighbour.column - cell.column; piece.contains(row) && !isLeftOut) {
            cells.push_back({row, neighbour.column});
        }
    }
    return cells;
}

std::string listValues(const Matrix& values, const std::vector<Cell>& cells, const std::string& separator) {
    std::string text;
    constexpr Index mostWrittenOut = 41;
    if (cells.size() > mostWrittenOut) {
        return join(cells.size(), " cells");
    }
    for (const Cell& cell : cells) {
        text += (text.empty() ? "" : separator) + formatSignificant(values(cell.row, cell.column));
    }
    return text;
}

std::string verdict(const std::string& symbol, bool kept, float value, float keep) {
    if (kept) {
        return join("So it keeps its value: ", symbol, " = ", formatSignificant(value));
    }
    return join("So it is suppressed: ", symbol, " = ", formatSignificant(value), " × ", formatSignificant(keep), " = ",
                formatSignificant(value * keep));
}

} // namespace

std::vector<RuleStep> separateRules(const Constraints& all, Index rows, const std::string& keepFormula,
                                    const std::string& firstInput) {
    std::vector<RuleStep> rules;
    const auto input = [&] { return rules.empty() ? firstInput : rules.back().caption.symbol; };
    if (all.repetitionFrames + all.repetitionRows > 0) {
        rules.push_back({repetitionCaption(all, keepFormula),
                         {.repetitionFrames = all.repetitionFrames,
                          .keep = all.keep,
                          .repetitionRows = all.repetitionRows,
                          .repetitionIsCross = all.repetitionIsCross}});
    }
    if (all.polyphony > 0 && all.polyphony < rows) {
        rules.push_back({polyphonyCaption(all, input(), keepFormula),
                         {.polyphony = all.polyphony, .keep = all.keep, .rankWeights = all.rankWeights}});
    }
    if (all.continuityFrames > 0) {
        rules.push_back({continuityCaption(all, input()),
                         {.continuityFrames = all.continuityFrames,
                          .pieces = all.pieces,
                          .continuityIsEven = all.continuityIsEven}});
    }
    return rules;
}

Rule applying(Constraints constraints) {
    return ruleOn<Factors>([constraints = std::move(constraints)](const Factors& state, Context& context) {
        return Factors{state.templates, share(constrain(*state.activations, constraints, context))};
    });
}

void outlineRules(Inspection& inspection, const Matrix& activations, const Constraints& all) {
    const Cell cell = inspection.cell;
    if (all.repetitionFrames > 0) {
        inspection.outlines.push_back({{"neighbourhood r", repetitionColour}, rivalsOf(activations, cell, all)});
    }
    if (all.polyphony > 0 && all.polyphony < activations.n_rows) {
        inspection.outlines.push_back(
            {{"column's top p", polyphonyColour}, topOfColumn(activations, cell.column, all)});
    }
    if (all.continuityFrames > 0) {
        inspection.outlines.push_back({{"kernel c", continuityColour}, kernelAround(activations, cell, all)});
    }
}

void explainRule(Inspection& inspection, const Caption& step, const Matrix& before, const Constraints& all) {
    const Cell cell = inspection.cell;
    const float value = before(cell.row, cell.column);
    if (step.operation == Operation::Repetition) {
        const std::vector<Cell> cells = rivalsOf(before, cell, all);
        float largest = 0;
        for (const Cell& rival : cells) {
            largest = std::max(largest, before(rival.row, rival.column));
        }
        inspection.working = {
            join("μ = max(", listValues(before, cells, ", "), ") = ", formatSignificant(largest)),
            join("This cell is ", formatSignificant(value), value == largest ? ", which is μ." : ", which is less."),
            verdict(step.symbol, value == largest, value, all.keep)};
    } else if (step.operation == Operation::Polyphony) {
        const Vector ranks = ranksIn(before, cell.column, all);
        const Index ahead = arma::accu(ranks > ranks[cell.row]) + arma::accu(ranks.head(cell.row) == ranks[cell.row]);
        inspection.working = {
            join("This cell is ", formatSignificant(value), ": number ", ahead + 1, " of ", ranks.n_elem,
                 " in its column", all.rankWeights ? ", ranked by value times its row's weight." : "."),
            join("p = ", all.polyphony, ", and it is ", ahead < all.polyphony ? "" : "not ", "among those."),
            verdict(step.symbol, ahead < all.polyphony, value, all.keep)};
    } else if (step.operation == Operation::Continuity) {
        const float sum = inspection.after(cell.row - inspection.rows.begin, cell.column - inspection.columns.begin);
        inspection.working = {
            "The sum along the kernel, from lower left to upper right:",
            join("C = ", listValues(before, kernelAround(before, cell, all), " + "), " = ", formatSignificant(sum))};
    }
}

} // namespace tessera
