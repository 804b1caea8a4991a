#include "core/storage/codecs/SoundOutput.h"

#include "core/base/Error.h"
#include "core/base/Matrix.h"
#include "core/base/Random.h"
#include "core/base/Text.h"
#include "core/storage/files/OutputFile.h"

#include <bit>

namespace tessera {
namespace {

/// Triangular noise of up to one step. It follows from a sample's place and value alone, so an export repeats, a
/// selection equals its part of the whole, and the noise of stems does not add up in phase.
double ditherFor(Index cell, float sample) {
    const std::uint64_t bits = scramble(scramble(cell) + std::bit_cast<std::uint32_t>(sample));
    return (static_cast<double>(bits >> 32U) - static_cast<double>(bits & UINT32_MAX)) * 0x1p-32;
}

} // namespace

void roundToDepth(Matrix& interleaved, Depth depth, Index firstCell) {
    if (depth == Depth::Bits24) {
        interleaved.transform([](float sample) { return std::rint(sample * 0x1p23F) * 0x1p-23F; });
    }
    for (Index cell = 0; depth == Depth::Bits16 && cell < interleaved.n_elem; ++cell) {
        // A whole number of steps has no error to hide, and so digital silence stays silent.
        if (const double steps = interleaved[cell] * 0x1p15; steps != std::rint(steps)) {
            const double dithered = std::rint(steps + ditherFor(firstCell + cell, interleaved[cell]));
            interleaved[cell] = static_cast<float>(dithered * 0x1p-15);
        }
    }
}

Container containerFor(const std::filesystem::path& path, Depth depth, const std::string& flag) {
    const std::string suffix = suffixOf(path);
    if (suffix != ".wav" && suffix != ".flac") {
        throw UsageError(
            join(flag, " cannot be ", inQuotes(path.string()), ". Give a name that ends in .wav or .flac."));
    }
    if (suffix == ".flac" && depth == Depth::Float) {
        throw UsageError(
            join("--bits cannot be float for ", inQuotes(path.string()), ". Give 16 or 24, or write a WAV."));
    }
    return suffix == ".wav" ? Container::Wav : Container::Flac;
}

} // namespace tessera
