#include "core/compare/Verdicts.h"

#include "core/compare/PartMatching.h"
#include "core/io/matrices/MatrixFile.h"

namespace tessera::compare {
namespace {

/// One factor for each part.
using Scales = std::vector<double>;

SharedMatrix& matrixOf(Factors& factors, Factor factor) {
    return factor == Factor::Templates ? factors.templates : factors.activations;
}

std::string sizeInWords(const Matrix& matrix) {
    return join(matrix.n_rows, " × ", matrix.n_cols);
}

/// Sets `given` to the file's matrix, with the rows and columns of `expected`.
void readGiven(Verdict& verdict, Context& context) {
    const std::filesystem::path& file = verdict.answer.file;
    const Matrix& expected = *verdict.expected;
    const auto read = [&](std::optional<TableLabels> labels) {
        try {
            return readMatrix(file, context, labels).matrix;
        } catch (const FileError& failure) {
            // It is no input of the recipe, so there is nothing to locate.
            throw Error(failure.what());
        }
    };
    LabelledMatrix found = read(std::nullopt);
    if (found.values->n_elem < expected.n_elem && (!found.rowNames.empty() || !found.columnNames.empty())) {
        // A first row of 1, 2, 3 looks like labels, and may be numbers.
        try {
            found = read(TableLabels());
        } catch (const Error&) {
            // They were words, so the first reading stands.
            context.throwIfCancelled();
        }
    }
    if (found.known) {
        const arma::uvec cell = arma::ind2sub(arma::size(*found.known), found.known->index_min());
        throw Error(join(inQuotes(file.string()), " has no number in row ", cell[0] + 1, ", column ", cell[1] + 1,
                         ". A NaN there often comes from dividing 0 by 0."));
    }
    verdict.given = found.values;
    if (arma::size(*found.values) == arma::size(expected)) {
        return;
    }
    if (found.values->n_rows != expected.n_cols || found.values->n_cols != expected.n_rows) {
        throw Error(join(inQuotes(file.string()), " is ", sizeInWords(*found.values), ", and this run's ",
                         letterOf(verdict.answer.factor), " is ", sizeInWords(expected),
                         ". Use the same V and the same number of parts."));
    }
    verdict.given = share<Matrix>(found.values->t());
    verdict.allowances.emplace_back("transposed");
}

/// The factor that brings `given` to `expected`. It is a median, so that one wrong cell does not make the others look
/// wrong, and it leaves out the small cells, which rounding spoils.
double scaleBetween(const Matrix& given, const Matrix& expected) {
    const arma::uvec cells = arma::find(expected >= 0.05F * expected.max() && expected > 0 && given > 0);
    return cells.empty() ? 1 : arma::median(arma::conv_to<arma::vec>::from(expected(cells) / given(cells)));
}

/// Judges the files of one position.
class Judge {
public:
    /// Without a shape, the factors are not made of parts that could trade places.
    Judge(std::optional<Shape> shape, double tolerancePercent) : shape_(shape), tolerancePercent_(tolerancePercent) {}

    /// `later` is null, or the other factor, made by the same or a later step.
    void judge(Verdict& earlier, Verdict* later) const {
        if (shape_) {
            putInOrder(later == nullptr ? std::vector{&earlier} : std::vector{&earlier, later});
        }
        Scales scales = freeScalesOf(earlier);
        earlier = atScales(earlier, scales);
        if (later == nullptr) {
            return;
        }
        const Verdict alone = atScales(*later, freeScalesOf(*later));
        if (!shape_ || earlier.departs() || alone.departs()) {
            *later = alone;
            return;
        }
        std::ranges::transform(scales, scales.begin(), [](double scale) { return 1 / scale; });
        *later = atScales(*later, scales);
        if (later->departs()) {
            later->hint = "Each part has the right shape, but W and H do not multiply to the right level. Look at the "
                          "denominator, and at how V is scaled.";
        }
    }

private:
    [[nodiscard]] Index partsOf(const Verdict& verdict) const {
        if (!shape_) {
            return 1;
        }
        return verdict.answer.factor == Factor::Templates ? verdict.expected->n_cols / shape_->lags
                                                          : verdict.expected->n_rows / shape_->shifts;
    }

    /// A part's rows and columns.
    [[nodiscard]] std::pair<arma::span, arma::span> cellsOf(const Verdict& verdict, Index part) const {
        if (!shape_) {
            return {arma::span::all, arma::span::all};
        }
        const auto lines = [part](Index width) { return arma::span(part * width, (part + 1) * width - 1); };
        if (verdict.answer.factor == Factor::Templates) {
            return {arma::span::all, lines(shape_->lags)};
        }
        return {lines(shape_->shifts), arma::span::all};
    }

    void putInOrder(const std::vector<Verdict*>& verdicts) const {
        Parts expected{.shape = shape_.value()};
        Parts given = expected;
        for (const Verdict* verdict : verdicts) {
            matrixOf(expected.factors, verdict->answer.factor) = verdict->expected;
            matrixOf(given.factors, verdict->answer.factor) = verdict->given;
        }
        const Order order = matchParts(expected, given);
        if (std::ranges::is_sorted(order)) {
            return;
        }
        Factors sorted = reordered(given, order);
        for (Verdict* verdict : verdicts) {
            verdict->given = matrixOf(sorted, verdict->answer.factor);
            verdict->allowances.emplace_back("reordered");
        }
    }

    [[nodiscard]] Matrix errorsOf(const Matrix& given, const Matrix& expected, double scale) const {
        const float peak = std::max(expected.max(), std::numeric_limits<float>::min());
        // The cap keeps a part that should be zero from giving an infinite error.
        return arma::clamp(100 * ((given * static_cast<float>(scale) - expected) / peak), -1e6F, 1e6F);
    }

    /// A part keeps its own scale unless another leaves fewer cells wrong.
    [[nodiscard]] Scales freeScalesOf(const Verdict& verdict) const {
        Scales scales;
        for (Index part = 0; part < partsOf(verdict); ++part) {
            const auto [rows, columns] = cellsOf(verdict, part);
            const Matrix given = (*verdict.given)(rows, columns);
            const Matrix expected = (*verdict.expected)(rows, columns);
            const double scale = scaleBetween(given, expected);
            const Index off = cellsOffIn(errorsOf(given, expected, 1));
            const bool isFarOff = 2 * off > arma::accu(expected >= 0.05F * expected.max());
            scales.push_back(off > 0 && (isFarOff || cellsOffIn(errorsOf(given, expected, scale)) < off) ? scale : 1);
        }
        return scales;
    }

    [[nodiscard]] Index cellsOffIn(const Matrix& errorsPercent) const {
        return arma::accu(arma::abs(errorsPercent) > static_cast<float>(tolerancePercent_));
    }

    [[nodiscard]] Verdict atScales(Verdict verdict, const Scales& scales) const {
        Matrix given = *verdict.given;
        Matrix errors(arma::size(given));
        for (Index part = 0; part < scales.size(); ++part) {
            const auto [rows, columns] = cellsOf(verdict, part);
            errors(rows, columns) = errorsOf(given(rows, columns), (*verdict.expected)(rows, columns), scales[part]);
            given(rows, columns) *= static_cast<float>(scales[part]);
        }
        if (std::ranges::count(scales, 1) < std::ssize(scales)) {
            verdict.allowances.emplace_back("rescaled");
        }
        const Index worst = arma::abs(errors).index_max();
        verdict.worst = {worst % errors.n_rows, worst / errors.n_rows};
        verdict.cellsOff = cellsOffIn(errors);
        verdict.given = share(std::move(given));
        verdict.errorsPercent = share(std::move(errors));
        return verdict;
    }

    std::optional<Shape> shape_;
    double tolerancePercent_;
};

} // namespace

double Verdict::worstPercent() const {
    return std::abs((*errorsPercent)(worst.row, worst.column));
}

std::vector<Verdict> judge(const std::vector<Answer>& answers, const SharedRun& run, double tolerancePercent,
                           Context& context) {
    std::vector<Verdict> verdicts;
    std::map<Index, std::vector<Index>> byPosition;
    for (const Answer& answer : answers) {
        byPosition[answer.position].push_back(verdicts.size());
        verdicts.push_back({answer});
    }
    const auto* learner = run->facet<LearnsFactors>();
    const Judge rules(learner == nullptr ? std::nullopt : std::optional(learner->problem().shape()), tolerancePercent);
    Session session(run, 0);
    for (const auto& [position, numbers] : byPosition) {
        context.report("Checking", numbers.front(), answers.size());
        const auto matrices = run->as<Factorisation>().matrices(session.at(position, context));
        for (const Index number : numbers) {
            verdicts[number].expected = matrices.at(letterOf(answers[number].factor));
            readGiven(verdicts[number], context);
        }
        if (numbers.size() == 2 && answers[numbers[0]].factor != answers[numbers[1]].factor) {
            rules.judge(verdicts[numbers[0]], &verdicts[numbers[1]]);
            continue;
        }
        for (const Index number : numbers) {
            rules.judge(verdicts[number], nullptr);
        }
    }
    return verdicts;
}

} // namespace tessera::compare
