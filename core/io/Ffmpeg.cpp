#include "core/io/Ffmpeg.h"

#include "core/io/Sndfile.h"
#include "core/platform/ChildProcess.h"

namespace tessera {
namespace {

platform::ChildProcess startFfmpeg(const InputFile& file) {
    try {
        // The file's name never reaches it, so it cannot be taken for an option or a URL.
        return {{"ffmpeg", "-nostdin", "-v", "level+warning", "-protocol_whitelist", "file", "-format_whitelist",
                 ffmpegContainers, "-i", "file:/dev/stdin", "-map", "0:a:0", "-map_metadata", "-1", "-c:a", "pcm_f32be",
                 "-f", "au", "pipe:1"},
                file.handle()};
    } catch (const std::system_error&) {
        throw FileError(file.path(), "its format needs the ffmpeg program, which did not start",
                        "Install ffmpeg, or use a WAV or FLAC file.");
    }
}

class FfmpegDecoder : public Decoder {
public:
    explicit FfmpegDecoder(const InputFile& file)
        : Decoder(file), ffmpeg_(startFfmpeg(file)), output_(openPipeWithSndfile(ffmpeg_.output(), file)) {}

    [[nodiscard]] bool foundSound() const { return output_ != nullptr; }
    [[nodiscard]] int rateHz() const override { return output_->rateHz(); }
    [[nodiscard]] Index channels() const override { return output_->channels(); }
    Index read(std::span<float> interleaved) override { return output_->read(interleaved); }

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
    std::unique_ptr<Decoder> output_;
};

} // namespace

std::unique_ptr<Decoder> openWithFfmpeg(const InputFile& file) {
    auto decoder = std::make_unique<FfmpegDecoder>(file);
    return decoder->foundSound() ? std::move(decoder) : nullptr;
}

} // namespace tessera
