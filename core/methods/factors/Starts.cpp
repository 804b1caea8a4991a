#include "core/methods/factors/Starts.h"

#include "core/base/Text.h"
#include "core/methods/factors/Parameters.h"
#include "core/nmf/Svd.h"

namespace tessera::factors {
namespace {

std::string startRoleOf(Factor factor) {
    return factor == Factor::Templates ? "start-w" : "start-h";
}

float lengthOf(const Vector& vector) {
    return std::sqrt(arma::dot(vector, vector));
}

/// A pair of singular vectors is the sum of their positive halves' product and their negative halves', less two
/// products that NMF cannot have. This gives the larger of the two, with its weight shared between its sides.
std::pair<Vector, Vector> largerHalfOf(const Vector& left, const Vector& right, float value) {
    const auto half = [](const Vector& vector, float sign) -> Vector {
        return arma::clamp(sign * vector, 0, std::numeric_limits<float>::max());
    };
    const auto weightOf = [&](float sign) { return lengthOf(half(left, sign)) * lengthOf(half(right, sign)); };
    const float sign = weightOf(1) >= weightOf(-1) ? 1 : -1;
    const auto scaled = [&](const Vector& vector) -> Vector {
        // What is this small beside a vector of unit length is rounding.
        const Vector kept = half(vector, sign).clean(1e-6F);
        return kept * (std::sqrt(value * weightOf(sign)) / (lengthOf(kept) + 1e-30F));
    };
    return {scaled(left), scaled(right)};
}

std::string describeSize(const Matrix& matrix) {
    return join(matrix.n_rows, " × ", matrix.n_cols);
}

SharedMatrix fromFile(const LoadedFile& file, Factor factor, const Matrix& usual) {
    const Matrix& given = *file.matrix->values;
    const std::string subject = join("The start of ", letterOf(factor), ", ", inQuotes(file.name), ",");
    if (arma::size(given) != arma::size(usual)) {
        const bool isTurned = given.n_rows == usual.n_cols && given.n_cols == usual.n_rows;
        throw Error(join(subject, " is ", describeSize(given), ", and must be ", describeSize(usual), ". ",
                         isTurned ? "Transpose it. " : "",
                         factor == Factor::Templates ? "W has the rows of V, and a column for each template."
                                                     : "H has a row for each template, and the columns of V."));
    }
    if (file.matrix->known) {
        throw Error(subject + " has empty cells. Give each a number.");
    }
    return file.matrix->values;
}

} // namespace

Parameter startParameter() {
    return {.key = "start",
            .label = "Start",
            .help = "How the first W and H are chosen. NNDSVD computes them from the singular vectors of V, with no "
                    "random numbers. Its zeros stay zero, unless its filled form replaces them with the mean of V. A "
                    "file for W or H overrules this for that factor.",
            .group = startGroup,
            .defaultValue = "random",
            .choices = {{"random", "Random"}, {"nndsvd", "NNDSVD"}, {"nndsvda", "NNDSVD, filled"}}};
}

StartKind startKindOf(const Settings& settings) {
    return settings.choice<StartKind>(
        "start", {{"random", StartKind::Random}, {"nndsvd", StartKind::Nndsvd}, {"nndsvda", StartKind::FilledNndsvd}});
}

std::string describeStart(StartKind kind) {
    if (kind == StartKind::Random) {
        return "as random numbers";
    }
    return join("from the singular vectors of V (NNDSVD)",
                kind == StartKind::FilledNndsvd ? ", with its mean for each zero" : "");
}

Factors startOf(StartKind kind, const Matrix& data, Index parts, std::uint64_t seed, Context& context) {
    const double mean = sumOf(data) / static_cast<double>(data.n_elem);
    // Each of the products in a cell of WH has a mean of a quarter.
    const auto scale = static_cast<float>(2 * std::sqrt(mean / static_cast<double>(parts)));
    // The columns of W take the random streams after those of H.
    Matrix templates = scale * randomMatrix(data.n_rows, {data.n_cols, data.n_cols + parts}, seed, context);
    Matrix activations = scale * randomMatrix(parts, {0, data.n_cols}, seed, context);
    const Svd svd = kind == StartKind::Random ? Svd() : truncatedSvd(data, parts, context);
    for (Index part = 0; part < svd.values.n_elem && svd.values[part] > 0; ++part) {
        const auto [left, right] = largerHalfOf(svd.left.col(part), svd.right.row(part).t(), svd.values[part]);
        templates.col(part) = left;
        activations.row(part) = right.t();
    }
    if (kind == StartKind::FilledNndsvd) {
        templates.replace(0, static_cast<float>(mean));
        activations.replace(0, static_cast<float>(mean));
    }
    return {share(std::move(templates)), share(std::move(activations))};
}

std::vector<InputRole> startRoles() {
    const auto roleOf = [](Factor factor, const std::string& layout) {
        return InputRole{.key = startRoleOf(factor),
                         .label = "Start of " + letterOf(factor),
                         .help =
                             join("the numbers that ", letterOf(factor), " starts from, as CSV or NPY, with ", layout),
                         .required = false,
                         .kind = InputKind::Numbers,
                         .folded = true};
    };
    return {roleOf(Factor::Templates, "a column for each template"),
            roleOf(Factor::Activations, "a row for each template")};
}

const LoadedFile* startFileOf(const LoadedInputs& inputs, Factor factor) {
    const std::vector<LoadedFile>& files = inputs.at(startRoleOf(factor));
    return files.empty() ? nullptr : files.data();
}

std::optional<Index> partsInStartFiles(const LoadedInputs& inputs, Index lags) {
    const LoadedFile* templates = startFileOf(inputs, Factor::Templates);
    const LoadedFile* activations = startFileOf(inputs, Factor::Activations);
    if (templates == nullptr) {
        return activations == nullptr ? std::nullopt : std::optional(activations->matrix->values->n_rows);
    }
    const Matrix& given = *templates->matrix->values;
    const std::string subject = join("The start of W, ", inQuotes(templates->name), ", is ", describeSize(given));
    if (given.n_cols % lags != 0) {
        throw Error(join(subject, ". Each template has ", lags, " columns, so give a multiple of ", lags, "."));
    }
    if (activations != nullptr && activations->matrix->values->n_rows * lags != given.n_cols) {
        throw Error(join(subject, ", and that of H, ", inQuotes(activations->name), ", is ",
                         describeSize(*activations->matrix->values), ". H needs a row for each template of W."));
    }
    return given.n_cols / lags;
}

Factors withStartFiles(Factors start, const LoadedInputs& inputs) {
    if (const LoadedFile* file = startFileOf(inputs, Factor::Templates)) {
        start.templates = fromFile(*file, Factor::Templates, *start.templates);
    }
    if (const LoadedFile* file = startFileOf(inputs, Factor::Activations)) {
        start.activations = fromFile(*file, Factor::Activations, *start.activations);
    }
    return start;
}

std::string describeStartOf(Factor factor, const LoadedInputs& inputs, const std::string& otherwise) {
    const LoadedFile* file = startFileOf(inputs, factor);
    return file == nullptr ? otherwise : "from " + inQuotes(file->name);
}

} // namespace tessera::factors
