#pragma once

#include "core/io/Decoded.h"
#include "core/io/SoundOutput.h"
#include "core/platform/File.h"

#include <optional>

// libsndfile, which reads the plain formats and writes all.

namespace tessera {

/// Reads an open file or pipe to its end. Empty when libsndfile does not know the format.
std::optional<Decoded> decodeWithSndfile(const platform::File& source, const std::string& name, const Context& context);

/// The bytes of a sound file, with `comment` in its metadata. Integers clip at full scale.
std::string encodeSound(const Sound& sound, Container container, Depth depth, const std::string& comment = {});

} // namespace tessera
