#pragma once

#include "core/recipe/Recipe.h"
#include "core/view/Panel.h"

#include <functional>
#include <span>

namespace tessera {

/// A method at work on a stream: a block in and a block out. Its settings, sources and mutes are fixed. To change them,
/// make another, let it hear the input for its warm-up, and fade from the one to the other.
///
/// One thread processes. What that thread calls takes no lock, makes no call to the system, and neither allocates nor
/// frees. Any other thread may call the const functions meanwhile, and never holds it up. Making and destroying a
/// processor may wait for the disk, so neither belongs on the processing thread.
class LiveProcessor {
public:
    virtual ~LiveProcessor() = default;

    [[nodiscard]] virtual int rateHz() const = 0;
    /// From a sound's start in the input to its start in the output.
    [[nodiscard]] virtual Index latencySamples() const = 0;
    /// How much input a new processor must hear before its output is worth fading in.
    [[nodiscard]] virtual Index warmUpSamples() const { return latencySamples(); }

    /// For the processing thread. Gives a pair of samples for each of `input`, in blocks of any size.
    virtual void process(std::span<const float> input, std::span<float> stereo) = 0;
    /// For the processing thread, between blocks. The share of its search that it makes, from the least that still
    /// plays (0) to all (1, as at the start). The latency stays the same.
    virtual void setEffort(double /*share*/) {}

    /// The last few seconds.
    [[nodiscard]] virtual View view(Context& context) const = 0;
    /// How much of the last moment's output each sound gives. Those that give nothing are left out.
    [[nodiscard]] virtual std::map<SoundPlace, double> shares() const { return {}; }
    /// A sentence on why it plays without one of its sounds, such as a file that has gone. Empty when all is well.
    [[nodiscard]] virtual std::string warning() const { return {}; }
};

/// What a live processor needs to know besides its run.
struct LiveSetup {
    /// The sound card's. Without it the processor has the rate of its run.
    std::optional<int> rateHz;
    /// Optional. It is only asked while the processor is made.
    std::function<bool(const PartId&)> mutes;
    /// The processor that the new one will replace, if there is one. The new one carries its picture on.
    std::shared_ptr<const LiveProcessor> playing;
};

} // namespace tessera
