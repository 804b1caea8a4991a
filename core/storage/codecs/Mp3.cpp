#include "core/storage/codecs/Mp3.h"

#include <mpg123.h>

namespace tessera {
namespace {

class Mp3Decoder : public Decoder {
public:
    using Decoder::Decoder;

    /// It gives floats at the stream's own rate, and stops at the first flaw where it would otherwise guess.
    bool open() {
        constexpr long flags = MPG123_QUIET | MPG123_FORCE_FLOAT | MPG123_NO_RESYNC | MPG123_SKIP_ID3V2;
        const auto readBytes = [](void* source, void* into, std::size_t count) {
            return static_cast<mpg123_ssize_t>(static_cast<FileCursor*>(source)->read(into, count));
        };
        const auto seekByte = [](void* source, off_t distance, int origin) -> off_t {
            return static_cast<FileCursor*>(source)->seek(distance, origin);
        };
        int encoding = 0;
        if (!handle_ || mpg123_param(handle_.get(), MPG123_ADD_FLAGS, flags, 0) != MPG123_OK ||
            mpg123_replace_reader_handle(handle_.get(), readBytes, seekByte, nullptr) != MPG123_OK ||
            mpg123_open_handle(handle_.get(), &cursor()) != MPG123_OK ||
            mpg123_getformat(handle_.get(), &rateHz_, &channels_, &encoding) != MPG123_OK) {
            return false;
        }
        // Only an encoder's header promises a length, and it names the padding too. Without one the length is a guess.
        if (stateOf(MPG123_ENC_PADDING) >= 0) {
            promised_ = mpg123_length(handle_.get());
        }
        return encoding == MPG123_ENC_FLOAT_32;
    }

    [[nodiscard]] int rateHz() const override { return static_cast<int>(rateHz_); }
    [[nodiscard]] Index channels() const override { return static_cast<Index>(channels_); }

    std::optional<Index> promisedLength() override {
        // This counts the frames by their headers, and decodes none.
        const off_t length = mpg123_scan(handle_.get()) == MPG123_OK ? mpg123_length(handle_.get()) : 0;
        return length > 0 ? std::optional<Index>(length) : std::nullopt;
    }

    Index read(std::span<float> interleaved) override {
        std::size_t bytes = 0;
        if (status_ == MPG123_OK) {
            status_ = mpg123_read(handle_.get(), interleaved.data(), interleaved.size_bytes(), &bytes);
        }
        const Index count = bytes / sizeof(float) / channels();
        length_ += count;
        return count;
    }

    Ending ending() override {
        const bool intact =
            status_ == MPG123_DONE && stateOf(MPG123_FRANKENSTEIN) == 0 && promised_.value_or(length_) == length_;
        return intact ? Ending::Intact : Ending::GaveUp;
    }

    /// The offsets of evenly spaced frames, and last the number of frames between them.
    SeekPoints seekPoints() override {
        off_t* offsets = nullptr;
        off_t step = 0;
        std::size_t count = 0;
        mpg123_index(handle_.get(), &offsets, &step, &count);
        SeekPoints points(offsets, offsets + count);
        points.push_back(step);
        return points;
    }

    std::optional<Index> seek(Index sample, const SeekPoints& points) override {
        if (points.size() > 1) {
            std::vector<off_t> offsets(points.begin(), points.end() - 1);
            mpg123_set_index(handle_.get(), offsets.data(), points.back(), offsets.size());
        }
        // A frame may keep some of its bits in the frames before it. At the lowest rates they reach this far back.
        constexpr Index runUpSamples = 16384;
        const off_t reached =
            mpg123_seek(handle_.get(), static_cast<off_t>(sample - std::min(sample, runUpSamples)), SEEK_SET);
        return reached >= 0 ? std::optional<Index>(reached) : std::nullopt;
    }

private:
    long stateOf(mpg123_state key) {
        long value = 0;
        mpg123_getstate(handle_.get(), key, &value, nullptr);
        return value;
    }

    std::unique_ptr<mpg123_handle, decltype(&mpg123_delete)> handle_{mpg123_new(nullptr, nullptr), mpg123_delete};
    long rateHz_ = 0;
    int channels_ = 0;
    std::optional<Index> promised_;
    Index length_ = 0;
    int status_ = MPG123_OK;
};

} // namespace

std::unique_ptr<Decoder> openWithMpg123(const InputFile& file) {
    auto decoder = std::make_unique<Mp3Decoder>(file);
    const bool opened = decoder->open();
    decoder->cursor().rethrowFailure();
    return opened ? std::move(decoder) : nullptr;
}

std::string mpg123Version() {
    return std::to_string(MPG123_API_VERSION);
}

} // namespace tessera
