#include "core/storage/codecs/Libav.h"

#include "core/storage/codecs/Ffmpeg.h"
#include "core/storage/codecs/LibavFunctions.h"

#include <algorithm>

namespace tessera {
namespace {

/// A packet that decoding can begin at. Timestamps are rounded or missing in many containers, so they only help to
/// find the packet, and its place in the sound is the one that was counted on the way from the start.
struct Landmark {
    std::int64_t samplesBefore = 0;
    std::int64_t packetsBefore = 0;
    std::int64_t byteOffset = 0;
    std::int64_t timestamp = 0;

    static constexpr Index fields = 4;
    static constexpr std::int64_t spacingSamples = 16384;

    static Landmark at(const SeekPoints& points, Index number) {
        const Index first = number * fields;
        return {points[first], points[first + 1], points[first + 2], points[first + 3]};
    }
};

template <typename Stored>
void convertFrame(const AVFrame& frame, bool planar, double zero, double fullScale, std::vector<float>& into) {
    const auto channels = static_cast<Index>(frame.ch_layout.nb_channels);
    const auto length = static_cast<Index>(frame.nb_samples);
    into.resize(channels * length);
    for (Index channel = 0; channel < channels; ++channel) {
        const auto* from = reinterpret_cast<const Stored*>(frame.extended_data[planar ? channel : 0]);
        for (Index sample = 0; sample < length; ++sample) {
            const auto value = static_cast<double>(from[planar ? sample : sample * channels + channel]);
            into[sample * channels + channel] = static_cast<float>((value - zero) * (1 / fullScale));
        }
    }
}

/// Returns false for a format that it does not know.
bool interleave(const AVFrame& frame, std::vector<float>& into) {
    const int format = frame.format;
    if (format == AV_SAMPLE_FMT_FLT || format == AV_SAMPLE_FMT_FLTP) {
        convertFrame<float>(frame, format == AV_SAMPLE_FMT_FLTP, 0, 1, into);
    } else if (format == AV_SAMPLE_FMT_S16 || format == AV_SAMPLE_FMT_S16P) {
        convertFrame<std::int16_t>(frame, format == AV_SAMPLE_FMT_S16P, 0, 0x1p15, into);
    } else if (format == AV_SAMPLE_FMT_S32 || format == AV_SAMPLE_FMT_S32P) {
        convertFrame<std::int32_t>(frame, format == AV_SAMPLE_FMT_S32P, 0, 0x1p31, into);
    } else if (format == AV_SAMPLE_FMT_U8 || format == AV_SAMPLE_FMT_U8P) {
        convertFrame<std::uint8_t>(frame, format == AV_SAMPLE_FMT_U8P, 0x1p7, 0x1p7, into);
    } else if (format == AV_SAMPLE_FMT_DBL || format == AV_SAMPLE_FMT_DBLP) {
        convertFrame<double>(frame, format == AV_SAMPLE_FMT_DBLP, 0, 1, into);
    } else {
        return false;
    }
    return true;
}

int readForLibav(void* source, std::uint8_t* into, int count) {
    const Index got = static_cast<FileCursor*>(source)->read(into, static_cast<Index>(count));
    return got > 0 ? static_cast<int>(got) : AVERROR_EOF;
}

std::int64_t seekForLibav(void* source, std::int64_t distance, int origin) {
    FileCursor& cursor = *static_cast<FileCursor*>(source);
    return (origin & AVSEEK_SIZE) != 0 ? static_cast<std::int64_t>(cursor.file().bytes())
                                       : cursor.seek(distance, origin & ~AVSEEK_FORCE);
}

/// A lack of memory must not pass for a fault of the file.
int unlessOutOfMemory(int status) {
    if (status == AVERROR(ENOMEM)) {
        throw std::bad_alloc();
    }
    return status;
}

template <typename Object>
Object* allocated(Object* object) {
    if (object == nullptr) {
        throw std::bad_alloc();
    }
    return object;
}

class LibavDecoder : public Decoder {
public:
    LibavDecoder(const InputFile& file, const LibavFunctions& functions) : Decoder(file), av_(functions) {}

    ~LibavDecoder() override {
        av_.deleteFrame(&frame_);
        av_.deletePacket(&packet_);
        av_.deleteCodec(&codec_);
        av_.closeContainer(&container_);
        if (input_ != nullptr) {
            av_.release(input_->buffer);
            av_.deleteInput(&input_);
        }
    }

    bool open() {
        if (!openContainer() || !startCodec()) {
            return false;
        }
        packet_ = allocated(av_.newPacket());
        frame_ = allocated(av_.newFrame());
        // The first frame has the true rate and channels, which can be twice what the header says.
        if (!decodeFrame()) {
            rateHz_ = codec_->sample_rate;
            channels_ = codec_->ch_layout.nb_channels;
        }
        return rateHz_ > 0 && channels_ > 0;
    }

    [[nodiscard]] int rateHz() const override { return rateHz_; }
    [[nodiscard]] Index channels() const override { return static_cast<Index>(channels_); }

    [[nodiscard]] Seeking seeking() const override {
        const AVCodecID id = codec_->codec_id;
        const bool addsNoise = id == AV_CODEC_ID_AAC || id == AV_CODEC_ID_AC3 || id == AV_CODEC_ID_EAC3;
        return addsNoise || id == AV_CODEC_ID_OPUS ? Seeking::Close : Seeking::Exact;
    }

    std::optional<Index> promisedLength() override {
        const double seconds = static_cast<double>(container_->duration) / AV_TIME_BASE;
        // No lossy format spends less than this on a second. A length that is worked out from the bit rate of the first
        // frames can be many times too long.
        constexpr double leastBytesPerSecond = 100;
        const bool credible = seconds > 0 && container_->duration_estimation_method != AVFMT_DURATION_FROM_BITRATE &&
                              seconds * leastBytesPerSecond < static_cast<double>(cursor().file().bytes());
        return credible ? std::optional(static_cast<Index>(seconds * rateHz_) + 1) : std::nullopt;
    }

    Index read(std::span<float> interleaved) override {
        Index done = 0;
        while (done < interleaved.size() && (taken_ < decoded_.size() || decodeFrame())) {
            const Index count = std::min<Index>(interleaved.size() - done, decoded_.size() - taken_);
            std::copy_n(decoded_.data() + taken_, count, interleaved.data() + done);
            taken_ += count;
            done += count;
        }
        return done / channels();
    }

    Ending ending() override {
        if (gaveUp_) {
            return Ending::GaveUp;
        }
        return damaged_ || endsEarly() || LibavFunctions::complaints() != earlierComplaints_ ? Ending::Damaged
                                                                                             : Ending::Intact;
    }

    SeekPoints seekPoints() override { return landmarks_; }

    std::optional<Index> seek(Index sample, const SeekPoints& points) override {
        // Two landmarks of run-up fill the codec's overlaps and filters again.
        constexpr Index runUp = 2;
        Index goal = 0;
        while ((goal + 1) * Landmark::fields < points.size() &&
               static_cast<Index>(Landmark::at(points, goal + 1).samplesBefore) <= sample) {
            ++goal;
        }
        if (goal <= runUp) {
            return 0;
        }
        const Landmark start = Landmark::at(points, goal - runUp);
        const Landmark end = Landmark::at(points, goal);
        if (!findPacket(start) || !startCodec()) {
            return std::nullopt;
        }
        for (std::int64_t number = start.packetsBefore; number < end.packetsBefore; ++number) {
            if (number > start.packetsBefore && !nextPacket()) {
                return std::nullopt;
            }
            unlessOutOfMemory(av_.sendPacket(codec_, packet_));
            while (av_.receiveFrame(codec_, frame_) >= 0) {
            }
        }
        taken_ = decoded_.size();
        return end.samplesBefore;
    }

private:
    /// Whether much less has been decoded than the header declares. Ogg has no such header, and beside a picture the
    /// sound may be the shorter.
    [[nodiscard]] bool endsEarly() const {
        // Codecs pad and trim the ends by a few frames.
        constexpr double slackSeconds = 0.25;
        const bool declares = container_->duration_estimation_method == AVFMT_DURATION_FROM_STREAM &&
                              container_->nb_streams == 1 && std::string_view(container_->iformat->name) != "ogg";
        const double seconds = (static_cast<double>(container_->duration) -
                                static_cast<double>(std::max<std::int64_t>(container_->start_time, 0))) /
                               AV_TIME_BASE;
        return declares && static_cast<double>(samplesDecoded_) / rateHz_ < 0.98 * seconds - slackSeconds;
    }

    bool openContainer() {
        constexpr int bufferBytes = 1 << 15;
        input_ = allocated(av_.newInput(static_cast<std::uint8_t*>(allocated(av_.allocate(bufferBytes))), bufferBytes,
                                        0, &cursor(), readForLibav, nullptr, seekForLibav));
        container_ = allocated(av_.newContainer());
        container_->pb = input_;
        // It reads through the cursor alone, and may open nothing by itself.
        if (av_.setOption(container_, "format_whitelist", ffmpegContainers, 0) < 0 ||
            av_.setOption(container_, "protocol_whitelist", "none", 0) < 0) {
            throw std::bad_alloc();
        }
        if (av_.openContainer(&container_, "", nullptr, nullptr) < 0) {
            return false;
        }
        av_.findStreams(container_, nullptr);
        for (AVStream* stream : std::span(container_->streams, container_->nb_streams)) {
            if (stream_ == nullptr && stream->codecpar->codec_type == AVMEDIA_TYPE_AUDIO) {
                stream_ = stream;
            } else {
                stream->discard = AVDISCARD_ALL;
            }
        }
        return stream_ != nullptr;
    }

    bool startCodec() {
        const AVCodec* kind = av_.findCodec(stream_->codecpar->codec_id);
        if (kind == nullptr) {
            return false;
        }
        av_.deleteCodec(&codec_);
        codec_ = allocated(av_.newCodec(kind));
        unlessOutOfMemory(av_.configureCodec(codec_, stream_->codecpar));
        codec_->pkt_timebase = stream_->time_base;
        return unlessOutOfMemory(av_.openCodec(codec_, kind, nullptr)) >= 0;
    }

    bool nextPacket() {
        int status = 0;
        do {
            av_.clearPacket(packet_);
            status = av_.readPacket(container_, packet_);
        } while (status == AVERROR(EAGAIN) ||
                 (status >= 0 && (packet_->stream_index != stream_->index || packet_->size == 0)));
        damaged_ = damaged_ || (status < 0 && status != AVERROR_EOF);
        packetsRead_ += status >= 0 ? 1 : 0;
        return status >= 0;
    }

    /// Leaves the landmark's packet as the current one.
    bool findPacket(const Landmark& wanted) {
        const std::string_view name = container_->iformat->name;
        if (!name.starts_with("mov") && !name.starts_with("matroska")) {
            // These have no index to trust. Counting packets is still many times quicker than decoding them.
            while (packetsRead_ <= wanted.packetsBefore && nextPacket()) {
            }
            return packetsRead_ == wanted.packetsBefore + 1;
        }
        // A second early, since the container may count its time from another start.
        const std::int64_t second = stream_->time_base.den / std::max(stream_->time_base.num, 1);
        if (wanted.timestamp == AV_NOPTS_VALUE ||
            av_.seekPacket(container_, stream_->index, std::max<std::int64_t>(wanted.timestamp - second, 0),
                           AVSEEK_FLAG_BACKWARD) < 0) {
            return false;
        }
        while (nextPacket() && packet_->pos <= wanted.byteOffset) {
            if (packet_->pos == wanted.byteOffset && packet_->pts == wanted.timestamp) {
                return true;
            }
        }
        return false;
    }

    void feedCodec() {
        if (!nextPacket()) {
            drained_ = true;
            av_.sendPacket(codec_, nullptr);
            return;
        }
        if (landmarks_.empty() ||
            samplesDecoded_ >= landmarks_[landmarks_.size() - Landmark::fields] + Landmark::spacingSamples) {
            landmarks_.insert(landmarks_.end(), {samplesDecoded_, packetsRead_ - 1, packet_->pos, packet_->pts});
        }
        damaged_ = unlessOutOfMemory(av_.sendPacket(codec_, packet_)) < 0 || damaged_;
    }

    /// Passes over packets that cannot be decoded. Returns false at the end.
    bool decodeFrame() {
        // A codec that fails again and again on one packet would never come to an end.
        constexpr int mostFailuresInARow = 1000;
        int failures = 0;
        while (!gaveUp_) {
            const int status = unlessOutOfMemory(av_.receiveFrame(codec_, frame_));
            if (status >= 0) {
                return takeFrame();
            }
            if (status == AVERROR_EOF || (drained_ && status == AVERROR(EAGAIN))) {
                break;
            }
            if (status == AVERROR(EAGAIN)) {
                failures = 0;
                feedCodec();
            } else {
                damaged_ = true;
                gaveUp_ = ++failures > mostFailuresInARow;
            }
        }
        return false;
    }

    bool takeFrame() {
        if (rateHz_ == 0) {
            rateHz_ = frame_->sample_rate;
            channels_ = frame_->ch_layout.nb_channels;
        }
        gaveUp_ = frame_->sample_rate != rateHz_ || frame_->ch_layout.nb_channels != channels_ ||
                  !interleave(*frame_, decoded_);
        taken_ = gaveUp_ ? decoded_.size() : 0;
        samplesDecoded_ += frame_->nb_samples;
        return !gaveUp_;
    }

    const LibavFunctions& av_;
    int earlierComplaints_ = LibavFunctions::complaints();
    AVIOContext* input_ = nullptr;
    AVFormatContext* container_ = nullptr;
    AVStream* stream_ = nullptr;
    AVCodecContext* codec_ = nullptr;
    AVPacket* packet_ = nullptr;
    AVFrame* frame_ = nullptr;
    int rateHz_ = 0;
    int channels_ = 0;
    /// The latest frame, and how much of it has been read.
    std::vector<float> decoded_;
    Index taken_ = 0;
    std::int64_t packetsRead_ = 0;
    std::int64_t samplesDecoded_ = 0;
    SeekPoints landmarks_;
    bool drained_ = false;
    bool damaged_ = false;
    bool gaveUp_ = false;
};

} // namespace

bool hasLibav() {
    return LibavFunctions::loaded() != nullptr;
}

std::unique_ptr<Decoder> openWithLibav(const InputFile& file) {
    if (!hasLibav()) {
        return nullptr;
    }
    auto decoder = std::make_unique<LibavDecoder>(file, *LibavFunctions::loaded());
    const bool opened = decoder->open();
    decoder->cursor().rethrowFailure();
    return opened ? std::move(decoder) : nullptr;
}

std::string libavVersion() {
    return std::to_string(LIBAVCODEC_VERSION_INT);
}

} // namespace tessera
