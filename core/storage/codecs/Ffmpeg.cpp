#include "core/storage/codecs/Ffmpeg.h"

#include "core/platform/ChildProcess.h"
#include "core/platform/Process.h"

#include <algorithm>
#include <array>
#include <bit>

namespace tessera {
namespace {

platform::ChildProcess startFfmpeg(const InputFile& file) {
    try {
        // The file's name never reaches it, so it cannot be taken for an option or a URL.
        return {{"ffmpeg", "-nostdin", "-v", "level+warning", "-protocol_whitelist",
                 platform::isWindows ? "fd" : "file", "-format_whitelist", ffmpegContainers, "-i",
                 platform::isWindows ? "fd:" : "file:/dev/stdin", "-map", "0:a:0", "-map_metadata", "-1", "-c:a",
                 "pcm_f32be", "-f", "au", "pipe:1"},
                file.handle()};
    } catch (const std::system_error&) {
        throw FileError(file.path(), "its format needs the ffmpeg program, which did not start",
                        "Install ffmpeg, or use a WAV or FLAC file.");
    }
}

std::uint32_t bigEndianWord(const char* bytes) {
    std::uint32_t word = 0;
    for (const char byte : std::span(bytes, sizeof word)) {
        word = (word << 8U) | static_cast<unsigned char>(byte);
    }
    return word;
}

/// The program sends an AU file: a header of big-endian words, a comment, and the samples.
class FfmpegDecoder : public Decoder {
public:
    explicit FfmpegDecoder(const InputFile& file) : Decoder(file), ffmpeg_(startFfmpeg(file)) {
        std::array<char, 24> header{};
        if (ffmpeg_.output().read(header) == header.size()) {
            std::string comment(std::clamp<Index>(bigEndianWord(&header[4]), header.size(), 4096) - header.size(), 0);
            rateHz_ = static_cast<int>(bigEndianWord(&header[16]));
            channels_ = ffmpeg_.output().read(comment) == comment.size() ? bigEndianWord(&header[20]) : 0;
        }
    }

    [[nodiscard]] bool foundSound() const { return channels_ > 0; }
    [[nodiscard]] int rateHz() const override { return rateHz_; }
    [[nodiscard]] Index channels() const override { return channels_; }

    Index read(std::span<float> interleaved) override {
        const std::span bytes(reinterpret_cast<char*>(interleaved.data()),
                              interleaved.size() / channels_ * channels_ * sizeof(float));
        const Index count = ffmpeg_.output().read(bytes) / sizeof(float);
        for (Index n = 0; n < count; ++n) {
            interleaved[n] = std::bit_cast<float>(bigEndianWord(&bytes[n * sizeof(float)]));
        }
        return count / channels_;
    }

    Ending ending() override {
        if (!ffmpeg_.wait()) {
            return Ending::Interrupted;
        }
        const std::string log = ffmpeg_.errors();
        const bool damaged = log.find("[error]") != std::string::npos ||
                             log.find("filesize and duration do not match") != std::string::npos;
        return damaged ? Ending::Damaged : Ending::Intact;
    }

private:
    platform::ChildProcess ffmpeg_;
    int rateHz_ = 0;
    Index channels_ = 0;
};

} // namespace

std::unique_ptr<Decoder> openWithFfmpeg(const InputFile& file) {
    auto decoder = std::make_unique<FfmpegDecoder>(file);
    return decoder->foundSound() ? std::move(decoder) : nullptr;
}

} // namespace tessera
