#include "core/io/Ffmpeg.h"

#include "core/platform/ChildProcess.h"

namespace tessera {
namespace {

/// The containers that hold their own sound. Playlists, which could name other files or hosts, are not among them.
constexpr const char* containers =
    "aac,ac3,aiff,amr,ape,asf,au,avi,caf,eac3,flac,flv,matroska,mov,mp3,mpeg,mpegts,ogg,w64,wav,wv";

platform::ChildProcess startFfmpeg(const InputFile& file) {
    try {
        // The file's name never reaches it, so it cannot be taken for an option or a URL.
        return {{"ffmpeg", "-nostdin", "-v", "level+warning", "-protocol_whitelist", "file", "-format_whitelist",
                 containers, "-i", "file:/dev/stdin", "-map", "0:a:0", "-map_metadata", "-1", "-c:a", "pcm_f32be", "-f",
                 "au", "pipe:1"},
                file.handle()};
    } catch (const std::system_error&) {
        throw FileError(file.path(), "its format needs the ffmpeg program, which did not start",
                        "Install ffmpeg, or use a WAV or FLAC file.");
    }
}

bool tellsOfDamage(const std::string& log) {
    return log.find("[error]") != std::string::npos ||
           log.find("filesize and duration do not match") != std::string::npos;
}

} // namespace

std::optional<Decoded> decodeWithFfmpeg(const InputFile& file, const Context& context) {
    platform::ChildProcess ffmpeg = startFfmpeg(file);
    std::optional<Decoded> decoded = decodeWithSndfile(ffmpeg.output(), file.path().string(), context);
    if (decoded) {
        decoded->damaged = !ffmpeg.wait() || tellsOfDamage(ffmpeg.errors());
    }
    // Ctrl+C reaches the decoder too, and its early end must not pass for a short file.
    context.throwIfCancelled();
    return decoded;
}

} // namespace tessera
