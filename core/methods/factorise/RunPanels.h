#pragma once

#include "core/methods/factorise/FactoriseRun.h"
#include "core/methods/factorise/MatrixPanels.h"

namespace tessera::factorise {

/// The panels of one position, with no areas yet.
class RunPanels {
public:
    /// The arguments outlive it.
    RunPanels(const FactoriseRun& run, const Snapshot& snapshot);

    [[nodiscard]] bool areSmall() const { return matrices_.areSmall(); }

    [[nodiscard]] Panel target() const;
    [[nodiscard]] Panel templates() const;
    [[nodiscard]] Panel activations() const;
    [[nodiscard]] Panel model() const;
    [[nodiscard]] Panel residual() const;
    /// What one part adds to the model: its template times its activations, which is a matrix of rank one.
    [[nodiscard]] Panel layer(Index part) const;
    [[nodiscard]] Panel cone() const;
    [[nodiscard]] Panel cost() const;

    /// The truncated SVD in the form of NMF: its model is U times Uᵀ V.
    [[nodiscard]] Panel svdModel() const;
    [[nodiscard]] Panel svdVectors() const;
    [[nodiscard]] Panel svdWeights() const;

private:
    void blankMissingCells(Panel& panel) const;
    [[nodiscard]] std::string describeError(const Matrix& model) const;
    [[nodiscard]] Matrix weightsOfSvd() const;

    const FactoriseRun& run_;
    const Data& data_;
    const Snapshot& snapshot_;
    Factors factors_;
    MatrixPanels matrices_;
};

} // namespace tessera::factorise
