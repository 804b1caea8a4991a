#pragma once

#include "core/storage/files/InputFile.h"

#include <optional>

namespace tessera {

/// A file with a position, for the decoding libraries to call back. They are C, so it keeps a failure for later.
class FileCursor {
public:
    explicit FileCursor(const InputFile& file) : file_(&file) {}

    /// Fewer bytes at the end of the file, or after a failure.
    Index read(void* into, Index count) noexcept;
    /// As fseek takes them. Returns the new offset, or -1.
    std::int64_t seek(std::int64_t distance, int origin) noexcept;

    [[nodiscard]] Index offset() const { return offset_; }
    [[nodiscard]] const InputFile& file() const { return *file_; }
    /// Throws what reading has met, since a failing disk must not pass for a short file.
    void rethrowFailure() const;

private:
    const InputFile* file_;
    Index offset_ = 0;
    std::string buffer_;
    Index bufferOffset_ = 0;
    std::exception_ptr failure_;
};

/// Places in a file where decoding can begin, in a layout of the decoder's own.
using SeekPoints = std::vector<std::int64_t>;

/// Turns one file into samples, on one thread. The file outlives it.
class Decoder {
public:
    enum class Ending {
        Intact,
        /// The file promised more, or has a part that could not be read.
        Damaged,
        /// The same, but the cause may lie outside the file, so another try could give more.
        Interrupted,
        /// It has met something that another decoder reads better, and what it gave is void.
        GaveUp
    };

    enum class Seeking {
        /// The samples lie in the file one after the other.
        Direct,
        /// A seek should give the values that reading from the start gives.
        Exact,
        /// The format fills gaps with noise, or keeps a state that a seek brings back only nearly.
        Close
    };

    explicit Decoder(const InputFile& file) : cursor_(file) {}
    virtual ~Decoder() = default;
    Decoder(const Decoder&) = delete;
    Decoder& operator=(const Decoder&) = delete;

    [[nodiscard]] virtual int rateHz() const = 0;
    [[nodiscard]] virtual Index channels() const = 0;
    [[nodiscard]] virtual Seeking seeking() const { return Seeking::Exact; }
    /// Whether Tessera has marked the file as its export.
    [[nodiscard]] virtual bool isExport() const { return false; }

    /// What the file says of itself, where that is credible. The decoder is of no more use afterwards.
    virtual std::optional<Index> promisedLength() { return std::nullopt; }

    /// Writes the next samples of all channels in turn, and returns how many each channel got. Zero at the end.
    virtual Index read(std::span<float> interleaved) = 0;
    /// These two are for a decoder that has read from the start to the end.
    virtual Ending ending() = 0;
    virtual SeekPoints seekPoints() { return {}; }

    /// Takes a decoder that has read nothing to `sample` or shortly before it, and returns where. Empty when it fails.
    virtual std::optional<Index> seek(Index /*sample*/, const SeekPoints& /*points*/) { return std::nullopt; }

    FileCursor& cursor() { return cursor_; }

private:
    FileCursor cursor_;
};

} // namespace tessera
