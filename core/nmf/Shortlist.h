#pragma once

#include "core/nmf/Activations.h"

// NMF in which each frame of the target may use only the few templates that are most like it.
namespace tessera {

/// The best `places` templates for each frame, each with its mean cosine along the diagonal as its value.
/// `templates` has columns of unit length at most. `rules` gives the diagonals' reach and seams, and the rows' weights.
Activations findShortlist(const Matrix& templates, const Matrix& target, Index places, const Constraints& rules,
                          Context& context);

/// Let it Bee's Eq. 7, in place, for the cells of one frame. `templates` has the template of each cell. They and
/// `target` have `paddedBins` values, which end in zeros as the kernels need.
void updateFrame(std::span<float> cells, std::span<const float* const> templates, const float* templateSums,
                 const float* target, Index paddedBins);

/// The same for all frames, with a column of `templates` and a sum for each row of H.
Activations updateListed(const Activations& activations, const Columns& templates, const Vector& templateSums,
                         const Matrix& target, Context& context);

} // namespace tessera
