#pragma once

#include "core/nmf/Diagonals.h"
#include "core/nmf/Divergence.h"
#include "core/nmf/Factors.h"

// NMF, NMFD and NMF2D as one model: U = Σ_τ Σ_φ (W_τ ↓φ)(H_φ →τ).
// López-Serrano, Dittmar, Özer and Müller, "NMF Toolbox", DAFx 2019, Eq. 1 to 6, and Schmidt and Mørup's NMF2D, 2006.

namespace tessera {

class LeastSquares;

/// How a component's cells are laid out in the factors.
/// Component k has the columns k · lags + τ of W, and the rows k · shifts + φ of H.
/// W has shifts - 1 more rows than V has, so that no shift cuts anything off: at shift φ, bin b is row b + shifts - 1 -
/// φ.
struct Shape {
    Index lags = 1;
    Index shifts = 1;

    [[nodiscard]] Index components(const Factors& factors) const { return factors.templates->n_cols / lags; }
    /// One component's part of both factors.
    [[nodiscard]] Factors component(const Factors& factors, Index number) const;
};

/// U, with the lags - 1 frames that ring on after the last activation.
Matrix convolve(const Factors& factors, Shape shape, Context& context);

/// What a multiplicative update minimises.
struct Objective {
    /// Of the beta-divergence: 2 is Euclidean, 1 Kullback-Leibler and 0 Itakura-Saito.
    double beta = 1;
    /// The weights that favour a sparse H, and lags of W that differ from each other. They assume a V of unit sum.
    double sparsity = 0;
    double uncorrelatedness = 0;
};

/// The updates that fit the model to one V. V counts as silent after its end, so the cost never rises.
class Deconvolution {
public:
    /// Where `known` is given, it is 1 for each cell of V that counts, and 0 for each that the fit is to ignore.
    Deconvolution(SharedMatrix target, Shape shape, Objective objective = {}, SharedMatrix known = nullptr);

    [[nodiscard]] Shape shape() const { return shape_; }
    [[nodiscard]] const Objective& objective() const { return objective_; }
    [[nodiscard]] const Matrix& target() const { return *target_; }
    [[nodiscard]] Deconvolution withObjective(Objective other) const { return {target_, shape_, other, known_}; }
    [[nodiscard]] bool knows(Cell cell) const { return !known_ || known_->at(cell.row, cell.column) != 0; }

    /// An update multiplies each cell by (numerator / denominator) ^ exponent.
    struct Terms {
        Matrix numerator;
        Matrix denominator;
    };
    [[nodiscard]] Terms templateTerms(const Factors& factors, Context& context) const;
    [[nodiscard]] Terms activationTerms(const Factors& factors, Context& context) const;
    [[nodiscard]] double exponent() const;
    /// V · U^(β - 2) and U^(β - 1) for some frames. The second is left empty where it is all ones.
    [[nodiscard]] Terms gradients(Matrix model, Index firstFrame) const;

    [[nodiscard]] Factors withTemplatesUpdated(const Factors& factors, Context& context) const;
    [[nodiscard]] Factors withActivationsUpdated(const Factors& factors, Context& context) const;

    /// The divergence over Σ V^β. `model` is from convolve.
    [[nodiscard]] Fit fit(const Matrix& model, Context& context) const;

private:
    /// Whether the second of the gradients is all ones, so that a denominator is a plain sum of the other factor.
    [[nodiscard]] bool hasConstantDenominator() const { return objective_.beta == 1 && !known_; }
    [[nodiscard]] Terms templateTermsOfFit(const Factors& factors, Context& context) const;
    [[nodiscard]] Terms activationTermsOfFit(const Factors& factors, Context& context) const;
    /// `model` is zero where a cell is not known.
    [[nodiscard]] Fit fitOfKnown(const Matrix& model, Context& context) const;
    [[nodiscard]] Matrix updated(const Matrix& factor, const Terms& terms, Context& context) const;

    SharedMatrix target_;
    SharedMatrix known_;
    Shape shape_;
    Objective objective_;
    double targetSum_;
    /// Added to V and U alike, since below β = 1 the divergence of silence is infinite.
    float floor_;
    /// Null unless the model is plain NMF of a whole V by the Euclidean cost, whose terms have a quicker form.
    std::shared_ptr<const LeastSquares> leastSquares_;
};

/// The same model, with each component's templates summing to one.
Factors withUnitTemplates(const Factors& factors, Shape shape);

} // namespace tessera
