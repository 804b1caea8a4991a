#pragma once

#include "core/audio/Ring.h"
#include "core/recipe/Parameter.h"
#include "core/run/LiveProcessor.h"

namespace tessera {

/// The input gain and the share of wet sound, as a table for the flags and the form.
std::vector<Parameter> liveParameters();

/// All that lies between a sound card's input and its output: two rings, and between them the gain, the processor,
/// the mix of dry and wet, and a limiter. It knows no device. Three threads meet in it, each with its own functions.
class LiveChain {
public:
    static constexpr Index blockSamples = 256;
    /// What waits in the rings, to ride out a late block.
    static constexpr double cushionSeconds = 0.04;

    /// `settings` has a value for each of liveParameters.
    LiveChain(std::unique_ptr<LiveProcessor> processor, const Settings& settings);

    /// The audio callback. It takes only as much input as it has output for. So when the processing falls behind,
    /// input is dropped, and the delay never grows.
    void exchange(std::span<const float> input, std::span<float> stereo);

    /// The processing thread. False when no block was waiting. It does not allocate.
    bool processBlock(Context& context);

    // The controlling thread.

    void adjust(const Settings& settings);
    [[nodiscard]] const LiveProcessor& processor() const { return *processor_; }
    /// The processor's and the rings', without the sound card's.
    [[nodiscard]] double latencySeconds() const;
    [[nodiscard]] Index dropOuts() const { return dropOuts_; }
    /// The peaks of the input after its gain, and of the output, since the last call.
    std::pair<float, float> takePeaks() { return {inputPeak_.exchange(0), outputPeak_.exchange(0)}; }
    /// The output since the last call, as pairs of samples. It holds up to twenty seconds.
    std::vector<float> takeOutput();

private:
    std::unique_ptr<LiveProcessor> processor_;
    Index cushionSamples_;
    Ring in_;
    Ring out_;
    Ring tap_;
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
    /// Delays the dry sound by the processor's latency.
    Ring dry_;
    float gain_ = 1;
    float wet_ = 1;
    float offset_ = 0;
    float limiting_ = 1;
};

} // namespace tessera
