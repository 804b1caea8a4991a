#include "core/io/Ffmpeg.h"

#include <array>
#include <csignal>
#include <fcntl.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/wait.h>

namespace tessera {
namespace {

/// The containers that hold their own sound. Playlists, which could name other files or hosts, are not among them.
constexpr const char* containers =
    "aac,ac3,aiff,amr,ape,asf,au,avi,caf,eac3,flac,flv,matroska,mov,mp3,mpeg,mpegts,ogg,w64,wav,wv";

/// The program at work, with a file as its input. It is stopped if nobody waits for it.
class Decoder {
public:
    Decoder(const InputFile& file, int output, int log) {
        // The file's name never reaches it, so it cannot be taken for an option or a URL.
        std::array<const char*, 21> arguments{"ffmpeg",
                                              "-nostdin",
                                              "-v",
                                              "level+warning",
                                              "-protocol_whitelist",
                                              "file",
                                              "-format_whitelist",
                                              containers,
                                              "-i",
                                              "file:/dev/stdin",
                                              "-map",
                                              "0:a:0",
                                              "-map_metadata",
                                              "-1",
                                              "-c:a",
                                              "pcm_f32be",
                                              "-f",
                                              "au",
                                              "pipe:1"};
        posix_spawn_file_actions_t streams;
        posix_spawn_file_actions_init(&streams);
        posix_spawn_file_actions_adddup2(&streams, file.descriptor(), STDIN_FILENO);
        posix_spawn_file_actions_adddup2(&streams, output, STDOUT_FILENO);
        posix_spawn_file_actions_adddup2(&streams, log, STDERR_FILENO);
        const int failure =
            posix_spawnp(&process_, "ffmpeg", &streams, nullptr, const_cast<char**>(arguments.data()), environ);
        posix_spawn_file_actions_destroy(&streams);
        if (failure != 0) {
            throw FileError(file.path(), "its format needs the ffmpeg program, which did not start",
                            "Install ffmpeg, or use a WAV or FLAC file.");
        }
    }
    Decoder(const Decoder&) = delete;
    Decoder& operator=(const Decoder&) = delete;

    ~Decoder() {
        if (process_ != 0) {
            kill(process_, SIGKILL);
            succeeds();
        }
    }

    bool succeeds() {
        int status = 0;
        while (waitpid(process_, &status, 0) < 0 && errno == EINTR) {
        }
        process_ = 0;
        return status == 0;
    }

private:
    pid_t process_ = 0;
};

bool logTellsOfDamage(const Descriptor& log) {
    std::string text(1U << 16U, '\0');
    text.resize(static_cast<std::size_t>(std::max<ssize_t>(pread(log.number(), text.data(), text.size(), 0), 0)));
    return text.find("[error]") != std::string::npos ||
           text.find("filesize and duration do not match") != std::string::npos;
}

} // namespace

std::optional<Decoded> decodeWithFfmpeg(const InputFile& file, const Context& context) {
    const Descriptor log(memfd_create("ffmpeg", MFD_CLOEXEC));
    std::array<int, 2> ends{};
    if (!log.isOpen() || pipe2(ends.data(), O_CLOEXEC) != 0) {
        throw FileError(file.path(), describeErrno(errno), "Close other programs.");
    }
    const Descriptor reading(ends[0]);
    Descriptor writing(ends[1]);
    Decoder decoder(file, writing.number(), log.number());
    writing = Descriptor();
    std::optional<Decoded> decoded = decodeWithSndfile(reading.number(), file.path().string(), context);
    if (decoded) {
        decoded->damaged = !decoder.succeeds() || logTellsOfDamage(log);
    }
    // Ctrl+C reaches the decoder too, and its early end must not pass for a short file.
    context.throwIfCancelled();
    return decoded;
}

} // namespace tessera
