#include "core/compare/Verdicts.h"

#include "core/compare/PartMatching.h"
#include "core/storage/formats/matrices/MatrixFile.h"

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

/// Throws a FileError.
LabelledMatrix readCells(const std::filesystem::path& file, Index cells, Context& context) {
    LabelledMatrix found = readMatrix(file, context).matrix;
    if (found.values->n_elem >= cells || (found.rowNames.empty() && found.columnNames.empty())) {
        return found;
    }
    // A first row of 1, 2, 3 looks like labels, and may be numbers.
    try {
        return readMatrix(file, context, TableLabels()).matrix;
    } catch (const FileError&) {
        return found;
    }
}

/// Sets `given` to the file's matrix, with the rows and columns of `expected`. Returns the fault, if it has one.
std::string readGiven(Verdict& verdict, Context& context) {
    const Matrix& expected = *verdict.expected;
    LabelledMatrix found;
    try {
        found = readCells(verdict.answer.file, expected.n_elem, context);
    } catch (const FileError& failure) {
        return failure.what();
    }
    if (found.known) {
        const Index cell = found.known->index_min();
        return join("It has no number in row ", cell % found.known->n_rows + 1, ", column ",
                    cell / found.known->n_rows + 1, ". A NaN often comes from dividing 0 by 0.");
    }
    if (arma::size(*found.values) == arma::size(expected)) {
        verdict.given = found.values;
    } else if (found.values->n_rows == expected.n_cols && found.values->n_cols == expected.n_rows) {
        verdict.given = share<Matrix>(found.values->t());
        verdict.allowances.emplace_back("transposed");
    } else {
        return join("It is ", sizeInWords(*found.values), ", and this run's ", letterOf(verdict.answer.factor), " is ",
                    sizeInWords(expected), ". Use the same V and the same number of parts.");
    }
    return "";
}

void failWhole(Verdict& verdict) {
    verdict.given = share(Matrix(arma::size(*verdict.expected)));
    verdict.errorsPercent = share(Matrix(arma::size(*verdict.expected), arma::fill::value(-100.0F)));
    verdict.cellsOff = verdict.expected->n_elem;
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

    [[nodiscard]] static Matrix errorsOf(const Matrix& given, const Matrix& expected, double scale) {
        const float peak = std::max(expected.max(), std::numeric_limits<float>::min());
        // The cap keeps a part that should be zero from giving an infinite error.
        return arma::clamp(100 * ((given * static_cast<float>(scale) - expected) / peak), -1e6F, 1e6F);
    }

    /// A part keeps its own scale, so that its numbers are those of the file, unless another makes it agree or it is
    /// plainly at another.
    [[nodiscard]] Scales freeScalesOf(const Verdict& verdict) const {
        Scales scales;
        for (Index part = 0; part < partsOf(verdict); ++part) {
            const auto [rows, columns] = cellsOf(verdict, part);
            const Matrix given = (*verdict.given)(rows, columns);
            const Matrix expected = (*verdict.expected)(rows, columns);
            const double scale = scaleBetween(given, expected);
            const Index off = cellsOffIn(errorsOf(given, expected, 1));
            const Index offAtScale = cellsOffIn(errorsOf(given, expected, scale));
            const bool isPlain = std::abs(scale - 1) > 0.1 && offAtScale <= off;
            scales.push_back(off > 0 && (offAtScale == 0 || isPlain) ? scale : 1);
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
        std::vector<Verdict*> usable;
        for (const Index number : numbers) {
            Verdict& verdict = verdicts[number];
            verdict.expected = matrices.at(letterOf(verdict.answer.factor));
            verdict.fault = readGiven(verdict, context);
            if (verdict.fault.empty()) {
                usable.push_back(&verdict);
            } else {
                failWhole(verdict);
            }
        }
        if (usable.size() == 2 && usable[0]->answer.factor != usable[1]->answer.factor) {
            rules.judge(*usable[0], usable[1]);
            continue;
        }
        for (Verdict* verdict : usable) {
            rules.judge(*verdict, nullptr);
        }
    }
    return verdicts;
}

} // namespace tessera::compare
