#pragma once

#include "core/io/Decoder.h"
#include "core/io/SoundOutput.h"

// libsndfile, which reads the plain formats and writes all.

namespace tessera {

/// Null when libsndfile does not know the format.
std::unique_ptr<Decoder> openWithSndfile(const InputFile& file);

std::string sndfileVersion();

/// The bytes of a sound file, with `comment` in its metadata. Integers are rounded, and clip at full scale.
/// With `firstSample`, a WAV is a Broadcast Wave whose time stamp says where in a piece it starts.
std::string encodeSound(const Sound& sound, Container container, Depth depth, const std::string& comment = {},
                        std::optional<Index> firstSample = {});

/// The bytes of an MP3 file of middling quality. The sound has one or two channels, at one of that format's rates.
std::string encodeMp3(const Sound& sound);

} // namespace tessera
