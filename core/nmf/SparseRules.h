#pragma once

#include "core/nmf/Constraints.h"
#include "core/nmf/Product.h"

// The arithmetic behind a sparse Activations. `rows` has the row of H for each of the values.
namespace tessera {

/// The three rules, for the listed cells.
Matrix constrainListed(const arma::umat& rows, const Matrix& activations, const Constraints& constraints,
                       Context& context);

/// Each frame's listed columns of `left`, weighted and summed.
Matrix multiplyListed(const Columns& left, const arma::umat& rows, const Matrix& weights, Context& context);

} // namespace tessera
