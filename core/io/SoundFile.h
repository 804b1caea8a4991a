#pragma once

#include "core/io/InputFile.h"
#include "core/io/Sndfile.h"

namespace tessera {

struct SoundFile {
    /// As decoded, and finite.
    Sound sound;
    /// Sentences about what was wrong with it.
    std::vector<std::string> warnings;
};

/// Chooses the decoder by the content. Throws a FileError when there is no sound to be had.
SoundFile readSound(const InputFile& file, const Context& context);

} // namespace tessera
