#include "core/storage/codecs/Decoding.h"

#include "core/base/Text.h"
#include "core/library/Bytes.h"
#include "core/platform/Processor.h"
#include "core/storage/codecs/Containers.h"
#include "core/storage/codecs/Ffmpeg.h"
#include "core/storage/codecs/Libav.h"
#include "core/storage/codecs/Mp3.h"
#include "core/storage/codecs/Sndfile.h"
#include "core/storage/files/OutputFile.h"

#include <set>

namespace tessera {
namespace {

using namespace std::string_view_literals;

constexpr int lowestRateHz = 100;
constexpr int highestRateHz = 768000;

/// MP3 and AAC: a tag, or a frame's eleven set bits after any padding.
bool isMpeg(std::string_view head) {
    head.remove_prefix(std::min(head.find_first_not_of('\0'), head.size()));
    return head.starts_with("ID3") ||
           (head.size() > 1 && head[0] == '\xff' && static_cast<unsigned char>(head[1]) >= 0xe0);
}

/// Loading FFmpeg takes a tenth of a second, too long to spend on a picture or a text in a folder.
bool mayBeMedia(std::string_view head, const std::filesystem::path& path) {
    for (const std::string_view start :
         {"RIFF"sv, "riff"sv, "RF64"sv, "FORM"sv, "caff"sv, "fLaC"sv, "OggS"sv, "FLV"sv, "wvpk"sv, "MAC "sv, "#!AMR"sv,
          "\x1a\x45\xdf\xa3"sv, "\x30\x26\xb2\x75"sv, "\x0b\x77"sv, "\0\0\1\xba"sv}) {
        if (head.starts_with(start)) {
            return true;
        }
    }
    const std::set<std::string> withoutSignature{".mp3", ".aac", ".ts", ".mts", ".m2ts"};
    return isMp4(head) || isTransportStream(head) || isMpeg(head) || withoutSignature.contains(suffixOf(path));
}

/// libsndfile stops early, with no word, on MP3 without a length and on chained Ogg, and finds nothing in a WAV whose
/// sizes are zero. FFmpeg misreads big-endian WAV. So each gets what it reads well, and the others try after it.
std::vector<DecoderKind> decodersFor(const InputFile& file) {
    const std::string head = file.read(0, 4096);
    std::vector<DecoderKind> kinds;
    if (isMpeg(head)) {
        kinds.push_back(DecoderKind::Mpg123);
    } else if (!(head.starts_with("OggS") && isChainedOgg(file))) {
        kinds.push_back(DecoderKind::Sndfile);
    }
    if (mayBeMedia(head, file.path())) {
        kinds.push_back(DecoderKind::Libav);
    }
    return kinds;
}

/// Empty when the decoder gives up. The sink hears nothing of a file with no samples.
std::optional<WholeReading> readToEnd(DecoderKind kind, std::unique_ptr<Decoder> opened, const BlockSink& sink,
                                      const Context& context) {
    BlockReader reader(std::move(opened));
    Decoder& decoder = reader.decoder();
    const InputFile& file = decoder.cursor().file();
    WholeReading reading{{kind, decoder.seeking(), decoder.rateHz(), decoder.channels()}};
    reading.facts.isExport = decoder.isExport();
    for (Matrix block; !(block = reader.read(samplesPerBlock, context)).empty();) {
        if (reading.facts.length == 0) {
            if (decoder.rateHz() < lowestRateHz || decoder.rateHz() > highestRateHz) {
                throw NotSound(file.path(), join("its rate of ", decoder.rateHz(), " Hz is outside ", lowestRateHz,
                                                 " to ", highestRateHz, " Hz"));
            }
            sink.start(decoder.rateHz(), decoder.channels());
        }
        reading.facts.length += block.n_rows;
        if (reading.facts.seeking != Decoder::Seeking::Direct) {
            reading.table.checksums.push_back(checksumOfBlock(block));
        }
        sink.take(block, static_cast<double>(decoder.cursor().offset()) / static_cast<double>(file.bytes()));
    }
    const Decoder::Ending ending = decoder.ending();
    // Ctrl+C reaches the ffmpeg program too, and its early end must not pass for a short file.
    context.throwIfCancelled();
    if (ending == Decoder::Ending::GaveUp) {
        return std::nullopt;
    }
    reading.facts.nonNumbers = reader.nonNumbers();
    reading.facts.damaged = ending != Decoder::Ending::Intact || isCutShort(file);
    reading.table.points = decoder.seekPoints();
    reading.repeatable = ending != Decoder::Ending::Interrupted;
    return reading;
}

} // namespace

NotSound::NotSound(std::filesystem::path file, std::string why)
    : FileError(std::move(file), std::move(why), "Give a recording, such as a WAV, FLAC or MP3 file.") {}

std::vector<std::string> SoundFacts::warnings(const std::filesystem::path& path) const {
    std::vector<std::string> sentences;
    if (damaged) {
        sentences.push_back(join(inQuotes(path.string()), " is cut off or damaged. Using the ",
                                 formatDuration(static_cast<double>(length) / rateHz), " that could be read."));
    }
    if (nonNumbers > 0) {
        sentences.push_back(join(inQuotes(path.string()), " has ",
                                 formatCount(static_cast<double>(nonNumbers), "sample"),
                                 " with no finite value, taken as zero."));
    }
    return sentences;
}

std::uint64_t checksumOfBlock(const Matrix& block) {
    return checksumOf(asBytes<float>({block.memptr(), block.n_elem}));
}

BlockReader::BlockReader(std::unique_ptr<Decoder> decoder, Index expectedSamples)
    : decoder_(std::move(decoder)),
      interleaved_(
          unfilledMatrix(decoder_->channels(),
                         std::min(expectedSamples, divideRoundingUp(2 * samplesPerBlock, decoder_->channels())))) {}

Range BlockReader::advance(Index count, const Context& context) {
    if (unread_.size() == 0 && !ended_) {
        context.throwIfCancelled();
        // Lossy formats fade into denormal numbers, and the samples must not depend on the thread that asks.
        const platform::FlushDenormals flush;
        unread_ = {0, decoder_->read({interleaved_.memptr(), interleaved_.n_elem})};
        decoder_->cursor().rethrowFailure();
        ended_ = unread_.size() == 0;
    }
    const Range taken{unread_.begin, unread_.begin + std::min(count, unread_.size())};
    unread_.begin = taken.end;
    position_ += taken.size();
    return taken;
}

Matrix BlockReader::read(Index count, const Context& context) {
    const Index channels = interleaved_.n_rows;
    Matrix samples = unfilledMatrix(count, channels);
    for (Index done = 0; done < count;) {
        const Range taken = advance(count - done, context);
        if (taken.size() == 0) {
            // Armadillo takes the address of a first cell even in a part that has none.
            return done > 0 ? Matrix(samples.head_rows(done)) : Matrix(0, samples.n_cols);
        }
        Index unusable = 0;
        for (Index channel = 0; channel < channels; ++channel) {
            const float* from = interleaved_.colptr(taken.begin) + channel;
            float* to = samples.colptr(channel) + done;
            for (Index n = 0; n < taken.size(); ++n) {
                // A sample 200 dB over full scale is no sound either, and its square would overflow.
                const bool usable = std::abs(from[n * channels]) < 1e10F;
                unusable += static_cast<Index>(!usable);
                to[n] = usable ? from[n * channels] : 0;
            }
        }
        nonNumbers_ += unusable;
        done += taken.size();
    }
    return samples;
}

void BlockReader::skipTo(Index sample, const Context& context) {
    while (position_ < sample && advance(sample - position_, context).size() > 0) {
    }
}

bool BlockReader::seek(Index sample, const SeekPoints& points, const Context& context) {
    const platform::FlushDenormals flush;
    const std::optional<Index> reached = sample == 0 ? 0 : decoder_->seek(sample, points);
    decoder_->cursor().rethrowFailure();
    if (!reached) {
        return false;
    }
    position_ = *reached;
    skipTo(sample, context);
    return position_ == sample;
}

std::unique_ptr<Decoder> openDecoder(DecoderKind kind, const InputFile& file) {
    const platform::FlushDenormals flush;
    if (kind == DecoderKind::Sndfile) {
        return openWithSndfile(file);
    }
    if (kind == DecoderKind::Mpg123) {
        return openWithMpg123(file);
    }
    return kind == DecoderKind::Libav && hasLibav() ? openWithLibav(file) : openWithFfmpeg(file);
}

const std::string& decodingVersion() {
    // Raise the first number with any change to the samples, the facts or the way that the cache stores them.
    static const std::string version = join("3 ", sndfileVersion(), " ", mpg123Version(), " ", libavVersion());
    return version;
}

std::optional<SoundFacts> readHeader(const InputFile& file) {
    for (const DecoderKind kind : decodersFor(file)) {
        const auto decoder = kind == DecoderKind::Libav ? openWithLibav(file) : openDecoder(kind, file);
        if (!decoder || decoder->rateHz() < lowestRateHz || decoder->rateHz() > highestRateHz) {
            continue;
        }
        if (const std::optional<Index> length = decoder->promisedLength()) {
            return SoundFacts{kind, decoder->seeking(), decoder->rateHz(), decoder->channels(), *length};
        }
    }
    return std::nullopt;
}

WholeReading decodeWhole(const InputFile& file, const BlockSink& sink, const Context& context) {
    std::vector<DecoderKind> kinds = decodersFor(file);
    std::string cause = file.bytes() == 0 ? "it is empty" : "it is not sound in a format that Tessera knows";
    bool repeatable = true;
    for (Index turn = 0; turn < kinds.size(); ++turn) {
        const DecoderKind kind = kinds[turn] == DecoderKind::Libav && !hasLibav() ? DecoderKind::Ffmpeg : kinds[turn];
        // The program may have failed for a cause of its own.
        repeatable = kind != DecoderKind::Ffmpeg;
        std::unique_ptr<Decoder> decoder = openDecoder(kind, file);
        if (!decoder) {
            continue;
        }
        std::optional<WholeReading> reading = readToEnd(kind, std::move(decoder), sink, context);
        if (reading && reading->facts.length > 0) {
            return std::move(*reading);
        }
        if (reading) {
            cause = "it holds no samples";
        } else if (kind == DecoderKind::Libav) {
            kinds.push_back(DecoderKind::Ffmpeg);
        }
    }
    context.throwIfCancelled();
    if (isCutShort(file)) {
        // An M4A mostly has its index at the end, and nothing can be decoded without it.
        cause = "it is cut off, and what is left cannot be decoded";
    }
    if (repeatable) {
        throw NotSound(file.path(), cause);
    }
    throw FileError(NotSound(file.path(), cause));
}

} // namespace tessera
