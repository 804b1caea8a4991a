#pragma once

#include "core/nmf/Constraints.h"
#include "core/nmf/Product.h"

namespace tessera {

/// For each frame of the target, the few templates that may play in it. Activations over a shortlist have one row for
/// each of its places, so their size does not grow with the source. All other cells of H are zero for good.
struct Shortlist {
    /// The template at each place, rising down each column.
    arma::umat rows;
    /// How alike each is to its frame, as a mean cosine along the diagonal.
    Matrix similarities;

    /// `templates` has columns of unit length at most. `rules` gives the diagonals' reach and seams, and the rows'
    /// weights.
    static Shortlist find(const Matrix& templates, const Matrix& target, Index places, const Constraints& rules,
                          Context& context);

    /// The three rules, for the listed cells.
    [[nodiscard]] Matrix constrain(const Matrix& activations, const Constraints& constraints, Context& context) const;

    /// Let it Bee's Eq. 7, for the listed cells. The templates' columns are padded with zeros for the kernels.
    [[nodiscard]] Matrix update(Matrix activations, const Columns& templates, const Vector& templateSums,
                                const Matrix& target, Context& context) const;

    /// Each frame's listed columns of `left`, weighted and summed.
    [[nodiscard]] Matrix multiply(const Columns& left, const Matrix& weights, Context& context) const;
};

} // namespace tessera
