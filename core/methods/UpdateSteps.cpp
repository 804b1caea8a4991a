#include "core/methods/UpdateSteps.h"

#include "core/base/Text.h"

namespace tessera {
namespace {

/// The two gradients of the objective, as they stand in an update's numerator and denominator.
std::pair<std::string, std::string> gradientFormulas(double beta) {
    if (beta == 1) {
        return {"(V / U)", "J"};
    }
    if (beta == 2) {
        return {"V", "U"};
    }
    return beta == 0 ? std::pair("(V / U^{2})", "(1 / U)") : std::pair("(V U^{β−2})", "U^{β−1}");
}

std::vector<Range> eachAlone(Index components) {
    std::vector<Range> groups(components);
    for (Index component = 0; component < components; ++component) {
        groups[component] = {component, component + 1};
    }
    return groups;
}

std::string noteOnOnes(const Deconvolution& problem) {
    return problem.objective().beta == 1 ? " J has a one for each number in V." : "";
}

std::string updateFormula(const std::string& factor, const std::string& above, const std::string& below,
                          const Deconvolution& problem) {
    const std::string fraction = join(R"(\frac{)", above, "}{", below, "}");
    return join(factor, " ← ", factor, " ⊙ ", problem.exponent() == 1 ? fraction : "(" + fraction + ")^{1/(2−β)}");
}

} // namespace

Caption templateUpdateCaption(const Deconvolution& problem) {
    const auto [rising, falling] = gradientFormulas(problem.objective().beta);
    const Shape shape = problem.shape();
    const auto product = [shape](const std::string& gradient) {
        if (shape.shifts > 1) {
            return "∑_{φ}" + gradient + R"(^{↑φ}(H_{φ}^{→τ})^{\text{T}})";
        }
        return gradient + (shape.lags > 1 ? R"((H^{→τ})^{\text{T}})" : R"(H^{\text{T}})");
    };
    return {
        "W",
        "Update of W",
        updateFormula(shape.lags * shape.shifts > 1 ? "W_{τ}" : "W", product(rising),
                      product(falling) + (problem.objective().uncorrelatedness > 0 ? " + u∑_{τ′≠τ}W_{τ′}" : ""),
                      problem),
        "Each template grows where the model U falls short of V while that template is active, and shrinks where U has "
        "too much." +
            noteOnOnes(problem),
        4,
        Operation::TemplateUpdate};
}

Caption activationUpdateCaption(const Deconvolution& problem) {
    const auto [rising, falling] = gradientFormulas(problem.objective().beta);
    const Shape shape = problem.shape();
    const auto product = [shape](const std::string& gradient) {
        if (shape.shifts > 1) {
            return R"(∑_{τ}(W_{τ}^{↓φ})^{\text{T}})" + gradient + "^{←τ}";
        }
        return shape.lags > 1 ? R"(∑_{τ}W_{τ}^{\text{T}})" + gradient + "^{←τ}" : R"(W^{\text{T}})" + gradient;
    };
    return {"H",
            "Update of H",
            updateFormula(shape.shifts > 1 ? "H_{φ}" : "H", product(rising),
                          product(falling) + (problem.objective().sparsity > 0 ? " + s" : ""), problem),
            "Each activation grows where its template would fill what the model U lacks of V, and shrinks where U has "
            "too much." +
                noteOnOnes(problem),
            0,
            Operation::ActivationUpdate};
}

std::vector<std::string> describeUpdate(const std::string& letter, const Deconvolution::Terms& terms, Cell cell,
                                        double exponent, float before) {
    const double numerator = terms.numerator(cell.row, cell.column);
    const double denominator = terms.denominator(cell.row, cell.column);
    const std::string quotient = join(formatSignificant(numerator), " / ", formatSignificant(denominator));
    return {"The numerator, what V asks for: " + formatSignificant(numerator),
            "The denominator, what U gives: " + formatSignificant(denominator),
            join(letter, " = ", formatSignificant(before), " × ",
                 exponent == 1 ? quotient : join("(", quotient, ")^", formatSignificant(exponent)), " = ",
                 formatSignificant(denominator > 0 ? before * std::pow(numerator / denominator, exponent) : 0))};
}

Factors factorsOfComponents(const Factors& factors, Shape shape, Range components) {
    return {
        share<Matrix>(factors.templates->cols(components.begin * shape.lags, components.end * shape.lags - 1)),
        share<Matrix>(factors.activations->rows(components.begin * shape.shifts, components.end * shape.shifts - 1))};
}

Matrix colourCodedModel(const Factors& factors, Shape shape, Index frames, Context& context,
                        const std::vector<Range>& groups) {
    const std::vector<Range> coloured = groups.empty() ? eachAlone(shape.components(factors)) : groups;
    Matrix total(factors.templates->n_rows - (shape.shifts - 1), frames);
    Matrix strongest(arma::size(total));
    const Range cells{0, total.n_elem};
    for (Index group = 0; group < coloured.size(); ++group) {
        const Matrix own = convolve(factorsOfComponents(factors, shape, coloured[group]), shape, context);
        context.forEachBlock(cells, 1U << 16U, [&](Range block) {
            for (Index cell = block.begin; cell < block.end; ++cell) {
                total[cell] += own[cell];
                strongest[cell] = std::max(strongest[cell], withColour(own[cell], colourOfComponent(group)));
            }
        });
    }
    std::transform(total.begin(), total.end(), strongest.begin(), total.begin(),
                   [](float sum, float leader) { return withColour(sum, colourOf(leader)); });
    return total;
}

Matrix colourCodedTemplates(const Matrix& templates, Index lags, const std::vector<Range>& groups) {
    Matrix coloured = templates;
    Index group = 0;
    for (Index component = 0; component < templates.n_cols / lags; ++component) {
        group = groups.empty() ? component : group + (groups[group].contains(component) ? 0 : 1);
        auto own = coloured.cols(component * lags, (component + 1) * lags - 1);
        own.transform([peak = own.max() + 1e-30F, colour = colourOfComponent(group)](float value) {
            return withColour(value / peak, colour);
        });
    }
    return coloured;
}

Axis galleryAxis(const std::string& label, const std::vector<std::string>& names) {
    return {label, "", {0.5, static_cast<double>(names.size()) + 0.5}, Scale::Counting, "", names};
}

Grid galleryGrid(Index lags) {
    return {0.5 + 0.5 / static_cast<double>(lags), 1 / static_cast<double>(lags)};
}

std::vector<Mark> galleryBorders(Index components) {
    std::vector<Mark> borders;
    for (Index border = 1; border < components && components <= 24; ++border) {
        const double place = static_cast<double>(border) + 0.5;
        borders.push_back({Interval{place, place}, std::nullopt, Mark::Shape::Line, inkColour});
    }
    return borders;
}

std::vector<Part> partsOfFiles(const std::vector<LoadedFile>& files) {
    std::vector<Part> parts;
    parts.reserve(files.size());
    for (const LoadedFile& file : files) {
        parts.push_back({{file.place}, file.name, colourOfComponent(parts.size())});
    }
    return parts;
}

Index colourOfComponent(Index component) {
    return component % highlightColour;
}

} // namespace tessera
