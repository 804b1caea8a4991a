#include "tests/benchmarks/Material.h"

#include <cblas.h>

namespace tessera::test {
namespace {

/// The baseline: the 38 products of the paper's example on OpenBLAS, and nothing else.
void denseProducts(benchmark::State& state) {
    constexpr int bins = 1025;
    constexpr int sourceFrames = 1293;
    constexpr int targetFrames = 431;
    const Matrix w = randomCells(bins, sourceFrames, 1);
    const Matrix h = randomCells(sourceFrames, targetFrames, 2);
    Matrix model(bins, targetFrames);
    Matrix back(sourceFrames, targetFrames);
    while (state.KeepRunning()) {
        for (int update = 0; update < 19; ++update) {
            cblas_sgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, bins, targetFrames, sourceFrames, 1, w.memptr(),
                        bins, h.memptr(), sourceFrames, 0, model.memptr(), bins);
            cblas_sgemm(CblasColMajor, CblasTrans, CblasNoTrans, sourceFrames, targetFrames, bins, 1, w.memptr(), bins,
                        model.memptr(), bins, 0, back.memptr(), sourceFrames);
        }
    }
}

/// The arguments are the seconds of target, the seconds of source, and L.
void mosaicProcess(benchmark::State& state) {
    const Folder folder;
    timeProgram(state,
                {"mosaic", "--target", lengthened(folder, "piano", state.range(0)), "--source",
                 lengthened(folder, "bees", state.range(1)), "-L", join(state.range(2)), "-o", folder / "out.wav"});
}

} // namespace

BENCHMARK(denseProducts)->UseRealTime()->MinTime(2);
BENCHMARK(mosaicProcess)
    ->UseRealTime()
    ->MinTime(2)
    ->Args({20, 60, 20})
    ->Args({200, 60, 20})
    ->Args({20, 600, 20})
    ->Args({180, 600, 20})
    ->Args({20, 60, 500});

} // namespace tessera::test
