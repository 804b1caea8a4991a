#pragma once

#include "core/storage/codecs/SoundOutput.h"

#include <span>

namespace tessera {

/// Writes a sound file piece by piece. After each piece the file is a whole one, which other programs can read.
/// Every function throws an Error that names the file and the cause.
class SoundAppender {
public:
    virtual ~SoundAppender() = default;

    /// Integers are as in `encodeSound`. A FLAC holds back up to 4096 samples until it is finished.
    virtual void append(std::span<const float> interleaved) = 0;
    /// Waits until what has been written would outlast a power cut.
    virtual void makeDurable() = 0;
    /// Nothing may be appended afterwards.
    virtual void finish() = 0;
};

/// A WAV or a FLAC, by the suffix, marked as an export. It replaces a file of that name at once.
std::unique_ptr<SoundAppender> startSoundFile(const std::filesystem::path& path, int rateHz, Index channels,
                                              Depth depth);

} // namespace tessera
