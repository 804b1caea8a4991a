#pragma once

#include "core/base/Shared.h"

#include <filesystem>

namespace tessera {

enum class Container { Wav, Flac };
enum class Depth { Bits16, Bits24, Float };

/// By the suffix. Throws a UsageError about `flag` for any other than .wav and .flac, and for FLAC in floats.
Container containerFor(const std::filesystem::path& path, Depth depth, const std::string& flag);

/// Puts samples on the steps of `depth`, with dither for 16 bits. Left to itself, libsndfile cuts off the low bits,
/// which is an offset of half a step. `firstCell` counts the samples of all channels before these.
void roundToDepth(Matrix& interleaved, Depth depth, Index firstCell);

} // namespace tessera
