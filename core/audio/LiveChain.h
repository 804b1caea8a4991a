#pragma once

#include "core/audio/Mailbox.h"
#include "core/audio/Ring.h"
#include "core/recipe/Parameter.h"
#include "core/run/LiveProcessor.h"

#include <deque>

namespace tessera {

/// The input gain and the share of wet sound, as a table for the flags and the form.
std::vector<Parameter> liveParameters();

/// All that lies between a sound card's input and its output: two rings, and between them the gain, the processor,
/// the mix of dry and wet, and a limiter. It knows no device. Three threads meet in it, each with its own functions.
/// Only the controlling thread allocates or frees, and the chain itself takes no lock.
class LiveChain {
public:
    static constexpr Index blockSamples = 256;
    /// What waits in the rings, to ride out a late block.
    static constexpr double cushionSeconds = 0.04;
    /// How long one processor takes to give way to the next.
    static constexpr double fadeSeconds = 0.03;

    /// `settings` has a value for each of liveParameters.
    LiveChain(std::shared_ptr<LiveProcessor> processor, const Settings& settings);

    [[nodiscard]] int rateHz() const { return rateHz_; }

    /// The audio callback. It takes only as much input as it has output for. So when the processing falls behind,
    /// input is dropped, and the delay never grows.
    void exchange(std::span<const float> input, std::span<float> stereo);

    /// The processing thread. False when no block was waiting.
    bool processBlock(Context& context);

    // The controlling thread.

    void adjust(const Settings& settings);
    /// The new processor hears the input unheard for as long as its latency, and then fades in. Of several that come
    /// during one fade, only the last is used. Throws std::invalid_argument unless it has the chain's rate.
    void swapProcessor(std::shared_ptr<LiveProcessor> processor);
    /// The latest, which may not be heard yet.
    [[nodiscard]] std::shared_ptr<const LiveProcessor> processor() const { return held_.back().processor; }
    /// The latest processor's and the rings', without the sound card's.
    [[nodiscard]] double latencySeconds() const;
    [[nodiscard]] Index dropOuts() const { return dropOuts_; }
    /// The peaks of the input after its gain, and of the output, since the last call.
    std::pair<float, float> takePeaks() { return {inputPeak_.exchange(0), outputPeak_.exchange(0)}; }
    /// The output since the last call, as pairs of samples. It holds up to twenty seconds.
    /// This is also when processors that have faded out are freed.
    std::vector<float> takeOutput();

private:
    /// A processor, with the dry sound delayed by its latency.
    struct Voice {
        Voice(std::shared_ptr<LiveProcessor> made, Index serial);
        void process(std::span<const float> input, Context& context);
        /// `sample` counts through the block's pairs.
        [[nodiscard]] float mixed(Index sample, float wetShare) const;

        std::shared_ptr<LiveProcessor> processor;
        Index number;
        Ring delay;
        std::array<float, blockSamples> dry{};
        std::array<float, 2 * blockSamples> wet{};
    };

    void conditionInput();
    void mixOutput();
    /// The share of the rising voice in the next sample.
    float advanceFade();
    void freeFadedVoices();

    int rateHz_;
    Index cushionSamples_;
    /// The controlling thread's. Voices stay here, in place, until the processing thread has left them behind.
    std::deque<Voice> held_;

    // Shared.
    Ring in_;
    Ring out_;
    Ring tap_;
    Mailbox<Voice*> offered_;
    std::atomic<Index> oldestVoiceInUse_ = 0;
    std::atomic<float> wantedGain_ = 1;
    std::atomic<float> wantedWet_ = 1;
    std::atomic<float> inputPeak_ = 0;
    std::atomic<float> outputPeak_ = 0;
    std::atomic<Index> dropOuts_ = 0;

    /// The callback's.
    bool starved_ = false;

    // The processing thread's.
    std::array<float, blockSamples> input_{};
    std::array<float, 2 * blockSamples> stereo_{};
    Voice* sounding_;
    /// Null except during a swap.
    Voice* rising_ = nullptr;
    /// The fade runs from 0 to 1. It is negative while the rising voice fills its latency.
    double fade_ = 0;
    float gain_ = 1;
    float wet_ = 1;
    float offset_ = 0;
    float limiting_ = 1;
};

} // namespace tessera
