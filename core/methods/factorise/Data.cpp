#include "core/methods/factorise/Data.h"

#include "core/base/Error.h"
#include "core/base/Text.h"
#include "core/methods/factorise/Words.h"

namespace tessera::factorise {
namespace {

LabelledMatrix transposedTable(const LabelledMatrix& table) {
    return {share<Matrix>(table.values->t()), table.known ? share<Matrix>(table.known->t()) : nullptr,
            table.columnNames, table.rowNames};
}

LabelledMatrix withSettingsApplied(const LabelledMatrix& matrix, const Settings& settings) {
    if (matrix.kind == LabelledMatrix::Kind::Texts) {
        const bool dropsCommon = settings.choice<bool>("common-words", {{"drop", true}, {"keep", false}});
        const LabelledMatrix counts = dropsCommon ? withoutCommonWords(matrix) : matrix;
        return settings.choice<bool>("weighting", {{"counts", false}, {"tf-idf", true}}) ? weightedByRarity(counts)
                                                                                         : counts;
    }
    return matrix.kind == LabelledMatrix::Kind::Table && settings.isOn("transpose") ? transposedTable(matrix) : matrix;
}

} // namespace

Data::Data(const LoadedFile& file, const Settings& settings)
    : name_(file.name), asRead_(file.matrix), matrix_(share(withSettingsApplied(*file.matrix, settings))),
      peak_(values().empty() ? 0 : values().max()) {
    if (values().empty()) {
        throw Error(join(inQuotes(name_), " has only common words. Set --common-words to keep them."));
    }
    // The updates add 10⁻¹² to each divisor, which must be nothing beside the data.
    constexpr float leastPeak = 1e-6F;
    if (peak_ < leastPeak) {
        throw Error(join(inQuotes(name_), peak_ == 0 ? " has no cell above zero, so there is nothing to factorise."
                                                     : " has no cell above 0.000001. Multiply all of it by a number."));
    }
}

std::vector<std::string> Data::remarks() const {
    std::vector<std::string> sentences;
    for (Index side = 0; matrix_->known && side < 2; ++side) {
        const Matrix counts = arma::sum(*matrix_->known, side);
        if (const auto empty = std::ranges::count(counts, 0); empty > 0) {
            sentences.push_back(join(inQuotes(name_), " has ",
                                     formatCount(static_cast<double>(empty), side == 0 ? "column" : "row"),
                                     " with no number at all. Nothing can be predicted there, so the model is zero."));
        }
    }
    return sentences;
}

SharedMatrix Data::withNaNs() const {
    if (!matrix_->known) {
        return matrix_->values;
    }
    Matrix marked = values();
    marked.elem(arma::find(*matrix_->known == 0)).fill(std::numeric_limits<float>::quiet_NaN());
    return share(std::move(marked));
}

SharedMatrix Data::filled() const {
    if (!matrix_->known) {
        return matrix_->values;
    }
    const Matrix& known = *matrix_->known;
    Matrix means = 1 - known;
    means.each_col() %= arma::sum(values(), 1) / (arma::sum(known, 1) + 1e-30F);
    return share<Matrix>(values() + means);
}

double Data::relativeErrorOf(const Matrix& model) const {
    double error = 0;
    double whole = 0;
    const Matrix& wanted = values();
    for (Index cell = 0; cell < wanted.n_elem; ++cell) {
        const double missed = matrix_->known && matrix_->known->at(cell) == 0 ? 0 : wanted[cell] - model[cell];
        error += missed * missed;
        whole += static_cast<double>(wanted[cell]) * wanted[cell];
    }
    return std::sqrt(error / whole);
}

} // namespace tessera::factorise
