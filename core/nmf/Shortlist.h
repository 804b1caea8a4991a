#pragma once

#include "core/kernels/Products.h"
#include "core/nmf/Activations.h"

// NMF in which each frame of the target may use only the few templates that are most like it.
namespace tessera {

/// The best `places` templates for each frame, each with its mean cosine along the diagonal as its value.
/// `templates` has columns of unit length at most. `rules` gives the diagonals' reach and seams, and the rows' weights.
Activations findShortlist(const Matrix& templates, const Matrix& target, Index places, const Constraints& rules,
                          Context& context);

/// Let it Bee's Eq. 7 for the cells of one frame. For one thread. It allocates only when it is made.
class FrameUpdate {
public:
    /// Templates and targets have `paddedBins` values, which end in zeros as the kernels need.
    FrameUpdate(Index mostCells, Index paddedBins);

    /// In place. `templates` has the template of each cell.
    void apply(std::span<float> cells, std::span<const float* const> templates, const float* templateSums,
               const float* target);

private:
    std::vector<kernels::Term> terms_;
    Vector ratio_;
};

/// The same for all frames, with a column of `templates` and a sum for each row of H.
Activations updateListed(const Activations& activations, const Columns& templates, const Vector& templateSums,
                         const Matrix& target, Context& context);

} // namespace tessera
