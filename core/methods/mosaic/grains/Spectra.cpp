#include "core/methods/mosaic/grains/Spectra.h"

#include "core/base/Text.h"
#include "core/base/Units.h"
#include "core/kernels/Cells.h"

#include <cstring>
#include <deque>
#include <map>

namespace tessera::mosaic::grains {
namespace {

/// Raise it whenever the same samples would give other analysis data.
constexpr int spectraVersion = 3;

template <typename Value>
void appendBytes(AnalysisData& analysisData, const Value& value) {
    analysisData.resize(analysisData.size() + sizeof value);
    std::memcpy(&*(analysisData.end() - sizeof value), &value, sizeof value);
}

/// A positive float's top bits are nearly its logarithm, so a table on them codes a share of the power.
std::uint8_t codeOfShare(float powerShare) {
    constexpr unsigned droppedBits = 17;
    static const std::vector<std::uint8_t> table = [] {
        std::vector<std::uint8_t> codes(1U << (32 - droppedBits));
        for (std::uint32_t top = 0; top <= std::bit_cast<std::uint32_t>(2.0F) >> droppedBits; ++top) {
            const auto middle = std::bit_cast<float>((2 * top + 1) << (droppedBits - 1));
            codes[top] = static_cast<std::uint8_t>(
                std::clamp(std::round(255 + 10 * std::log10(middle) / CodedSpectrum::dbPerCode), 0.0, 255.0));
        }
        return codes;
    }();
    return table[std::bit_cast<std::uint32_t>(powerShare) >> droppedBits];
}

/// Returns the level.
float appendSpectrum(AnalysisData& analysisData, std::span<const float> powers) {
    std::vector<std::uint8_t> codes(powers.size());
    const CodedSpectrum spectrum = encode(powers, codes);
    Spectra::appendFrame(analysisData, spectrum);
    return spectrum.level;
}

CodedSpectrum spectrumAt(const std::uint8_t* bytes, Index bands) {
    CodedSpectrum spectrum{0, {bytes + sizeof(float), bands}};
    std::memcpy(&spectrum.level, bytes, sizeof(float));
    return spectrum;
}

class SpectraAnalyser : public Analyser {
public:
    SpectraAnalyser(const BandLayout& layout, std::shared_ptr<const BandMeter> meter, int rateHz)
        : meter_(std::move(meter)), hopSamples_(layout.hopSeconds * rateHz), buffers_(meter_->stft().windowSamples()),
          powers_(layout.bands()) {}

    void take(const Matrix& block) override {
        for (std::vector<float>* signal : {&mid_, &side_}) {
            signal->resize(signal->size() + block.n_rows);
        }
        const std::span<float> mid = std::span(mid_).last(block.n_rows);
        for (Index channel = 0; channel < block.n_cols; ++channel) {
            kernels::add(block.colptr(channel), mid);
        }
        kernels::scale(mid.data(), 1 / static_cast<float>(block.n_cols), mid);
        std::transform(block.begin_col(0), block.end_col(0), mid.begin(), side_.end() - std::ssize(mid), std::minus());
        for (const float sample : mid) {
            sum_ += sample;
            sounding_ += sample == 0 ? 0 : 1;
        }
        while (centreOf(summary_.frames) + halfWindow() <= dropped_ + mid_.size()) {
            analyseFrame();
        }
        const Index unneeded = std::min<Index>(startOf(summary_.frames) - dropped_, mid_.size());
        for (std::vector<float>* signal : {&mid_, &side_}) {
            signal->erase(signal->begin(), signal->begin() + static_cast<std::ptrdiff_t>(unneeded));
        }
        dropped_ += unneeded;
    }

    [[nodiscard]] AnalysisData finish() override {
        const Index length = dropped_ + mid_.size();
        while (summary_.frames < 2 + static_cast<Index>(static_cast<double>(length) / hopSamples_)) {
            analyseFrame();
        }
        closeSegmentsBefore(divideRoundingUp(summary_.frames, Spectra::framesPerSegment));
        summary_.offset = static_cast<float>(sum_ / static_cast<double>(std::max<Index>(sounding_, 1)));
        frames_.reserve(frames_.size() + segments_.size() + sizeof summary_);
        frames_.insert(frames_.end(), segments_.begin(), segments_.end());
        appendBytes(frames_, summary_);
        frames_.shrink_to_fit();
        return std::move(frames_);
    }

private:
    [[nodiscard]] Index halfWindow() const { return meter_->stft().windowSamples() / 2; }
    [[nodiscard]] Index centreOf(Index frame) const {
        return static_cast<Index>(std::llround(static_cast<double>(frame) * hopSamples_));
    }
    [[nodiscard]] Index startOf(Index frame) const { return std::max(centreOf(frame), halfWindow()) - halfWindow(); }

    /// The mean of the channels, unless they mostly cancel in it.
    [[nodiscard]] std::span<const float> samplesUnder(Range kept) const {
        const auto mid = std::span(mid_).subspan(kept.begin, kept.size());
        const auto side = std::span(side_).subspan(kept.begin, kept.size());
        constexpr Index stride = 61;
        float preference = 0;
        for (Index n = 0; n < mid.size(); n += stride) {
            // Measured from the first sample, an offset in one channel does not pass for sound.
            const float ofMid = mid[n] - mid[0];
            const float ofSide = side[n] - side[0];
            preference += 4 * ofMid * ofMid - ofSide * ofSide;
        }
        return preference >= 0 ? mid : side;
    }

    void analyseFrame() {
        const Index frame = summary_.frames++;
        const Index end = std::min<Index>(centreOf(frame) + halfWindow() - dropped_, mid_.size());
        const std::span<const float> samples = samplesUnder({std::min(startOf(frame) - dropped_, end), end});
        const float mean = kernels::sum(samples) / static_cast<float>(std::max<Index>(samples.size(), 1));
        const std::span<float> windowed = buffers_.samples();
        std::ranges::fill(windowed, 0.0F);
        std::ranges::transform(samples, &windowed[startOf(frame) + halfWindow() - centreOf(frame)],
                               [mean](float sample) { return sample - mean; });
        kernels::multiply(windowed.data(), meter_->stft().window().memptr(), windowed);
        meter_->stft().fft().forward(buffers_);
        std::ranges::fill(powers_, 0.0F);
        meter_->addPowers(buffers_, powers_);
        summary_.loudestLevel = std::max(summary_.loudestLevel, appendSpectrum(frames_, powers_));
        addToSegments(frame);
    }

    /// Segment k is the mean power of frames 4k - 2 to 4k + 5, so each frame is in two.
    void addToSegments(Index frame) {
        const Index later = (frame + 2) / Spectra::framesPerSegment;
        closeSegmentsBefore(std::max<Index>(later, 1) - 1);
        open_.resize(later + 1 - closed_, std::vector<float>(bandSemitones));
        for (std::vector<float>& segment : open_) {
            addToSemitones(powers_, 1.0F / (2 * Spectra::framesPerSegment), segment);
        }
    }

    void closeSegmentsBefore(Index segment) {
        for (; closed_ < segment; ++closed_) {
            appendSpectrum(segments_, open_.front());
            open_.pop_front();
        }
    }

    std::shared_ptr<const BandMeter> meter_;
    double hopSamples_;
    Fft::Buffers buffers_;
    std::vector<float> powers_;

    /// The samples that frames still need, after `dropped_` that they do not: the mean of the channels, and what the
    /// first channel has besides.
    std::vector<float> mid_;
    std::vector<float> side_;
    Index dropped_ = 0;
    double sum_ = 0;
    /// Digital silence has no offset, so it must not count towards the mean.
    Index sounding_ = 0;

    /// The segments that are still being summed, after `closed_` that are done.
    std::deque<std::vector<float>> open_;
    Index closed_ = 0;
    AnalysisData frames_;
    AnalysisData segments_;
    Spectra::Summary summary_;
};

/// A library has thousands of files and a handful of rates.
class MetersByRate {
public:
    std::shared_ptr<const BandMeter> get(const BandLayout& layout, int rateHz) {
        const std::lock_guard lock(mutex_);
        std::shared_ptr<const BandMeter>& meter = meters_[rateHz];
        if (!meter) {
            meter = std::make_shared<const BandMeter>(layout, rateHz);
        }
        return meter;
    }

private:
    std::mutex mutex_;
    std::map<int, std::shared_ptr<const BandMeter>> meters_;
};

} // namespace

CodeTable codeTable(double power) {
    CodeTable table{};
    for (int code = 1; code < std::ssize(table); ++code) {
        table.at(code) = static_cast<float>(decibelsToRatio(power * (code - 255) * CodedSpectrum::dbPerCode));
    }
    return table;
}

CodedSpectrum encode(std::span<const float> powers, std::span<std::uint8_t> codes) {
    const float total = kernels::sum(powers);
    std::ranges::transform(powers, codes.begin(), [toShare = total > 1e-30F ? 1 / total : 0](float power) {
        return codeOfShare(power * toShare);
    });
    return {std::sqrt(total), codes};
}

void addToSemitones(std::span<const float> powers, float weight, std::span<float> semitones) {
    const Index perSemitone = powers.size() / bandSemitones;
    for (Index band = 0, semitone = 0, filled = perSemitone / 2; band < powers.size() && semitone < bandSemitones;
         ++band) {
        semitones[semitone] += weight * powers[band];
        if (++filled == perSemitone) {
            filled = 0;
            ++semitone;
        }
    }
}

void Spectra::appendFrame(AnalysisData& frames, const CodedSpectrum& frame) {
    appendBytes(frames, frame.level);
    frames.insert(frames.end(), frame.codes.begin(), frame.codes.end());
}

Spectra Spectra::ofFrames(AnalysisData frames, const BandLayout& layout) {
    appendBytes(frames, Summary{.frames = frames.size() / (sizeof(float) + layout.bands())});
    return {share(std::move(frames)), layout};
}

Spectra::Spectra(SharedAnalysisData analysisData, const BandLayout& layout)
    : analysisData_(std::move(analysisData)), bands_(layout.bands()) {
    std::memcpy(static_cast<void*>(&summary_), &*(analysisData_->end() - sizeof summary_), sizeof summary_);
}

Analysis Spectra::analysisOf(const BandLayout& layout) {
    return {join("spectra ", spectraVersion, " ", layout.windowSeconds, " ", layout.hopSeconds, " ",
                 layout.bandsPerSemitone, " ", layout.leastReachHz),
            [layout, meters = std::make_shared<MetersByRate>()](int rateHz, Index /*channels*/) {
                return std::make_unique<SpectraAnalyser>(layout, meters->get(layout, rateHz), rateHz);
            }};
}

CodedSpectrum Spectra::frame(Index number) const {
    return spectrumAt(&(*analysisData_)[number * (sizeof(float) + bands_)], bands_);
}

CodedSpectrum Spectra::segment(Index number) const {
    return spectrumAt(&(*analysisData_)[frames() * (sizeof(float) + bands_) + number * (sizeof(float) + bandSemitones)],
                      bandSemitones);
}

} // namespace tessera::mosaic::grains
