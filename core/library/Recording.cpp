#include "core/library/Recording.h"

#include "core/base/Sound.h"
#include "core/platform/Processor.h"

#include <map>

namespace tessera {
namespace {

class RecordingInMemory : public Recording {
public:
    RecordingInMemory(SharedSound sound, std::uint64_t fingerprint)
        : sound_(std::move(sound)), fingerprint_(fingerprint) {}

    [[nodiscard]] int rateHz() const override { return sound_->rateHz; }
    [[nodiscard]] Index channels() const override { return sound_->channels(); }
    [[nodiscard]] Index length() const override { return sound_->length(); }
    [[nodiscard]] std::uint64_t fingerprint() const override { return fingerprint_; }

    [[nodiscard]] Matrix read(Range samples, const Context& /*context*/) const override {
        return samples.size() == 0 ? Matrix(0, channels())
                                   : Matrix(sound_->samples.rows(samples.begin, samples.end - 1));
    }

    [[nodiscard]] SharedAnalysisData analysisData(const Analysis& analysis, const Context& context) const override {
        if (const std::lock_guard lock(mutex_); known_.contains(analysis.key)) {
            return known_.at(analysis.key);
        }
        // The analysis data must not depend on the thread that asks.
        const platform::FlushDenormals flush;
        constexpr Index blockSamples = 1U << 16U;
        const std::unique_ptr<Analyser> analyser = analysis.start(rateHz(), channels());
        for (Index first = 0; first < length(); first += blockSamples) {
            context.throwIfCancelled();
            analyser->take(read({first, std::min(first + blockSamples, length())}, context));
        }
        const SharedAnalysisData found = share(analyser->finish());
        const std::lock_guard lock(mutex_);
        return known_.emplace(analysis.key, found).first->second;
    }

private:
    SharedSound sound_;
    std::uint64_t fingerprint_;
    mutable std::mutex mutex_;
    mutable std::map<std::string, SharedAnalysisData> known_;
};

} // namespace

SharedRecording recordingOf(SharedSound sound, std::uint64_t fingerprint) {
    return std::make_shared<const RecordingInMemory>(std::move(sound), fingerprint);
}

} // namespace tessera
