#include "core/nmf/Deconvolution.h"

#include "core/kernels/Cells.h"
#include "core/nmf/LeastSquares.h"
#include "core/nmf/Product.h"

namespace tessera {
namespace {

/// The model as one product. Its left factor has a column for every lag, component and shift, and its right factor
/// has H's columns stacked, the earliest frame first. Both are read in place.
class Stack {
public:
    Stack(const Factors& factors, Shape shape, Context& context)
        : shape_(shape), voices_(factors.activations->n_rows), frames_(factors.activations->n_cols + shape.lags - 1),
          padded_(voices_, frames_ + shape.lags - 1), templates_(templateColumns(*factors.templates)),
          packed_(templates_, context) {
        padded_.submat(0, shape.lags - 1, arma::size(*factors.activations)) = *factors.activations;
    }

    /// The rows of H.
    [[nodiscard]] Index voices() const { return voices_; }
    [[nodiscard]] Range frames() const { return {0, frames_}; }
    [[nodiscard]] const Columns& templates() const { return templates_; }

    /// Where in W a column of the left factor starts.
    [[nodiscard]] Cell origin(Index column) const {
        const Index voice = column % voices_;
        return {shape_.shifts - 1 - voice % shape_.shifts,
                voice / shape_.shifts * shape_.lags + shape_.lags - 1 - column / voices_};
    }

    [[nodiscard]] Matrix model(Range frames) const {
        Columns stacked{voices_ * shape_.lags};
        for (Index frame = frames.begin; frame < frames.end; ++frame) {
            stacked.starts.push_back(padded_.colptr(frame));
        }
        return packed_.times(stacked).head_rows(templates_.rows);
    }

    /// H over the frames that reach `frames`, with time down the columns.
    [[nodiscard]] Matrix transposedAround(Range frames) const {
        return padded_.cols(frames.begin, frames.end + shape_.lags - 2).t();
    }

private:
    [[nodiscard]] Columns templateColumns(const Matrix& templates) const {
        Columns columns{templates.n_rows - (shape_.shifts - 1)};
        for (Index column = 0; column < voices_ * shape_.lags; ++column) {
            columns.starts.push_back(templates.colptr(origin(column).column) + origin(column).row);
        }
        return columns;
    }

    Shape shape_;
    Index voices_;
    Index frames_;
    Matrix padded_;
    Columns templates_;
    PackedMatrix packed_;
};

/// gradient · (stacked H)ᵀ, summed into the shape of W.
Matrix foldOntoTemplates(const Matrix& gradient, const Matrix& transposed, const Stack& stack,
                         const Matrix& templates) {
    const PackedMatrix packed(columnsOf(gradient));
    Matrix sums(arma::size(templates));
    for (Index first = 0; first < stack.templates().starts.size(); first += columnsPerBlock) {
        Columns delayed{gradient.n_cols};
        for (Index column = first; column < std::min<Index>(first + columnsPerBlock, stack.templates().starts.size());
             ++column) {
            delayed.starts.push_back(transposed.colptr(column % stack.voices()) + column / stack.voices());
        }
        const Matrix product = packed.times(delayed);
        for (Index column = 0; column < product.n_cols; ++column) {
            const Cell origin = stack.origin(first + column);
            kernels::add(product.colptr(column), columnOf(sums, origin.column).subspan(origin.row, gradient.n_rows));
        }
    }
    return sums;
}

/// (stacked W)ᵀ · gradient, summed into the frames of H that reach this block.
Matrix foldOntoActivations(const Matrix& gradient, const PackedMatrix& transposed, Index voices, Index lags) {
    const Matrix product = transposed.times(gradient);
    Matrix sums(voices, gradient.n_cols + lags - 1);
    for (Index frame = 0; frame < gradient.n_cols; ++frame) {
        kernels::add(product.colptr(frame), {sums.colptr(frame), voices * lags});
    }
    return sums;
}

/// Zero after the matrix's end.
Matrix framesOf(const Matrix& matrix, Index first, Index count) {
    Matrix frames = unfilledMatrix(matrix.n_rows, count);
    const Index begin = std::min(first, matrix.n_cols);
    const Index cells = std::min(count, matrix.n_cols - begin) * matrix.n_rows;
    std::fill(std::copy_n(matrix.memptr() + begin * matrix.n_rows, cells, frames.begin()), frames.end(), 0.0F);
    return frames;
}

Deconvolution::Terms betaGradients(Matrix wanted, Matrix model, double beta, float floor) {
    if (beta == 2) {
        return {std::move(wanted), std::move(model)};
    }
    if (beta != 1) {
        wanted += floor;
        model += floor;
    }
    kernels::divide(wanted.memptr(), model.memptr(), {wanted.memptr(), wanted.n_elem});
    if (beta == 1) {
        return {std::move(wanted), {}};
    }
    model = beta == 0 ? Matrix(1 / model) : Matrix(arma::pow(model, static_cast<float>(beta) - 1));
    return {wanted % model, model};
}

double betaDivergence(double wanted, double model, double beta) {
    if (beta == 0) {
        return wanted / model - std::log(wanted / model) - 1;
    }
    if (beta == 2) {
        return (wanted - model) * (wanted - model) / 2;
    }
    return (std::pow(wanted, beta) + ((beta - 1) * model - beta * wanted) * std::pow(model, beta - 1)) /
           (beta * (beta - 1));
}

} // namespace

Factors Shape::component(const Factors& factors, Index number) const {
    return {share<Matrix>(factors.templates->cols(number * lags, (number + 1) * lags - 1)),
            share<Matrix>(factors.activations->rows(number * shifts, (number + 1) * shifts - 1))};
}

Matrix convolve(const Factors& factors, Shape shape, Context& context) {
    const Stack stack(factors, shape, context);
    Matrix model = unfilledMatrix(stack.templates().rows, stack.frames().size());
    context.forEachBlock(stack.frames(), columnsPerBlock,
                         [&](Range block) { model.cols(block.begin, block.end - 1) = stack.model(block); });
    return model;
}

Deconvolution::Deconvolution(SharedMatrix target, Shape shape, Objective objective, SharedMatrix known)
    : target_(std::move(target)), known_(std::move(known)), shape_(shape), objective_(objective),
      targetSum_(sumOf(*target_)), floor_(std::max(1e-6F * target_->max(), 1e-10F)) {
    if (objective.beta == 2 && shape.lags == 1 && shape.shifts == 1 && !known_) {
        leastSquares_ = std::make_shared<const LeastSquares>(target_);
    }
}

Deconvolution::Terms Deconvolution::gradients(Matrix model, Index firstFrame) const {
    if (hasConstantDenominator() && firstFrame + model.n_cols <= target_->n_cols) {
        // The usual case, which needs no copy of V.
        kernels::divide(target_->colptr(firstFrame), model.memptr(), {model.memptr(), model.n_elem});
        return {std::move(model), {}};
    }
    Matrix wanted = framesOf(*target_, firstFrame, model.n_cols);
    Terms terms = betaGradients(std::move(wanted), std::move(model), objective_.beta, floor_);
    if (known_) {
        // A missing cell drops out of both sums, so it pulls the factors neither way.
        const Matrix known = framesOf(*known_, firstFrame, terms.numerator.n_cols);
        terms.numerator %= known;
        terms.denominator = terms.denominator.empty() ? known : Matrix(terms.denominator % known);
    }
    return terms;
}

Deconvolution::Terms Deconvolution::templateTermsOfFit(const Factors& factors, Context& context) const {
    const Matrix& templates = *factors.templates;
    const Stack stack(factors, shape_, context);
    constexpr Index framesPerBlock = 4 * columnsPerBlock;
    std::vector<Terms> parts(divideRoundingUp(stack.frames().size(), framesPerBlock));
    context.forEachBlock(stack.frames(), framesPerBlock, [&](Range block) {
        const Terms gradient = gradients(stack.model(block), block.begin);
        const Matrix transposed = stack.transposedAround(block);
        parts[block.begin / framesPerBlock] = {
            foldOntoTemplates(gradient.numerator, transposed, stack, templates),
            gradient.denominator.empty() ? Matrix()
                                         : foldOntoTemplates(gradient.denominator, transposed, stack, templates)};
    });
    Terms terms{Matrix(arma::size(templates)), Matrix(arma::size(templates))};
    for (const Terms& part : parts) {
        kernels::add(part.numerator.memptr(), {terms.numerator.memptr(), part.numerator.n_elem});
        kernels::add(part.denominator.memptr(), {terms.denominator.memptr(), part.denominator.n_elem});
    }
    const Vector totals = arma::sum(*factors.activations, 1);
    for (Index column = 0; hasConstantDenominator() && column < stack.templates().starts.size(); ++column) {
        terms.denominator.submat(stack.origin(column).row, stack.origin(column).column,
                                 arma::size(target_->n_rows, 1)) += totals[column % stack.voices()];
    }
    return terms;
}

Deconvolution::Terms Deconvolution::templateTerms(const Factors& factors, Context& context) const {
    const Matrix& templates = *factors.templates;
    Terms terms = leastSquares_ ? leastSquares_->templateTerms(factors, context) : templateTermsOfFit(factors, context);
    const auto weight = static_cast<float>(objective_.uncorrelatedness * std::pow(targetSum_, objective_.beta));
    for (Index first = 0; weight > 0 && first < templates.n_cols; first += shape_.lags) {
        const Matrix own = templates.cols(first, first + shape_.lags - 1);
        terms.denominator.cols(first, first + shape_.lags - 1) +=
            weight * (arma::repmat(arma::sum(own, 1), 1, shape_.lags) - own);
    }
    return terms;
}

Deconvolution::Terms Deconvolution::activationTermsOfFit(const Factors& factors, Context& context) const {
    const Stack stack(factors, shape_, context);
    const PackedMatrix transposed = PackedMatrix::transposeOf(stack.templates(), context);
    std::vector<Terms> parts(divideRoundingUp(stack.frames().size(), columnsPerBlock));
    context.forEachBlock(stack.frames(), columnsPerBlock, [&](Range block) {
        const Terms gradient = gradients(stack.model(block), block.begin);
        parts[block.begin / columnsPerBlock] = {
            foldOntoActivations(gradient.numerator, transposed, stack.voices(), shape_.lags),
            gradient.denominator.empty()
                ? Matrix()
                : foldOntoActivations(gradient.denominator, transposed, stack.voices(), shape_.lags)};
    });
    const auto joined = [&](Matrix Terms::*which) {
        Matrix whole(stack.voices(), stack.frames().size() + shape_.lags - 1);
        for (Index block = 0; block < parts.size(); ++block) {
            const Matrix& part = parts[block].*which;
            kernels::add(part.memptr(), {whole.colptr(block * columnsPerBlock), part.n_elem});
        }
        return Matrix(whole.submat(0, shape_.lags - 1, arma::size(*factors.activations)));
    };
    Terms terms{joined(&Terms::numerator), joined(&Terms::denominator)};
    Vector totals(stack.voices());
    for (Index column = 0; hasConstantDenominator() && column < stack.templates().starts.size(); ++column) {
        totals[column % stack.voices()] += kernels::sum({stack.templates().starts[column], target_->n_rows});
    }
    terms.denominator.each_col() += totals;
    return terms;
}

Deconvolution::Terms Deconvolution::activationTerms(const Factors& factors, Context& context) const {
    Terms terms =
        leastSquares_ ? leastSquares_->activationTerms(factors, context) : activationTermsOfFit(factors, context);
    if (objective_.sparsity > 0) {
        terms.denominator +=
            static_cast<float>(objective_.sparsity * std::pow(targetSum_ + 1e-10, objective_.beta - 1));
    }
    return terms;
}

double Deconvolution::exponent() const {
    // Below β = 1 only the smaller step is sure to descend (Févotte and Idier, 2011).
    return objective_.beta < 1 ? 1 / (2 - objective_.beta) : 1;
}

Matrix Deconvolution::updated(const Matrix& factor, const Terms& terms, Context& context) const {
    const auto power = static_cast<float>(exponent());
    Matrix result = unfilledMatrix(factor.n_rows, factor.n_cols);
    context.forEachBlock({0, factor.n_elem}, 1U << 15U, [&](Range block) {
        const float* values = factor.memptr() + block.begin;
        const std::span out(result.memptr() + block.begin, block.size());
        if (power == 1) {
            kernels::multiplyByRatio(values, &terms.numerator[block.begin], &terms.denominator[block.begin], out);
            return;
        }
        std::ranges::fill(out, 1.0F);
        kernels::multiplyByRatio(out.data(), &terms.numerator[block.begin], &terms.denominator[block.begin], out);
        std::transform(out.begin(), out.end(), values, out.begin(),
                       [power](float ratio, float value) { return value * std::pow(ratio, power); });
    });
    return result;
}

Factors Deconvolution::withTemplatesUpdated(const Factors& factors, Context& context) const {
    return {share(updated(*factors.templates, templateTerms(factors, context), context)), factors.activations};
}

Factors Deconvolution::withActivationsUpdated(const Factors& factors, Context& context) const {
    if (leastSquares_ && objective_.sparsity == 0) {
        return {factors.templates, share(leastSquares_->updatedActivations(factors, context))};
    }
    return {factors.templates, share(updated(*factors.activations, activationTerms(factors, context), context))};
}

Fit Deconvolution::fit(const Matrix& model, Context& context) const {
    // A cell that is zero in both V and the model costs nothing.
    return known_ ? fitOfKnown(model % framesOf(*known_, 0, model.n_cols), context) : fitOfKnown(model, context);
}

Fit Deconvolution::fitOfKnown(const Matrix& model, Context& context) const {
    if (objective_.beta == 1 || targetSum_ == 0) {
        return measureFit(*target_, model, context);
    }
    const double gain = targetSum_ / std::max(sumOf(model), 1e-30);
    const double floor = objective_.beta == 2 ? 0 : floor_;
    arma::mat sums(3, model.n_cols);
    context.forEachBlock({0, model.n_cols}, 16, [&](Range block) {
        for (Index cell = block.begin * model.n_rows; cell < block.end * model.n_rows; ++cell) {
            if (known_ && (cell >= known_->n_elem || known_->at(cell) == 0)) {
                continue;
            }
            const double wanted = (cell < target_->n_elem ? (*target_)[cell] : 0) + floor;
            sums(0, block.begin) += betaDivergence(wanted, model[cell] + floor, objective_.beta);
            sums(1, block.begin) += betaDivergence(wanted, gain * model[cell] + floor, objective_.beta);
            sums(2, block.begin) += std::pow(wanted, objective_.beta);
        }
    });
    const arma::vec totals = arma::sum(sums, 1);
    return {totals[0] / totals[2], totals[1] / totals[2]};
}

Factors withUnitTemplates(const Factors& factors, Shape shape) {
    Matrix templates = *factors.templates;
    Matrix activations = *factors.activations;
    for (Index component = 0; component < shape.components(factors); ++component) {
        auto own = templates.cols(component * shape.lags, (component + 1) * shape.lags - 1);
        if (const float sum = arma::accu(own); sum > 1e-30F) {
            own /= sum;
            activations.rows(component * shape.shifts, (component + 1) * shape.shifts - 1) *= sum;
        }
    }
    return {share(std::move(templates)), share(std::move(activations))};
}

} // namespace tessera
