#pragma once

#include "core/storage/codecs/Decoder.h"
#include "core/storage/codecs/SoundOutput.h"

// libsndfile, which reads the plain formats and writes all.

namespace tessera {

/// Null when libsndfile does not know the format.
std::unique_ptr<Decoder> openWithSndfile(const InputFile& file);

std::string sndfileVersion();

/// What a sound file says besides its samples.
struct SoundTags {
    /// A folder of sources passes over an export, so that no mosaic is made of the one before it.
    bool isExport = false;
    std::string comment;
    /// With it, a WAV is a Broadcast Wave whose time stamp says where in a piece it starts.
    std::optional<Index> firstSample;
};

/// The bytes of a sound file. 16 bits are dithered and 24 are rounded, and both clip at full scale.
std::string encodeSound(const Sound& sound, Container container, Depth depth, const SoundTags& tags = {});

/// False for a file that cannot be read.
bool isExportedSound(const std::filesystem::path& path);

/// The bytes of an MP3 file of middling quality. The sound has one or two channels, at one of that format's rates.
std::string encodeMp3(const Sound& sound);

} // namespace tessera
