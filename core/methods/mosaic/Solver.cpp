#include "core/methods/mosaic/Solver.h"

namespace tessera::mosaic {

Matrix Solver::expand(const Matrix& activations, Range frames, Index rowsPerCell) const {
    Matrix whole(divideRoundingUp(templates()->n_cols, rowsPerCell), frames.size());
    const arma::umat* listed = rows();
    for (Index frame = frames.begin; frame < frames.end; ++frame) {
        for (Index place = 0; place < activations.n_rows; ++place) {
            float& cell =
                whole((listed == nullptr ? place : (*listed)(place, frame)) / rowsPerCell, frame - frames.begin);
            cell = std::max(cell, activations(place, frame));
        }
    }
    return whole;
}

} // namespace tessera::mosaic
