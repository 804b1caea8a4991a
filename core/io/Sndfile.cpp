#include "core/io/Sndfile.h"

#include "core/base/Error.h"
#include "core/base/Sound.h"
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

class SndfileDecoder : public Decoder {
public:
    using Decoder::Decoder;

    bool open() {
        static SF_VIRTUAL_IO callbacks{
            [](void* source) { return static_cast<sf_count_t>(cursorAt(source).file().bytes()); },
            [](sf_count_t distance, int origin, void* source) { return cursorAt(source).seek(distance, origin); },
            [](void* into, sf_count_t count, void* source) {
                return static_cast<sf_count_t>(
                    cursorAt(source).read(into, static_cast<Index>(std::max<sf_count_t>(count, 0))));
            },
            nullptr, [](void* source) { return static_cast<sf_count_t>(cursorAt(source).offset()); }};
        handle_ = openLocked([&] { return sf_open_virtual(&callbacks, SFM_READ, &info_, &cursor()); });
        cursor().rethrowFailure();
        return handle_ != nullptr;
    }

    bool open(const platform::File& pipe) {
        // It closes the descriptor on failure whatever it is told, so it gets its own.
        handle_ = openLocked([&] { return sf_open_fd(pipe.descriptorToGiveAway(), SFM_READ, &info_, SF_TRUE); });
        return handle_ != nullptr;
    }

    [[nodiscard]] int rateHz() const override { return info_.samplerate; }
    [[nodiscard]] Index channels() const override { return static_cast<Index>(info_.channels); }

    [[nodiscard]] Seeking seeking() const override {
        constexpr std::array<int, 7> containers{SF_FORMAT_WAV,  SF_FORMAT_WAVEX, SF_FORMAT_RF64, SF_FORMAT_W64,
                                                SF_FORMAT_AIFF, SF_FORMAT_CAF,   SF_FORMAT_AU};
        constexpr std::array<int, 9> encodings{SF_FORMAT_PCM_S8, SF_FORMAT_PCM_U8, SF_FORMAT_PCM_16,
                                               SF_FORMAT_PCM_24, SF_FORMAT_PCM_32, SF_FORMAT_FLOAT,
                                               SF_FORMAT_DOUBLE, SF_FORMAT_ULAW,   SF_FORMAT_ALAW};
        const bool plain = std::ranges::count(containers, info_.format & SF_FORMAT_TYPEMASK) > 0 &&
                           std::ranges::count(encodings, info_.format & SF_FORMAT_SUBMASK) > 0;
        return plain ? Seeking::Direct : Seeking::Exact;
    }

    std::optional<Index> promisedLength() override {
        if (info_.frames <= 0 || info_.frames == SF_COUNT_MAX) {
            return std::nullopt;
        }
        // A length that could get a job refused is believed only if the file has a sample there.
        const auto length = static_cast<Index>(info_.frames);
        std::vector<float> last(channels());
        const bool credible = length * channels() < 16 * cursor().file().bytes() ||
                              (sf_seek(handle_.get(), info_.frames - 1, SEEK_SET) >= 0 && read(last) == 1);
        return credible ? std::optional(length) : std::nullopt;
    }

    Index read(std::span<float> interleaved) override {
        const auto room = static_cast<sf_count_t>(interleaved.size() / channels());
        const sf_count_t count = std::max<sf_count_t>(sf_readf_float(handle_.get(), interleaved.data(), room), 0);
        length_ += count;
        return static_cast<Index>(count);
    }

    Ending ending() override {
        const bool endsEarly = info_.frames != SF_COUNT_MAX && info_.frames > length_;
        return info_.seekable != 0 && (endsEarly || logTellsOfCut(handle_.get())) ? Ending::Damaged : Ending::Intact;
    }

    std::optional<Index> seek(Index sample, const SeekPoints& /*points*/) override {
        // Opus takes about a second to forget how it was started.
        const Index runUp = (info_.format & SF_FORMAT_SUBMASK) == SF_FORMAT_OPUS ? static_cast<Index>(rateHz()) : 0;
        const auto start = static_cast<sf_count_t>(sample - std::min(sample, runUp));
        return start == 0 || sf_seek(handle_.get(), start, SEEK_SET) == start ? std::optional<Index>(start)
                                                                              : std::nullopt;
    }

private:
    static FileCursor& cursorAt(void* source) { return *static_cast<FileCursor*>(source); }

    SF_INFO info_{};
    Handle handle_{nullptr, sf_close};
    sf_count_t length_ = 0;
};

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

/// When it clips, libsndfile cuts off the low bits of a WAV's samples, which is an offset of half a step.
void roundToDepth(Matrix& samples, Depth depth) {
    if (depth != Depth::Float) {
        const float steps = depth == Depth::Bits16 ? 0x1p15F : 0x1p23F;
        samples.transform([steps](float sample) { return std::rint(sample * steps) / steps; });
    }
}

} // namespace

std::unique_ptr<Decoder> openWithSndfile(const InputFile& file) {
    auto decoder = std::make_unique<SndfileDecoder>(file);
    return decoder->open() ? std::move(decoder) : nullptr;
}

std::unique_ptr<Decoder> openPipeWithSndfile(const platform::File& pipe, const InputFile& file) {
    auto decoder = std::make_unique<SndfileDecoder>(file);
    return decoder->open(pipe) ? std::move(decoder) : nullptr;
}

std::string sndfileVersion() {
    return sf_version_string();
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
        Matrix interleaved = sound.samples.rows(first, std::min(first + chunkSamples, sound.length()) - 1).t();
        roundToDepth(interleaved, depth);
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
