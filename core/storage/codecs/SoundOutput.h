#pragma once

#include "core/base/Shared.h"

#include <filesystem>

namespace tessera {

enum class Container { Wav, Flac };
enum class Depth { Bits16, Bits24, Float };

/// By the suffix. Throws a UsageError about `flag` for any other than .wav and .flac, and for FLAC in floats.
Container containerFor(const std::filesystem::path& path, Depth depth, const std::string& flag);

} // namespace tessera
