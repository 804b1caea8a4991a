#pragma once

#include "core/audio/Device.h"
#include "core/audio/LiveChain.h"
#include "core/base/Memory.h"
#include "core/base/Shared.h"

#include <thread>

namespace tessera {

/// A live chain on a sound card, with its processing thread.
class LiveStream {
public:
    /// Empty names are the default devices. Throws an Error that says why it cannot start.
    LiveStream(std::unique_ptr<LiveProcessor> processor, const Settings& settings, const std::string& input,
               const std::string& output, Index threads);

    [[nodiscard]] LiveChain& chain() { return chain_; }
    /// False once a device has gone away.
    [[nodiscard]] bool isRunning() const { return device_.isRunning(); }
    /// From the microphone to the speaker.
    [[nodiscard]] double latencySeconds() const { return chain_.latencySeconds() + device_.latencySeconds(); }
    [[nodiscard]] Index dropOuts() const { return chain_.dropOuts() + device_.dropOuts(); }

private:
    LiveChain chain_;
    std::jthread processing_;
    AudioStream device_;
};

/// A stream's output, gathered piece by piece.
class LiveRecording {
public:
    explicit LiveRecording(int rateHz) : rateHz_(rateHz) {}

    void append(std::vector<float> pairs);
    [[nodiscard]] int rateHz() const { return rateHz_; }
    [[nodiscard]] double seconds() const { return static_cast<double>(length_) / rateHz_; }
    /// Whether the memory would hardly hold more, and the copies that writing it takes.
    [[nodiscard]] bool isFull() const;
    [[nodiscard]] Sound sound() const;

private:
    int rateHz_;
    Index length_ = 0;
    double mostBytes_ = availableBytes() / 4;
    std::vector<std::vector<float>> pieces_;
};

} // namespace tessera
