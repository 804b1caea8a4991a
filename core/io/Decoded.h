#pragma once

#include "core/base/Context.h"
#include "core/base/Sound.h"

// What the decoders share.
namespace tessera {

struct Decoded {
    Sound sound;
    /// The file promised more, or has a part that could not be read.
    bool damaged = false;
};

/// Writes the next frames into the first columns of `interleaved`, and returns how many. Zero at the end.
using FrameReader = std::function<Index(Matrix& interleaved)>;

/// A header's frame count can be anything, so the samples grow by what is really there.
/// Throws an Error about `name` as soon as they outgrow the memory.
Matrix readAllFrames(const FrameReader& read, Index channels, const std::string& name, const Context& context);

} // namespace tessera
