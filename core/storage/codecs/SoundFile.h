#pragma once

#include "core/storage/codecs/Decoding.h"
#include "core/storage/codecs/Sndfile.h"

namespace tessera {

/// Gathers blocks into one sound. A header's length can be anything, so the sound grows by what is really there.
class SoundCollector {
public:
    explicit SoundCollector(std::filesystem::path path) : path_(std::move(path)) {}

    void start(int rateHz, Index channels);
    /// Throws TooLarge as soon as the samples outgrow the memory.
    void take(const Matrix& block);
    Sound finish();

private:
    std::filesystem::path path_;
    int rateHz_ = 0;
    Index channels_ = 0;
    Index length_ = 0;
    std::vector<Matrix> blocks_;
};

struct SoundFile {
    /// As decoded, and finite.
    Sound sound;
    /// Sentences about what was wrong with it.
    std::vector<std::string> warnings;
};

/// The whole file in memory. Throws a FileError when there is no sound to be had.
SoundFile readSound(const InputFile& file, const Context& context);

/// The first `seconds` of a file, or all of a shorter one. The rest is not decoded.
Sound readOpening(const InputFile& file, double seconds, const Context& context);

} // namespace tessera
