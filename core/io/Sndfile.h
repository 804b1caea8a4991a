#pragma once

#include "core/base/Context.h"
#include "core/base/Sound.h"

#include <optional>

// libsndfile, which reads the plain formats and writes all.

namespace tessera {

struct Decoded {
    Sound sound;
    /// The file promised more, or has a part that could not be read.
    bool damaged = false;
};

/// Reads an open file or pipe to its end. Empty when libsndfile does not know the format.
/// Throws an Error about `name` as soon as the sound outgrows the memory.
std::optional<Decoded> decodeWithSndfile(int descriptor, const std::string& name, const Context& context);

enum class Container { Wav, Flac };
enum class Depth { Bits16, Bits24, Float };

/// The bytes of a sound file, with `comment` in its metadata. Integers clip at full scale.
std::string encodeSound(const Sound& sound, Container container, Depth depth, const std::string& comment = {});

} // namespace tessera
