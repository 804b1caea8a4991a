#include "core/nmf/Divergence.h"

#include "core/kernels/Cells.h"

namespace tessera {

double sumOf(const Matrix& matrix) {
    double sum = 0;
    for (Index column = 0; column < matrix.n_cols; ++column) {
        sum += kernels::sum(columnOf(matrix, column));
    }
    return sum;
}

Fit measureFit(const Matrix& target, const Matrix& model, Context& context) {
    const double targetSum = sumOf(target);
    if (targetSum == 0) {
        return {};
    }
    arma::vec logRatios(target.n_cols);
    context.forEachBlock({0, target.n_cols}, 64, [&](Range block) {
        for (Index frame = block.begin; frame < block.end; ++frame) {
            logRatios[frame] = kernels::sumLogRatio(columnOf(target, frame), model.colptr(frame));
        }
    });
    const double logTerm = arma::accu(logRatios) / targetSum;
    const double loudness = sumOf(model) / targetSum;
    // Scaling the model by 1 / loudness cancels the two linear terms and adds log(loudness) to the first.
    return {std::max(0.0, logTerm - 1 + loudness), std::max(0.0, logTerm + (loudness > 0 ? std::log(loudness) : 0))};
}

} // namespace tessera
