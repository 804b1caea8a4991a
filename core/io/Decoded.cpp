#include "core/io/Decoded.h"

#include "core/base/Text.h"

namespace tessera {

Matrix readAllFrames(const FrameReader& read, Index channels, const std::string& name, const Context& context) {
    constexpr Index samplesPerRead = 1U << 16U;
    Matrix interleaved = unfilledMatrix(channels, divideRoundingUp(samplesPerRead, channels));
    std::vector<Matrix> chunks;
    Index length = 0;
    while (const Index frames = read(interleaved)) {
        context.throwIfCancelled();
        chunks.emplace_back(interleaved.head_cols(frames).t());
        length += frames;
        if (chunks.size() % 256 == 0) {
            requireMemory(1.2 * static_cast<double>(length * channels * sizeof(float)), "Reading " + inQuotes(name),
                          "Use a shorter part of it.");
        }
    }
    Matrix samples = unfilledMatrix(length, channels);
    Index row = 0;
    for (Matrix& chunk : chunks) {
        samples.submat(row, 0, arma::size(chunk)) = chunk;
        row += chunk.n_rows;
        chunk.reset();
    }
    return samples;
}

} // namespace tessera
