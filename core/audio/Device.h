#pragma once

#include "core/base/Index.h"

#include <atomic>
#include <functional>
#include <span>
#include <string>
#include <vector>

// The sound card, through PortAudio. These calls can take long, and belong on one thread.

namespace tessera {

struct DeviceInfo {
    std::string name;
    int inputChannels = 0;
    int outputChannels = 0;
    double rateHz = 0;
    bool isDefaultInput = false;
    bool isDefaultOutput = false;
};

std::vector<DeviceInfo> listDevices();

/// A running stream with stereo output and, where asked for, mono input.
class AudioStream {
public:
    struct Request {
        /// Empty names mean the default devices.
        std::string output;
        std::string input;
        bool listens = false;
        /// 0 for the output device's own.
        double rateHz = 0;
    };

    /// Runs on the audio thread, so it must not lock, allocate or free.
    using Callback = std::function<void(std::span<const float> input, std::span<float> stereo, double rateHz)>;

    /// Throws an Error that says why there is no sound.
    AudioStream(const Request& request, Callback callback);
    ~AudioStream();
    AudioStream(const AudioStream&) = delete;
    AudioStream& operator=(const AudioStream&) = delete;

    // These are quick, and safe on any thread.

    /// False once the device has gone away.
    [[nodiscard]] bool isRunning() const { return running_; }
    /// What the devices add, in and out together.
    [[nodiscard]] double latencySeconds() const { return latencySeconds_; }
    [[nodiscard]] Index dropOuts() const { return dropOuts_; }

private:
    void open(const Request& request);

    Callback callback_;
    void* stream_ = nullptr;
    double rateHz_ = 0;
    double latencySeconds_ = 0;
    std::atomic<bool> running_ = true;
    std::atomic<Index> dropOuts_ = 0;
};

} // namespace tessera
