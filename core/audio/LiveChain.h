#pragma once

#include "core/audio/Effort.h"
#include "core/audio/JitterBuffer.h"
#include "core/audio/Mailbox.h"
#include "core/recipe/Settings.h"
#include "core/run/LiveProcessor.h"

#include <deque>

namespace tessera {

/// All that lies between a sound card's input and its output: a jitter buffer, and within it the gain, the processor,
/// the mix of dry and wet, and a limiter. It knows no device, and is silent until it has a processor.
///
/// Several threads meet in it, each with its own functions. Only the controlling thread allocates or frees, and the
/// chain takes no lock.
class LiveChain {
public:
    static constexpr Index blockSamples = JitterBuffer::blockSamples;
    /// How long one processor takes to give way to the next.
    static constexpr double fadeSeconds = 0.03;
    /// The tap has the left and the right output, and then the input that caused them, before its gain.
    static constexpr Index tapChannels = 3;

    explicit LiveChain(const JitterBuffer::Format& format);

    [[nodiscard]] int rateHz() const { return rateHz_; }
    /// For the devices' callbacks.
    [[nodiscard]] JitterBuffer& jitterBuffer() { return jitterBuffer_; }

    // The processing thread.

    /// False when no block was waiting.
    bool processBlock();
    /// The processors search less when the blocks take too long.
    void noteBlockTime(double busySeconds);

    // The controlling thread.

    /// `settings` has a value for each of liveParameters.
    void adjust(const Settings& settings);
    /// The first processor sounds at once. A later one warms up unheard and then fades in, and of several that come
    /// meanwhile only the last is used. Throws std::invalid_argument unless it has the chain's rate.
    void swapProcessor(std::shared_ptr<LiveProcessor> processor);
    /// The latest, which may not be heard yet. Null before the first.
    [[nodiscard]] std::shared_ptr<const LiveProcessor> processor() const;
    /// Whether the latest processor has yet to take over.
    [[nodiscard]] bool isSwapping() const { return !held_.empty() && held_.back().number > oldestVoiceInUse_; }
    /// Hands over the processors that have faded out, since destroying one may wait for the disk.
    std::vector<std::shared_ptr<LiveProcessor>> takeFaded();

    /// From the microphone to the speaker, with the latest processor. 0 until it has been measured.
    [[nodiscard]] double delaySeconds() const;
    [[nodiscard]] Index dropOuts() const { return jitterBuffer_.dropOuts(); }
    [[nodiscard]] double effort() const { return effortShare_; }
    [[nodiscard]] Index processedSamples() const { return processedSamples_; }
    /// The peaks of the input after its gain, and of the output, since the last call.
    std::pair<float, float> takePeaks() { return {inputPeak_.exchange(0), outputPeak_.exchange(0)}; }

    // One recording thread.

    /// While it is on, each block goes to the tap, which holds twenty seconds.
    void setTapping(bool tapping) { tapping_ = tapping; }
    [[nodiscard]] SpscQueue<float>& tap() { return tap_; }
    /// How many samples have found the tap full since the last call.
    Index takeLostSamples() { return lostSamples_.exchange(0); }

private:
    using MonoBlock = std::array<float, blockSamples>;

    /// A processor, with the dry sound delayed by its latency.
    struct Voice {
        Voice(std::shared_ptr<LiveProcessor> made, Index serial);
        void process(const MonoBlock& input, const MonoBlock& amplified, double effort);

        std::shared_ptr<LiveProcessor> processor;
        Index number;
        SpscQueue<float> delay;
        MonoBlock dry{};
        std::array<float, 2 * blockSamples> wet{};
    };

    void takeOfferedVoice();
    void conditionInput();
    void mixOutput();
    /// The share of the rising voice in the next sample.
    float advanceFade();
    void feedTap();

    int rateHz_;
    /// The controlling thread's. Voices stay here, in place, until the processing thread has left them behind.
    std::deque<Voice> held_;

    // Shared.
    JitterBuffer jitterBuffer_;
    SpscQueue<float> tap_;
    Mailbox<Voice*> offered_;
    std::atomic<Index> oldestVoiceInUse_ = 0;
    std::atomic<float> wantedGain_ = 1;
    std::atomic<float> wantedWet_ = 1;
    std::atomic<float> inputPeak_ = 0;
    std::atomic<float> outputPeak_ = 0;
    std::atomic<double> effortShare_ = 1;
    std::atomic<Index> processedSamples_ = 0;
    std::atomic<bool> tapping_ = false;
    std::atomic<Index> lostSamples_ = 0;

    // The processing thread's.
    Effort effort_;
    MonoBlock input_{};
    MonoBlock gains_{};
    MonoBlock amplified_{};
    MonoBlock dry_{};
    std::array<float, 2 * blockSamples> stereo_{};
    Voice* sounding_ = nullptr;
    /// Null except during a swap.
    Voice* rising_ = nullptr;
    /// The fade runs from 0 to 1. It is negative while the rising voice warms up.
    double fade_ = 0;
    float gain_ = 1;
    float wet_ = 1;
    float offset_ = 0;
    float limiting_ = 1;
};

/// "Delay 58 ms, 0 drop-outs", and the effort while it is less than whole. For the controlling thread.
std::string describeTiming(const LiveChain& chain);

} // namespace tessera
