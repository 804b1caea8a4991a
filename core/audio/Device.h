#pragma once

#include "core/audio/CardTiming.h"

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

/// While any stream is open, PortAudio does not look again, and these are the devices from when that was opened.
std::vector<DeviceInfo> listDevices();

/// One device in one direction, at its own rate: mono in, or stereo out.
class AudioStream {
public:
    enum class Direction { In, Out };

    struct Request {
        Direction direction = Direction::Out;
        /// Empty for the default.
        std::string device;
        /// How much sound the device should hold. It may take more.
        double bufferSeconds = 0;
        /// Whether its threads take real-time priority, where the system allows that.
        bool urgent = false;
    };

    /// These run on the device's thread, so they must not lock, allocate or free.
    using Listener = std::function<void(std::span<const float> mono, const CardTiming&)>;
    using Renderer = std::function<void(std::span<float> stereo, const CardTiming&)>;

    /// Throws an Error that says why there is no sound, and so do the two ways to start.
    explicit AudioStream(Request request);
    ~AudioStream();
    AudioStream(const AudioStream&) = delete;
    AudioStream& operator=(const AudioStream&) = delete;

    void startListening(Listener listener);
    void startPlaying(Renderer renderer);

    // These two are quick, and safe on any thread.

    [[nodiscard]] int rateHz() const { return rateHz_; }
    /// False before the start, and once the device has gone away.
    [[nodiscard]] bool isRunning() const;

private:
    void open();
    void start();
    /// Waits for the device's next call. False when it has gone away instead.
    [[nodiscard]] bool callsAgain() const;
    void render(std::span<float> samples, const CardTiming& timing);

    Request request_;
    void* stream_ = nullptr;
    int rateHz_ = 0;
    int channels_ = 0;
    bool isOnJack_ = false;
    /// How long `isRunning` has watched the device make no call, and when it last looked.
    mutable std::atomic<double> stalledSeconds_ = 0;
    mutable std::atomic<double> lookedAtSeconds_ = 0;
    Listener listener_;
    Renderer renderer_;
    /// Where the stereo sound for a mono output is made.
    std::vector<float> stereo_;
};

} // namespace tessera
