#pragma once

#include "core/base/Sound.h"
#include "core/storage/codecs/Decoder.h"

// Chooses a file's decoder, and reads through it in blocks.
namespace tessera {

/// A file whose content is no sound that can be used. Trying again would give the same.
class NotSound : public FileError {
public:
    NotSound(std::filesystem::path file, std::string why);
};

constexpr Index samplesPerBlock = 1U << 15U;

enum class DecoderKind { Sndfile, Mpg123, Libav, Ffmpeg };

/// What reading a file to its end has shown.
struct SoundFacts {
    DecoderKind decoder = DecoderKind::Sndfile;
    Decoder::Seeking seeking = Decoder::Seeking::Exact;
    int rateHz = 0;
    Index channels = 0;
    Index length = 0;
    Index nonNumbers = 0;
    bool damaged = false;
    bool isExport = false;

    /// Sentences about what is wrong with the file.
    [[nodiscard]] std::vector<std::string> warnings(const std::filesystem::path& path) const;
};

/// What it takes to begin in the middle of a compressed file, and to know that the result is right.
struct SeekTable {
    SeekPoints points;
    /// One for each block.
    std::vector<std::uint64_t> checksums;
};

std::uint64_t checksumOfBlock(const Matrix& block);

/// A decoder's samples, with one column a channel and with zero for any that is no number.
class BlockReader {
public:
    /// It asks the decoder for no more than `expectedSamples` at a time, where that is little.
    explicit BlockReader(std::unique_ptr<Decoder> decoder, Index expectedSamples = 2 * samplesPerBlock);

    /// Fewer at the end.
    Matrix read(Index count, const Context& context);
    void skipTo(Index sample, const Context& context);
    /// For a reader that has read nothing. Returns whether it got there.
    bool seek(Index sample, const SeekPoints& points, const Context& context);

    [[nodiscard]] Decoder& decoder() const { return *decoder_; }
    [[nodiscard]] Index position() const { return position_; }
    [[nodiscard]] Index nonNumbers() const { return nonNumbers_; }

private:
    /// The next samples in the buffer, up to `count` of them. Empty at the end.
    Range advance(Index count, const Context& context);

    std::unique_ptr<Decoder> decoder_;
    Matrix interleaved_;
    Range unread_;
    bool ended_ = false;
    Index position_ = 0;
    Index nonNumbers_ = 0;
};

/// Null when that decoder does not know the file.
std::unique_ptr<Decoder> openDecoder(DecoderKind kind, const InputFile& file);

/// Changes whenever the same file might give other samples.
const std::string& decodingVersion();

/// The rate, the channels and about the length, with no decoding. Empty unless the file says so credibly.
std::optional<SoundFacts> readHeader(const InputFile& file);

/// Receives a whole file.
struct BlockSink {
    /// Called again when another decoder starts over.
    std::function<void(int rateHz, Index channels)> start;
    /// `fraction` is about how much of the file has been read.
    std::function<void(const Matrix& block, double fraction)> take;
};

struct WholeReading {
    SoundFacts facts;
    /// Empty for a file that is not compressed.
    SeekTable table;
    /// Whether another reading would give the same.
    bool repeatable = true;
};

/// Reads from the start to the end, in bounded memory. Throws NotSound, or another FileError.
WholeReading decodeWhole(const InputFile& file, const BlockSink& sink, const Context& context);

} // namespace tessera
