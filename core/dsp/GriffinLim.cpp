#include "core/dsp/GriffinLim.h"

#include "core/kernels/Cells.h"

namespace tessera {

void griffinLim(const Transform& transform, ComplexMatrix start, Index iterations, std::span<float> signal,
                Context& context) {
    ComplexMatrix estimate = std::move(start);
    Matrix wanted = unfilledMatrix(estimate.n_rows, estimate.n_cols);
    const Range cells{0, wanted.n_elem};
    constexpr Index cellsPerBlock = 1U << 15U;

    context.forEachBlock(cells, cellsPerBlock, [&](Range block) {
        kernels::magnitudes(&estimate[block.begin], {&wanted[block.begin], block.size()});
    });
    transform.synthesise(estimate, signal, context);
    for (Index iteration = 0; iteration < iterations; ++iteration) {
        context.report("Finding phases", iteration, iterations);
        transform.analyse(signal, estimate, context);
        context.forEachBlock(cells, cellsPerBlock, [&](Range block) {
            kernels::imposeMagnitudes(&wanted[block.begin], {&estimate[block.begin], block.size()});
        });
        transform.synthesise(estimate, signal, context);
    }
}

} // namespace tessera
