#include "core/methods/factors/Explanation.h"

#include "core/methods/UpdateSteps.h"

namespace tessera::factors {
namespace {

constexpr Index mostTermsWrittenOut = 10;
constexpr Index termsOfLongSum = 3;

/// One product in a sum of an update: a cell of the other factor, and the cell of V and U that the two reach together.
struct Link {
    float weight = 0;
    Cell cell;
};

std::vector<Link> linksOf(const Factors& factors, Index lags, Factor factor, Cell cell) {
    std::vector<Link> links;
    if (factor == Factor::Templates) {
        for (Index column = 0; column < factors.activations->n_cols; ++column) {
            links.push_back(
                {(*factors.activations)(cell.column / lags, column), {cell.row, column + cell.column % lags}});
        }
        return links;
    }
    for (Index lag = 0; lag < lags; ++lag) {
        for (Index row = 0; row < factors.templates->n_rows; ++row) {
            links.push_back({(*factors.templates)(row, cell.row * lags + lag), {row, cell.column + lag}});
        }
    }
    return links;
}

/// The numerator or the denominator of an update.
struct Sum {
    /// Such as "H·V/U".
    std::string formula;
    /// What each weight is multiplied by. Empty for all ones.
    const Matrix& gradient;
    /// That number as it is written after its weight.
    std::function<std::string(Cell)> write;

    [[nodiscard]] float termOf(const Link& link) const {
        return link.weight * (gradient.empty() ? 1 : gradient(link.cell.row, link.cell.column));
    }
};

/// All terms of a short sum in their order, or the largest of a long one with their places, a line each.
std::string writeOut(const Sum& sum, std::vector<Link> links) {
    const Index all = links.size();
    const bool isLong = all > mostTermsWrittenOut;
    double rest = 0;
    if (isLong) {
        const auto firstOfRest = links.begin() + termsOfLongSum;
        std::ranges::partial_sort(links, firstOfRest, std::greater(),
                                  [&](const Link& link) { return sum.termOf(link); });
        std::for_each(firstOfRest, links.end(), [&](const Link& link) { rest += sum.termOf(link); });
        links.resize(termsOfLongSum);
    }
    const std::string plus = isLong ? "\n    + " : " + ";
    std::string text;
    for (const Link& link : links) {
        text += join(text.empty() ? "" : plus, formatSignificant(link.weight), sum.write(link.cell),
                     isLong ? join(" at V(", link.cell.row + 1, ", ", link.cell.column + 1, ")") : "");
    }
    if (isLong) {
        text += join(plus, formatSignificant(rest), " from ", all - termsOfLongSum, " smaller terms");
    }
    return join("Σ ", sum.formula, " = ", text.empty() ? "0" : text);
}

/// The lines for the numerator and for the denominator.
std::pair<std::string, std::string> writeSums(const Deconvolution& problem, const Factors& factors, Factor factor,
                                              Cell cell, Context& context) {
    const Matrix model = convolve(factors, problem.shape(), context);
    const Deconvolution::Terms gradients = problem.gradients(model, 0);
    std::vector<Link> links = linksOf(factors, problem.shape().lags, factor, cell);
    const Index all = links.size();
    std::erase_if(links, [&problem](const Link& link) { return !problem.knows(link.cell); });

    const auto times = [](const Matrix& matrix) {
        return [&matrix](Cell at) {
            // V is silent where a template rings on after its end.
            return "·" + formatSignificant(at.column < matrix.n_cols ? matrix(at.row, at.column) : 0);
        };
    };
    const std::string other = factor == Factor::Templates ? "H" : "W";
    const double beta = problem.objective().beta;
    Sum above{other + (beta == 2 ? "·V" : "·(V·U^(β−2))"), gradients.numerator, times(gradients.numerator)};
    Sum below{other + (beta == 2 ? "·U" : "·U^(β−1)"), gradients.denominator, times(gradients.denominator)};
    if (beta == 1) {
        above.formula = other + "·V/U";
        above.write = [&](Cell at) {
            return times(problem.target())(at) + "/" + formatSignificant(model(at.row, at.column));
        };
        below.formula = other;
        below.write = [](Cell /*at*/) { return ""; };
    }
    const auto missing = static_cast<double>(all - links.size());
    const Objective& objective = problem.objective();
    const double weight = factor == Factor::Templates ? objective.uncorrelatedness : objective.sparsity;
    return {writeOut(above, links) +
                (missing > 0 ? join(", without ", formatCount(missing, "empty cell"), " of V") : ""),
            writeOut(below, links) + (weight > 0 ? ", and the penalty is added" : "")};
}

std::vector<std::string> updateWorking(const Job& job, const Factors& earlier, Factor factor, Cell cell, float after,
                                       Context& context) {
    const Deconvolution& problem = job.problem;
    const Deconvolution::Terms terms = factor == Factor::Templates ? problem.templateTerms(earlier, context)
                                                                   : problem.activationTerms(earlier, context);
    const float before = factorOf(earlier, factor)(cell.row, cell.column);
    const std::vector<std::string> totals = describeUpdate(letterOf(factor), terms, cell, problem.exponent(), before);
    const auto [above, below] = writeSums(problem, earlier, factor, cell, context);
    std::vector<std::string> lines{totals[0], above, totals[1], below, totals[2]};
    if (factor == Factor::Templates && job.rescale && !totals[2].ends_with("= " + formatSignificant(after))) {
        lines.push_back("The template then trades scale with its activations: W = " + formatSignificant(after));
    }
    return lines;
}

} // namespace

std::optional<Inspection> explainCell(const Job& job, const Course& course, const Snapshot& snapshot, Factor factor,
                                      Cell cell) {
    const auto now = snapshot.state<Factors>();
    if (!factorOf(now, factor).in_range(cell.row, cell.column)) {
        return std::nullopt;
    }
    const Index position = snapshot.position();
    const Factors earlier = position == 0 ? Factors() : snapshot.other(position - 1).state<Factors>();
    Inspection inspection = magnify(position == 0 ? nullptr : &factorOf(earlier, factor), factorOf(now, factor), cell);
    const Caption& step = snapshot.step().caption;
    const std::string letter = letterOf(factor);
    inspection.factor = factor;
    inspection.title = join(step.title, ": ", letter, " at row ", cell.row + 1, ", column ", cell.column + 1);

    const float value = factorOf(now, factor)(cell.row, cell.column);
    const std::string number = formatSignificant(value);
    if (position == 0) {
        inspection.working = {"It starts at " + number};
    } else if (course.edits().contains(position)) {
        const float before = factorOf(earlier, factor)(cell.row, cell.column);
        inspection.working = {before == value
                                  ? "Your edit leaves this cell at " + number
                                  : join("Your edit takes it from ", formatSignificant(before), " to ", number)};
    } else if (course.standingsAt(position)[course.layout().partAt(cell, factor)].isFixed(factor)) {
        inspection.working = {join("You have fixed this part of ", letter, ", so the cell stays at ", number)};
    } else if (step.operation ==
               (factor == Factor::Templates ? Operation::TemplateUpdate : Operation::ActivationUpdate)) {
        inspection.working = updateWorking(job, earlier, factor, cell, value, snapshot.context());
    } else {
        inspection.working = {join("This step is not about ", letter, ". The cell is ", number)};
    }
    return inspection;
}

} // namespace tessera::factors
