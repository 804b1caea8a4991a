#pragma once

#include "core/dsp/PromptOnsets.h"
#include "core/methods/mosaic/hits/Drummer.h"
#include "core/methods/mosaic/live/Picture.h"

namespace tessera::mosaic::hits {

/// Answers each stroke of a stream with whole hits, a fixed time later. Its search is too small to need shortening.
class LiveHits : public LiveProcessor {
public:
    /// Enough to find the stroke and hear its click.
    static constexpr double latencySeconds = 0.02;

    LiveHits(const Job& job, const std::vector<LoadedFile>& sources, const LiveSetup& setup, Context& context);

    [[nodiscard]] int rateHz() const override { return kit_->rateHz; }
    [[nodiscard]] Index latencySamples() const override { return static_cast<Index>(latencySeconds * rateHz()); }
    [[nodiscard]] Index warmUpSamples() const override;
    void process(std::span<const float> input, std::span<float> stereo) override;
    [[nodiscard]] View view(Context& context) const override;
    [[nodiscard]] std::map<SoundPlace, double> shares() const override { return picture_.shares(); }

private:
    /// A hit that sounds, or is about to.
    struct Ringing {
        Index hit = 0;
        /// The sample of the output at which it begins.
        Index start = 0;
        float gain = 0;
        /// What the input's level and the next hit of its kind leave of the gain. Both only fall.
        float damping = 1;
        float choking = 1;
        bool choked = false;

        [[nodiscard]] float heardGain() const { return gain * damping * choking; }
    };

    /// The kit of the processor that is playing, if that is the same.
    [[nodiscard]] static std::shared_ptr<const ReadyKit> kitFor(const Job& job, const std::vector<LoadedFile>& sources,
                                                                const LiveSetup& setup, Context& context);
    void takeHop();
    void strike(Index onset);
    [[nodiscard]] float levelOf(const Ringing& ringing) const;
    /// Adds a hit's next hop to the output. False once it has ended.
    bool ring(Ringing& ringing);
    void drawColumn();

    /// It stands for the sources, their edits and the pitch range that the kit was made from.
    std::shared_ptr<const Matching> matching_;
    std::shared_ptr<const ReadyKit> kit_;
    std::vector<bool> heardSources_;
    bool dampsTails_;

    /// How many samples have passed.
    Index position_ = 0;
    live::OffsetRemover offset_;
    PromptOnsets onsets_;
    ClickMeter clickMeter_;
    Drummer drummer_;
    /// An onset whose click has not been heard to its end yet.
    std::optional<Index> awaited_;
    /// The input's weighted power over the last 30 ms or so.
    float inputPower_ = 0;
    std::vector<Ringing> ringing_;
    /// One hop of each.
    std::vector<float> input_;
    Matrix output_;

    live::RunningSpectrum inputSpectrum_;
    live::Picture picture_;
    Index columns_ = 0;
    Panel kitPanel_;
};

} // namespace tessera::mosaic::hits
