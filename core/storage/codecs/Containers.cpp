#include "core/storage/codecs/Containers.h"

#include "core/base/Text.h"

#include <algorithm>
#include <array>

namespace tessera {
namespace {

using namespace std::string_view_literals;

enum class ByteOrder { Little, Big };

/// More chunks than this before the sound are not a file that anybody made.
constexpr int mostChunks = 10000;

Index numberAt(const InputFile& file, Index offset, Index bytes, ByteOrder order) {
    std::string digits = file.read(offset, bytes);
    if (order == ByteOrder::Little) {
        std::ranges::reverse(digits);
    }
    Index value = 0;
    for (const char digit : digits) {
        value = 256 * value + static_cast<unsigned char>(digit);
    }
    return value;
}

/// A program that writes to a pipe cannot go back, and declares about the most that the field holds, signed or not.
bool standsForUnknown(Index size) {
    return (size >= 0x7f000000 && size <= 0x80000100) || (size >= 0xffff0000 && size <= 0xffffffff) ||
           size >= Index{1} << 62U;
}

/// A container that is a row of chunks, each with a name and a size.
struct ChunkFormat {
    std::string_view signature;
    std::string_view soundChunk;
    ByteOrder order;
    Index firstChunk = 12;
    Index nameBytes = 4;
    Index sizeBytes = 4;
    Index alignment = 2;
    bool sizeCountsHead = false;
};

constexpr std::array<ChunkFormat, 8> chunkFormats{{{"RIFF", "data", ByteOrder::Little},
                                                   {"RIFX", "data", ByteOrder::Big},
                                                   {"RF64", "data", ByteOrder::Little},
                                                   {"BW64", "data", ByteOrder::Little},
                                                   {"FORM", "SSND", ByteOrder::Big},
                                                   {"FORM", "BODY", ByteOrder::Big},
                                                   {"caff", "data", ByteOrder::Big, 8, 4, 8, 1},
                                                   {"riff", "data", ByteOrder::Little, 40, 16, 8, 8, true}}};

std::optional<Range> soundChunkOf(const InputFile& file, const ChunkFormat& format) {
    const Index headBytes = format.nameBytes + format.sizeBytes;
    std::optional<Index> largeSize;
    Index offset = format.firstChunk;
    for (int count = 0; count < mostChunks && offset + headBytes <= file.bytes(); ++count) {
        const std::string name = file.read(offset, 4);
        const bool isSound = name == format.soundChunk;
        Index size = numberAt(file, offset + format.nameBytes, format.sizeBytes, format.order);
        size = isSound ? largeSize.value_or(size) : size;
        if (standsForUnknown(size)) {
            break;
        }
        size -= format.sizeCountsHead ? std::min(size, headBytes) : 0;
        offset += headBytes;
        if (isSound) {
            return Range{offset, offset + size};
        }
        if (name == "ds64") {
            largeSize = numberAt(file, offset + 8, 8, format.order);
        }
        offset += divideRoundingUp(size, format.alignment) * format.alignment;
    }
    return std::nullopt;
}

/// Whether the last page lacks some of its bytes, or the mark of a stream's end.
bool isCutOgg(const InputFile& file) {
    constexpr Index longestPageBytes = 65307;
    constexpr Index pageHeadBytes = 27;
    const std::string tail = file.read(file.bytes() - std::min(file.bytes(), longestPageBytes), longestPageBytes);
    const std::size_t start = tail.rfind("OggS\0"sv);
    if (start == std::string::npos) {
        return false;
    }
    const std::string_view page = std::string_view(tail).substr(start);
    if (page.size() < pageHeadBytes || (page[5] & 4) == 0) {
        return true;
    }
    const Index segments = static_cast<unsigned char>(page[pageHeadBytes - 1]);
    Index bytes = pageHeadBytes + segments;
    for (const char length : page.substr(pageHeadBytes, segments)) {
        bytes += static_cast<unsigned char>(length);
    }
    return bytes > page.size();
}

bool isCutMp4(const InputFile& file) {
    Index offset = 0;
    for (int count = 0; count < mostChunks && offset + 8 <= file.bytes(); ++count) {
        Index size = numberAt(file, offset, 4, ByteOrder::Big);
        size = size == 1 ? numberAt(file, offset + 8, 8, ByteOrder::Big) : size;
        // A size of 0 reaches to the end, wherever that is.
        if (size < 8) {
            break;
        }
        if (size > file.bytes() - offset) {
            const std::string name = file.read(offset + 4, 4);
            return name == "mdat" || name == "moov" || name == "moof";
        }
        offset += size;
    }
    return false;
}

/// NIST SPHERE, the format of speech corpora, has lines such as "sample_count -i 48000".
bool isCutSphere(const InputFile& file) {
    constexpr Index headBytes = 1024;
    const std::string head = file.read(0, headBytes);
    double bytes = head.find("shorten") == std::string::npos ? 1 : 0;
    for (const std::string_view field : {"sample_count -i "sv, "channel_count -i "sv, "sample_n_bytes -i "sv}) {
        const std::size_t found = head.find(field);
        const std::string rest = found == std::string::npos ? "" : head.substr(found + field.size());
        bytes *= parseNumber(rest.substr(0, rest.find('\n'))).value_or(0);
    }
    return headBytes + bytes > static_cast<double>(file.bytes());
}

} // namespace

bool isCutShort(const InputFile& file) {
    const std::string head = file.read(0, 12);
    for (const ChunkFormat& format : chunkFormats) {
        if (const auto sound = head.starts_with(format.signature) ? soundChunkOf(file, format) : std::nullopt) {
            return sound->end > file.bytes();
        }
    }
    if (head.starts_with(".snd") || head.starts_with("dns.")) {
        const ByteOrder order = head.starts_with(".snd") ? ByteOrder::Big : ByteOrder::Little;
        const Index size = numberAt(file, 8, 4, order);
        return !standsForUnknown(size) && numberAt(file, 4, 4, order) + size > file.bytes();
    }
    if (head.starts_with("RIFF") && head.ends_with("AVI ")) {
        const Index size = numberAt(file, 4, 4, ByteOrder::Little);
        return !standsForUnknown(size) && size > file.bytes();
    }
    return (head.starts_with("OggS") && isCutOgg(file)) || (isMp4(head) && isCutMp4(file)) ||
           (head.starts_with("NIST_1A") && isCutSphere(file));
}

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

std::optional<Range> oggInsideWav(const InputFile& file) {
    const ChunkFormat& wav = chunkFormats.front();
    if (file.read(0, 4) != wav.signature) {
        return std::nullopt;
    }
    const auto sound = soundChunkOf(file, wav);
    if (!sound || file.read(sound->begin, 6) != "OggS\0\2"sv) {
        return std::nullopt;
    }
    return Range{sound->begin, std::min(sound->end, file.bytes())};
}

bool isTransportStream(std::string_view head) {
    constexpr Index packetsToSee = 5;
    // Camcorders put four bytes before each packet, and a recording may begin in the middle of one.
    for (const Index packetBytes : {188, 192, 204}) {
        for (Index first = 0; first < packetBytes && first + packetsToSee * packetBytes <= head.size(); ++first) {
            Index marks = 0;
            while (marks < packetsToSee && head[first + marks * packetBytes] == 'G') {
                ++marks;
            }
            if (marks == packetsToSee) {
                return true;
            }
        }
    }
    return false;
}

bool isMp4(std::string_view head) {
    constexpr std::array firstBoxes{"ftyp"sv, "moov"sv, "mdat"sv, "wide"sv, "free"sv};
    return head.size() > 8 && std::ranges::count(firstBoxes, head.substr(4, 4)) > 0;
}

} // namespace tessera
