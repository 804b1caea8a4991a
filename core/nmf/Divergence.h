#pragma once

#include "core/base/Context.h"
#include "core/base/Matrix.h"

namespace tessera {

double sumOf(const Matrix& matrix);

/// The Kullback-Leibler divergence (Let it Bee, Eq. 1), divided by the sum of the target so that runs can be compared.
struct Fit {
    double cost = 0;
    /// The cost once the model is scaled to the target's sum, which leaves out plain gain.
    double levelMatchedCost = 0;
};

/// Both costs are 0 for a silent target. The model may go on after the target, which counts as silent there.
Fit measureFit(const Matrix& target, const Matrix& model, Context& context);

} // namespace tessera
