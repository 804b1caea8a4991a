#include "core/io/Sndfile.h"

#include "core/base/Error.h"
#include "core/base/Text.h"

#include <array>
#include <sndfile.h>
#include <sstream>

namespace tessera {
namespace {

using Handle = std::unique_ptr<SNDFILE, decltype(&sf_close)>;

constexpr Index chunkSamples = 1U << 16U;

/// A failed open writes its reason into a global.
template <typename Open>
Handle openLocked(const Open& open) {
    static std::mutex globalsMutex;
    const std::lock_guard lock(globalsMutex);
    return {open(), sf_close};
}

/// libsndfile mends a header that promises too much, and only its log tells.
bool logTellsOfCut(SNDFILE* file) {
    std::array<char, 8192> log{};
    sf_command(file, SFC_GET_LOG_INFO, log.data(), log.size() - 1);
    std::istringstream lines(log.data());
    for (std::string line; std::getline(lines, line);) {
        const auto says = [&line](const char* words) { return line.find(words) != std::string::npos; };
        const bool streamed = says("4294967295") || says(": -1");
        if ((says("data :") || says("SSND :")) && says("should be") && !streamed) {
            return true;
        }
    }
    return false;
}

/// A file in memory, for libsndfile to write to.
struct MemoryFile {
    std::string bytes;
    sf_count_t offset = 0;

    static MemoryFile& of(void* self) { return *static_cast<MemoryFile*>(self); }
    static sf_count_t length(void* self) { return std::ssize(of(self).bytes); }
    static sf_count_t tell(void* self) { return of(self).offset; }
    static sf_count_t read(void* /*into*/, sf_count_t /*count*/, void* /*self*/) { return 0; }

    static sf_count_t seek(sf_count_t distance, int origin, void* self) {
        const sf_count_t fromCurrentOrEnd = origin == SEEK_CUR ? tell(self) : length(self);
        return of(self).offset = distance + (origin == SEEK_SET ? 0 : fromCurrentOrEnd);
    }

    static sf_count_t write(const void* from, sf_count_t count, void* self) {
        MemoryFile& file = of(self);
        file.bytes.resize(static_cast<std::size_t>(std::max(length(self), file.offset + count)));
        std::copy_n(static_cast<const char*>(from), count, file.bytes.begin() + file.offset);
        file.offset += count;
        return count;
    }
};

} // namespace

std::optional<Decoded> decodeWithSndfile(const platform::File& source, const std::string& name,
                                         const Context& context) {
    SF_INFO info{};
    // It closes the descriptor on failure whatever it is told, so it gets its own.
    const Handle file = openLocked([&] { return sf_open_fd(source.descriptorToGiveAway(), SFM_READ, &info, SF_TRUE); });
    if (!file) {
        return std::nullopt;
    }
    const auto read = [&file](Matrix& interleaved) {
        const auto room = static_cast<sf_count_t>(interleaved.n_cols);
        return static_cast<Index>(std::max<sf_count_t>(sf_readf_float(file.get(), interleaved.memptr(), room), 0));
    };
    Decoded decoded{{info.samplerate, readAllFrames(read, static_cast<Index>(info.channels), name, context)}};
    const bool endsEarly =
        info.seekable != 0 && info.frames != SF_COUNT_MAX && static_cast<Index>(info.frames) > decoded.sound.length();
    decoded.damaged = endsEarly || (info.seekable != 0 && logTellsOfCut(file.get()));
    return decoded;
}

std::string encodeSound(const Sound& sound, Container container, Depth depth, const std::string& comment) {
    constexpr double mostWavBytes = 4e9;
    constexpr std::array subtypes{SF_FORMAT_PCM_16, SF_FORMAT_PCM_24, SF_FORMAT_FLOAT};
    const int wav = static_cast<double>(bytesOf(sound.samples)) < mostWavBytes ? SF_FORMAT_WAV : SF_FORMAT_RF64;
    SF_INFO info{.samplerate = sound.rateHz,
                 .channels = static_cast<int>(sound.channels()),
                 .format = (container == Container::Wav ? wav : SF_FORMAT_FLAC) |
                           subtypes.at(static_cast<std::size_t>(depth))};
    SF_VIRTUAL_IO callbacks{MemoryFile::length, MemoryFile::seek, MemoryFile::read, MemoryFile::write,
                            MemoryFile::tell};
    MemoryFile memory;
    // Reserved here, since an exception must not pass through libsndfile.
    memory.bytes.reserve(bytesOf(sound.samples) + comment.size() + chunkSamples);
    Handle file = openLocked([&] { return sf_open_virtual(&callbacks, SFM_WRITE, &info, &memory); });
    bool written = file != nullptr;
    if (written) {
        sf_command(file.get(), SFC_SET_CLIPPING, nullptr, SF_TRUE);
        // The peak chunk holds the time of day, and equal sounds should be equal files.
        sf_command(file.get(), SFC_SET_ADD_PEAK_CHUNK, nullptr, SF_FALSE);
        if (!comment.empty()) {
            sf_set_string(file.get(), SF_STR_COMMENT, comment.c_str());
        }
    }
    for (Index first = 0; written && first < sound.length(); first += chunkSamples) {
        const Matrix interleaved = sound.samples.rows(first, std::min(first + chunkSamples, sound.length()) - 1).t();
        const auto frames = static_cast<sf_count_t>(interleaved.n_cols);
        written = sf_writef_float(file.get(), interleaved.memptr(), frames) == frames;
    }
    if (!written) {
        throw Error(join("This format cannot hold ", formatCount(info.channels, "channel"), " at ", sound.rateHz,
                         " Hz with these bits. Write a WAV."));
    }
    file.reset();
    return std::move(memory.bytes);
}

} // namespace tessera
