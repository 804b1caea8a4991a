#include "core/storage/codecs/Sndfile.h"

#include "core/base/Error.h"
#include "core/base/Sound.h"
#include "core/base/Text.h"
#include "core/platform/GrowingFile.h"
#include "core/storage/codecs/Containers.h"
#include "core/storage/codecs/SoundAppender.h"
#include "core/storage/files/OutputFile.h"

#include <array>
#include <sndfile.h>

namespace tessera {
namespace {

using Handle = std::unique_ptr<SNDFILE, decltype(&sf_close)>;

constexpr Index chunkSamples = 1U << 16U;

/// As the name of the software, to which libsndfile adds its own.
constexpr const char* exportMark = "Tessera export";

/// A failed open writes its reason into a global.
template <typename Open>
Handle openLocked(const Open& open) {
    static std::mutex globalsMutex;
    const std::lock_guard lock(globalsMutex);
    return {open(), sf_close};
}

/// Where the front left and right are among more than two channels. Most formats have them first.
std::pair<Index, Index> frontPairOf(SNDFILE* file, const SF_INFO& info) {
    const int encoding = info.format & SF_FORMAT_SUBMASK;
    if (info.channels < 3 || info.channels > 8) {
        return {0, 1};
    }
    if (encoding == SF_FORMAT_VORBIS || encoding == SF_FORMAT_OPUS) {
        return {0, info.channels == 4 ? 1 : 2};
    }
    if (encoding >= SF_FORMAT_ALAC_16 && encoding <= SF_FORMAT_ALAC_32) {
        return info.channels == 8 ? std::pair(3, 4) : std::pair(1, 2);
    }
    std::vector<int> map(static_cast<Index>(info.channels));
    sf_command(file, SFC_GET_CHANNEL_MAP_INFO, map.data(), info.channels * static_cast<int>(sizeof(int)));
    const auto placeOf = [&map](std::array<int, 2> names) {
        return static_cast<Index>(std::ranges::find_first_of(map, names) - map.begin());
    };
    const Index left = placeOf({SF_CHANNEL_MAP_LEFT, SF_CHANNEL_MAP_FRONT_LEFT});
    const Index right = placeOf({SF_CHANNEL_MAP_RIGHT, SF_CHANNEL_MAP_FRONT_RIGHT});
    return left < right && right < map.size() ? std::pair(left, right) : std::pair<Index, Index>(0, 1);
}

class SndfileDecoder : public Decoder {
public:
    using Decoder::Decoder;

    bool open() {
        static SF_VIRTUAL_IO callbacks{
            [](void* self) { return static_cast<sf_count_t>(at(self).bytes_.size()); },
            [](sf_count_t distance, int origin, void* self) { return at(self).seekByte(distance, origin); },
            [](void* into, sf_count_t count, void* self) { return at(self).readBytes(into, count); }, nullptr,
            [](void* self) { return at(self).seekByte(0, SEEK_CUR); }};
        bytes_ = oggInsideWav(cursor().file()).value_or(Range{0, cursor().file().bytes()});
        seekByte(0, SEEK_SET);
        handle_ = openLocked([&] { return sf_open_virtual(&callbacks, SFM_READ, &info_, this); });
        cursor().rethrowFailure();
        if (handle_) {
            frontPair_ = frontPairOf(handle_.get(), info_);
        }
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

    [[nodiscard]] bool isExport() const override {
        const char* software = sf_get_string(handle_.get(), SF_STR_SOFTWARE);
        return software != nullptr && std::string_view(software).starts_with(exportMark);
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
        // All other decoders begin with left and right, and the mix to stereo relies on it.
        for (Index first = 0; frontPair_.second > 1 && first < static_cast<Index>(count) * channels();
             first += channels()) {
            std::swap(interleaved[first], interleaved[first + frontPair_.first]);
            std::swap(interleaved[first + 1], interleaved[first + frontPair_.second]);
        }
        return static_cast<Index>(count);
    }

    Ending ending() override {
        const bool endsEarly = info_.frames != SF_COUNT_MAX && info_.frames > length_;
        return info_.seekable != 0 && endsEarly ? Ending::Damaged : Ending::Intact;
    }

    std::optional<Index> seek(Index sample, const SeekPoints& /*points*/) override {
        // Opus takes about a second to forget how it was started.
        const Index runUp = (info_.format & SF_FORMAT_SUBMASK) == SF_FORMAT_OPUS ? static_cast<Index>(rateHz()) : 0;
        const auto start = static_cast<sf_count_t>(sample - std::min(sample, runUp));
        return start == 0 || sf_seek(handle_.get(), start, SEEK_SET) == start ? std::optional<Index>(start)
                                                                              : std::nullopt;
    }

private:
    static SndfileDecoder& at(void* self) { return *static_cast<SndfileDecoder*>(self); }

    sf_count_t seekByte(sf_count_t distance, int origin) {
        const Index currentOrEnd = origin == SEEK_CUR ? cursor().offset() : bytes_.end;
        const Index offset = (origin == SEEK_SET ? bytes_.begin : currentOrEnd) + static_cast<Index>(distance);
        const std::int64_t reached =
            offset < bytes_.begin ? -1 : cursor().seek(static_cast<std::int64_t>(offset), SEEK_SET);
        return reached < 0 ? -1 : reached - static_cast<std::int64_t>(bytes_.begin);
    }

    sf_count_t readBytes(void* into, sf_count_t count) {
        const Index left = bytes_.end - std::min(bytes_.end, cursor().offset());
        return static_cast<sf_count_t>(
            cursor().read(into, std::min(left, static_cast<Index>(std::max<sf_count_t>(count, 0)))));
    }

    /// The part of the file that libsndfile gets to see.
    Range bytes_;
    std::pair<Index, Index> frontPair_{0, 1};
    SF_INFO info_{};
    Handle handle_{nullptr, sf_close};
    sf_count_t length_ = 0;
};

/// A file in memory, for libsndfile to write to.
struct MemoryFile {
    std::string bytes;
    sf_count_t offset = 0;

    /// Room for `mostBytes` and a header is reserved here, since an exception must not pass through libsndfile.
    Handle open(SF_INFO& info, Index mostBytes) {
        static SF_VIRTUAL_IO callbacks{length, seek, read, write, tell};
        bytes.reserve(mostBytes + chunkSamples);
        return openLocked([&] { return sf_open_virtual(&callbacks, SFM_WRITE, &info, this); });
    }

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

/// The time reference of EBU Tech 3285.
void stampWithPlace(SNDFILE* file, Index firstSample) {
    SF_BROADCAST_INFO stamp{};
    std::ranges::copy(std::string_view("Tessera"), stamp.originator);
    stamp.time_reference_low = static_cast<std::uint32_t>(firstSample);
    stamp.time_reference_high = static_cast<std::uint32_t>(firstSample >> 32U);
    sf_command(file, SFC_SET_BROADCAST_INFO, &stamp, sizeof(stamp));
}

/// `type` is one of libsndfile's major formats.
SF_INFO infoOf(int type, int rateHz, Index channels, Depth depth) {
    constexpr std::array subtypes{SF_FORMAT_PCM_16, SF_FORMAT_PCM_24, SF_FORMAT_FLOAT};
    return {.samplerate = rateHz,
            .channels = static_cast<int>(channels),
            .format = type | subtypes.at(static_cast<std::size_t>(depth))};
}

void prepareToWrite(SNDFILE* file, const SoundTags& tags) {
    sf_command(file, SFC_SET_CLIPPING, nullptr, SF_TRUE);
    // The peak chunk holds the time of day, and equal sounds should be equal files.
    sf_command(file, SFC_SET_ADD_PEAK_CHUNK, nullptr, SF_FALSE);
    if (tags.isExport) {
        sf_set_string(file, SF_STR_SOFTWARE, exportMark);
    }
    if (!tags.comment.empty()) {
        sf_set_string(file, SF_STR_COMMENT, tags.comment.c_str());
    }
    if (tags.firstSample) {
        stampWithPlace(file, *tags.firstSample);
    }
}

[[noreturn]] void refuseFormat(int rateHz, Index channels) {
    throw Error(join("This format cannot hold ", formatCount(static_cast<double>(channels), "channel"), " at ", rateHz,
                     " Hz with these bits. Write a WAV."));
}

/// A plain WAV counts its bytes in 32 bits.
constexpr double mostWavBytes = 4e9;

class SndfileAppender : public SoundAppender {
public:
    SndfileAppender(const std::filesystem::path& path, int rateHz, Index channels, Depth depth)
        : path_(path), container_(containerFor(path, depth, "The sound's file")), channels_(channels), depth_(depth),
          file_(path) {
        static SF_VIRTUAL_IO callbacks{
            [](void* self) { return static_cast<sf_count_t>(at(self).file_.bytes()); },
            [](sf_count_t distance, int origin, void* self) { return at(self).seekByte(distance, origin); }, nullptr,
            [](const void* from, sf_count_t count, void* self) { return at(self).writeBytes(from, count); },
            [](void* self) { return at(self).offset_; }};
        SF_INFO info = infoOf(container_ == Container::Wav ? SF_FORMAT_WAV : SF_FORMAT_FLAC, rateHz, channels, depth);
        handle_ = openLocked([&] { return sf_open_virtual(&callbacks, SFM_WRITE, &info, this); });
        requireWritten();
        if (!handle_) {
            refuseFormat(rateHz, channels);
        }
        prepareToWrite(handle_.get(), {.isExport = true});
    }

    void append(std::span<const float> interleaved) override {
        if (container_ == Container::Wav && static_cast<double>(file_.bytes()) > mostWavBytes) {
            throw Error(join(inQuotes(path_.string()), " is as long as a WAV can be. A FLAC can be longer."));
        }
        Matrix samples(interleaved.data(), channels_, interleaved.size() / channels_);
        roundToDepth(samples, depth_, std::exchange(cells_, cells_ + samples.n_elem));
        sf_writef_float(handle_.get(), samples.memptr(), static_cast<sf_count_t>(samples.n_cols));
        // A FLAC's header says that its length is unknown until it is finished.
        if (container_ == Container::Wav) {
            sf_command(handle_.get(), SFC_UPDATE_HEADER_NOW, nullptr, 0);
        }
        requireWritten();
    }

    void makeDurable() override {
        attempt([this] { file_.makeDurable(); });
        requireWritten();
    }

    void finish() override {
        handle_.reset();
        makeDurable();
    }

private:
    static SndfileAppender& at(void* self) { return *static_cast<SndfileAppender*>(self); }

    sf_count_t seekByte(sf_count_t distance, int origin) {
        const sf_count_t currentOrEnd = origin == SEEK_CUR ? offset_ : static_cast<sf_count_t>(file_.bytes());
        return offset_ = distance + (origin == SEEK_SET ? 0 : currentOrEnd);
    }

    sf_count_t writeBytes(const void* from, sf_count_t count) {
        const std::string_view bytes(static_cast<const char*>(from), static_cast<std::size_t>(count));
        const sf_count_t written = attempt([&] { file_.writeAt(static_cast<Index>(offset_), bytes); }) ? count : 0;
        offset_ += written;
        return written;
    }

    /// Keeps the failure for later, since an exception must not pass through libsndfile.
    bool attempt(const std::function<void()>& write) {
        try {
            write();
            return true;
        } catch (const std::system_error& failure) {
            failure_ = failure.code();
            return false;
        }
    }

    void requireWritten() const {
        if (failure_) {
            refuseToWrite(path_, failure_);
        }
    }

    std::filesystem::path path_;
    Container container_;
    Index channels_;
    Depth depth_;
    Index cells_ = 0;
    platform::GrowingFile file_;
    sf_count_t offset_ = 0;
    std::error_code failure_;
    Handle handle_{nullptr, sf_close};
};

} // namespace

std::unique_ptr<SoundAppender> startSoundFile(const std::filesystem::path& path, int rateHz, Index channels,
                                              Depth depth) {
    try {
        return std::make_unique<SndfileAppender>(path, rateHz, channels, depth);
    } catch (const std::system_error& failure) {
        refuseToWrite(path, failure.code());
    }
}

std::unique_ptr<Decoder> openWithSndfile(const InputFile& file) {
    auto decoder = std::make_unique<SndfileDecoder>(file);
    return decoder->open() ? std::move(decoder) : nullptr;
}

bool isExportedSound(const std::filesystem::path& path) {
    try {
        const InputFile file(path);
        const std::unique_ptr<Decoder> decoder = openWithSndfile(file);
        return decoder && decoder->isExport();
    } catch (const FileError&) {
        return false;
    }
}

std::string sndfileVersion() {
    return sf_version_string();
}

std::string encodeSound(const Sound& sound, Container container, Depth depth, const SoundTags& tags) {
    const int wav = static_cast<double>(bytesOf(sound.samples)) < mostWavBytes ? SF_FORMAT_WAV : SF_FORMAT_RF64;
    SF_INFO info = infoOf(container == Container::Wav ? wav : SF_FORMAT_FLAC, sound.rateHz, sound.channels(), depth);
    MemoryFile memory;
    Handle file = memory.open(info, bytesOf(sound.samples) + tags.comment.size());
    bool written = file != nullptr;
    if (written) {
        prepareToWrite(file.get(), tags);
    }
    for (Index first = 0; written && first < sound.length(); first += chunkSamples) {
        Matrix interleaved = sound.samples.rows(first, std::min(first + chunkSamples, sound.length()) - 1).t();
        roundToDepth(interleaved, depth, (tags.firstSample.value_or(0) + first) * sound.channels());
        const auto frames = static_cast<sf_count_t>(interleaved.n_cols);
        written = sf_writef_float(file.get(), interleaved.memptr(), frames) == frames;
    }
    if (!written) {
        refuseFormat(sound.rateHz, sound.channels());
    }
    file.reset();
    return std::move(memory.bytes);
}

std::string encodeMp3(const Sound& sound) {
    SF_INFO info{.samplerate = sound.rateHz,
                 .channels = static_cast<int>(sound.channels()),
                 .format = SF_FORMAT_MPEG | SF_FORMAT_MPEG_LAYER_III};
    MemoryFile memory;
    Handle file = memory.open(info, bytesOf(sound.samples));
    if (!file) {
        throw Error(
            join("The installed ", sndfileVersion(), " cannot write MP3. Install one that was built with LAME."));
    }
    // From 0, the best, to 1, the smallest.
    double compression = 0.5;
    sf_command(file.get(), SFC_SET_COMPRESSION_LEVEL, &compression, sizeof(compression));
    const Matrix interleaved = sound.samples.t();
    const auto frames = static_cast<sf_count_t>(sound.length());
    if (sf_writef_float(file.get(), interleaved.memptr(), frames) != frames) {
        throw Error(join("A sound could not be encoded as MP3: ", sf_strerror(file.get())));
    }
    file.reset();
    return std::move(memory.bytes);
}

} // namespace tessera
