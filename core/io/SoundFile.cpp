#include "core/io/SoundFile.h"

#include "core/base/Text.h"
#include "core/io/Ffmpeg.h"
#include "core/io/Mp3.h"
#include "core/io/OutputFile.h"

#include <set>

namespace tessera {
namespace {

using namespace std::string_view_literals;

constexpr int highestRateHz = 768000;

/// MP3 and AAC: a tag, or a frame's eleven set bits after any padding.
bool isMpeg(std::string_view head) {
    head.remove_prefix(std::min(head.find_first_not_of('\0'), head.size()));
    return head.starts_with("ID3") ||
           (head.size() > 1 && head[0] == '\xff' && static_cast<unsigned char>(head[1]) >= 0xe0);
}

/// Whether a second stream begins somewhere in an Ogg file.
bool isChainedOgg(const InputFile& file) {
    constexpr std::string_view firstPage = "OggS\0\2"sv;
    constexpr Index chunkBytes = 1U << 20U;
    for (Index offset = 1; offset < file.bytes(); offset += chunkBytes) {
        if (file.read(offset, chunkBytes + firstPage.size()).find(firstPage) != std::string::npos) {
            return true;
        }
    }
    return false;
}

/// Whether the last page of an Ogg file lacks the mark of a stream's end.
bool isCutOgg(const InputFile& file) {
    constexpr Index longestPageBytes = 65307;
    const std::string tail = file.read(file.bytes() - std::min(file.bytes(), longestPageBytes), longestPageBytes);
    const std::size_t page = tail.rfind("OggS\0"sv);
    return file.read(0, 4) == "OggS" && page != std::string::npos && (tail[page + 5] & 4) == 0;
}

/// Starting FFmpeg takes a tenth of a second, too long to spend on every picture and text in a folder.
bool mayBeMedia(std::string_view head, const std::filesystem::path& path) {
    for (const std::string_view start :
         {"RIFF"sv, "riff"sv, "RF64"sv, "FORM"sv, "caff"sv, "fLaC"sv, "OggS"sv, "FLV"sv, "wvpk"sv, "MAC "sv, "#!AMR"sv,
          "\x1a\x45\xdf\xa3"sv, "\x30\x26\xb2\x75"sv, "\x0b\x77"sv, "\0\0\1\xba"sv}) {
        if (head.starts_with(start)) {
            return true;
        }
    }
    const std::set<std::string_view> firstBoxes{"ftyp", "moov", "mdat", "wide", "free"};
    const std::set<std::string> withoutSignature{".mp3", ".aac", ".ts", ".mts", ".m2ts"};
    return (head.size() > 8 && firstBoxes.contains(head.substr(4, 4))) || isMpeg(head) ||
           withoutSignature.contains(suffixOf(path));
}

/// libsndfile stops early, with no word, on MP3 without a length and on chained Ogg, and finds nothing in a WAV whose
/// sizes are zero. FFmpeg misreads big-endian WAV. So each gets what it reads well.
std::optional<Decoded> decode(const InputFile& file, const Context& context) {
    const std::string head = file.read(0, 4096);
    std::optional<Decoded> decoded;
    if (isMpeg(head)) {
        decoded = decodeIntactMp3(file, context);
    } else if (!(head.starts_with("OggS") && isChainedOgg(file))) {
        decoded = decodeWithSndfile(file.handle(), file.path().string(), context);
    }
    if ((!decoded || decoded->sound.length() == 0) && mayBeMedia(head, file.path())) {
        if (std::optional<Decoded> second = decodeWithFfmpeg(file, context)) {
            return second;
        }
    }
    return decoded;
}

/// Returns how many there were. A sample 200 dB over full scale is no sound either, and its square would overflow.
Index silenceNonNumbers(Matrix& samples) {
    Index count = 0;
    for (float& sample : samples) {
        const bool usable = std::abs(sample) < 1e10F;
        count += usable ? 0 : 1;
        sample = usable ? sample : 0;
    }
    return count;
}

} // namespace

SoundFile readSound(const InputFile& file, const Context& context) {
    std::optional<Decoded> decoded = decode(file, context);
    const std::string advice = "Give a recording, such as a WAV, FLAC or MP3 file.";
    if (!decoded) {
        throw FileError(file.path(),
                        file.bytes() == 0 ? "it is empty" : "it is not sound in a format that Tessera knows", advice);
    }
    if (decoded->sound.length() == 0) {
        throw FileError(file.path(), "it holds no samples", advice);
    }
    if (decoded->sound.rateHz < 100 || decoded->sound.rateHz > highestRateHz) {
        throw FileError(file.path(),
                        join("its rate of ", decoded->sound.rateHz, " Hz is outside 100 to ", highestRateHz, " Hz"),
                        advice);
    }
    SoundFile result{std::move(decoded->sound)};
    const std::string name = inQuotes(file.path().string());
    if (decoded->damaged || isCutOgg(file)) {
        result.warnings.push_back(join(name, " is cut off or damaged. Using the ",
                                       formatDuration(result.sound.seconds()), " that could be read."));
    }
    if (const Index count = silenceNonNumbers(result.sound.samples); count > 0) {
        result.warnings.push_back(join(name, " has ", formatCount(static_cast<double>(count), "sample"),
                                       " with no finite value, taken as zero."));
    }
    return result;
}

} // namespace tessera
