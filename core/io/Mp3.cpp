#include "core/io/Mp3.h"

#include <mpg123.h>

namespace tessera {
namespace {

using Mp3Decoder = std::unique_ptr<mpg123_handle, decltype(&mpg123_delete)>;

struct Cursor {
    const InputFile* file;
    off_t offset = 0;
};

mpg123_ssize_t readBytes(void* handle, void* into, std::size_t count) {
    Cursor& cursor = *static_cast<Cursor*>(handle);
    try {
        const auto got = static_cast<mpg123_ssize_t>(
            cursor.file->handle().readAt(static_cast<Index>(cursor.offset), {static_cast<char*>(into), count}));
        cursor.offset += got;
        return got;
    } catch (const std::system_error&) {
        return -1;
    }
}

off_t seekByte(void* handle, off_t distance, int origin) {
    Cursor& cursor = *static_cast<Cursor*>(handle);
    const off_t currentOrEnd = origin == SEEK_CUR ? cursor.offset : static_cast<off_t>(cursor.file->bytes());
    const off_t offset = distance + (origin == SEEK_SET ? 0 : currentOrEnd);
    return offset < 0 ? -1 : cursor.offset = offset;
}

void forget(void* handle) {
    delete static_cast<Cursor*>(handle);
}

/// It gives floats at the stream's own rate, and stops at the first flaw where it would otherwise guess.
Mp3Decoder openStrictly(const InputFile& file) {
    Mp3Decoder decoder(mpg123_new(nullptr, nullptr), mpg123_delete);
    constexpr long flags = MPG123_QUIET | MPG123_FORCE_FLOAT | MPG123_NO_RESYNC | MPG123_SKIP_ID3V2;
    const bool opened = decoder && mpg123_param(decoder.get(), MPG123_ADD_FLAGS, flags, 0) == MPG123_OK &&
                        mpg123_replace_reader_handle(decoder.get(), readBytes, seekByte, forget) == MPG123_OK &&
                        mpg123_open_handle(decoder.get(), new Cursor{&file}) == MPG123_OK;
    if (!opened) {
        decoder.reset();
    }
    return decoder;
}

long stateOf(const Mp3Decoder& decoder, mpg123_state key) {
    long value = 0;
    mpg123_getstate(decoder.get(), key, &value, nullptr);
    return value;
}

} // namespace

std::optional<Decoded> decodeIntactMp3(const InputFile& file, const Context& context) {
    const Mp3Decoder decoder = openStrictly(file);
    long rateHz = 0;
    int channels = 0;
    int encoding = 0;
    if (!decoder || mpg123_getformat(decoder.get(), &rateHz, &channels, &encoding) != MPG123_OK ||
        encoding != MPG123_ENC_FLOAT_32) {
        return std::nullopt;
    }
    // Only an encoder's header promises a length, and it names the padding too. Without one the length is a guess.
    const bool promisesLength = stateOf(decoder, MPG123_ENC_PADDING) >= 0;
    const off_t promisedFrames = mpg123_length(decoder.get());

    int status = MPG123_OK;
    const auto read = [&](Matrix& interleaved) {
        std::size_t bytes = 0;
        if (status == MPG123_OK) {
            status = mpg123_read(decoder.get(), interleaved.memptr(), bytesOf(interleaved), &bytes);
        }
        return bytes / sizeof(float) / interleaved.n_rows;
    };
    Decoded decoded{
        {static_cast<int>(rateHz), readAllFrames(read, static_cast<Index>(channels), file.path().string(), context)}};
    const bool intact = status == MPG123_DONE && stateOf(decoder, MPG123_FRANKENSTEIN) == 0 &&
                        (!promisesLength || decoded.sound.length() == static_cast<Index>(promisedFrames));
    return intact ? std::optional(std::move(decoded)) : std::nullopt;
}

} // namespace tessera
