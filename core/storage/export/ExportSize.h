#pragma once

#include "core/storage/codecs/SoundOutput.h"

namespace tessera {

/// What an export will take on the disk, known before it begins.
struct ExportSize {
    Index files = 1;
    double bytes = 0;
    /// Whether it may turn out smaller, as when silent files are left out.
    bool isUpperBound = false;

    /// "35 MB", or "up to 12 files, 420 MB".
    [[nodiscard]] std::string describe() const;
};

/// Of a WAV with that many samples in all its channels together.
double wavBytes(Index samples, Depth depth);

} // namespace tessera
