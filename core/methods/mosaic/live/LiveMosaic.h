#pragma once

#include "core/methods/mosaic/live/Picture.h"
#include "core/methods/mosaic/live/Prefetcher.h"
#include "core/methods/mosaic/live/Shaper.h"

namespace tessera::mosaic::live {

/// Once in each hop it listens, chooses among the rows in its page cache, and shapes their sound. That sound then
/// follows the input's level sample by sample. Live input and files differ only in who lets the prefetcher work.
class LiveMosaic : public LiveProcessor {
public:
    /// It comes with a first few pages, so it can answer at once.
    LiveMosaic(std::shared_ptr<const Job> job, const LiveSetup& setup, const Context& context);

    [[nodiscard]] int rateHz() const override { return timing_.rateHz; }
    [[nodiscard]] Index latencySamples() const override { return timing_.latencySamples(); }
    [[nodiscard]] Index warmUpSamples() const override;
    void process(std::span<const float> input, std::span<float> stereo) override;
    void setEffort(double share) override { effort_ = std::clamp(share, 0.0, 1.0); }
    [[nodiscard]] View view(Context& context) const override;
    [[nodiscard]] std::map<SoundPlace, double> shares() const override { return picture_.shares(); }
    [[nodiscard]] std::string warning() const override { return prefetcher_.warning(); }

    /// If it works once after each frame, the output is always the same, and that of a live run that keeps up.
    [[nodiscard]] Prefetcher& prefetcher() { return prefetcher_; }

    // The latest frame, for the processing thread.

    [[nodiscard]] CodedSpectrum heard() const { return inputSpectrum_.spectrum(); }
    [[nodiscard]] const Chooser& chooser() const { return chooser_; }
    [[nodiscard]] const Cue& cue() const { return shaper_.cue(); }

private:
    void takeFrame();
    void requestPages();
    void play();

    std::shared_ptr<const Job> job_;
    Timing timing_;
    std::vector<bool> heardSources_;
    double effort_ = 1;

    /// The next frame, and how many samples have passed.
    Index frame_ = 0;
    Index position_ = 0;
    OffsetRemover offset_;
    RunningSpectrum inputSpectrum_;
    LevelFollower level_;
    PageCache pageCache_;
    Chooser chooser_;
    Shaper shaper_;
    Mixer mixer_;
    std::vector<Voice> heardVoices_;
    Picture picture_;
    Prefetcher prefetcher_;
};

} // namespace tessera::mosaic::live
