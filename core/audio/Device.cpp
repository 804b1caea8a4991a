#include "core/audio/Device.h"

#include "core/base/Error.h"
#include "core/base/Index.h"
#include "core/base/Text.h"
#include "core/platform/RealTime.h"
#include "core/platform/SharedLibraries.h"

#include <algorithm>
#include <chrono>
#include <cmath>
#include <memory>
#include <mutex>
#include <portaudio.h>
#include <thread>
#include <utility>

namespace tessera {
namespace {

/// PortAudio's own calls are not thread-safe.
std::mutex portAudioMutex;

/// PortAudio and a sound server's library start their threads when a device is opened and started, and those inherit
/// the priority.
std::unique_ptr<platform::RealTimePriority> priorityFor(const AudioStream::Request& request) {
    using platform::RealTimePriority;
    return request.urgent ? std::make_unique<RealTimePriority>(RealTimePriority::Rank::Device) : nullptr;
}

void require(PaError status) {
    if (status != paNoError) {
        throw Error(
            join("The sound card cannot be used: ", lowerCase(Pa_GetErrorText(status)), ". Choose another device."));
    }
}

void initialise() {
    platform::silenceAudioLibraries();
    require(Pa_Initialize());
}

PaDeviceIndex findDevice(const std::string& name, bool input) {
    if (name.empty()) {
        const PaDeviceIndex usual = input ? Pa_GetDefaultInputDevice() : Pa_GetDefaultOutputDevice();
        if (usual == paNoDevice) {
            throw Error(join("No sound card ", input ? "with an input " : "", "was found. Connect one and try again."));
        }
        return usual;
    }
    for (PaDeviceIndex index = 0; index < Pa_GetDeviceCount(); ++index) {
        const PaDeviceInfo* info = Pa_GetDeviceInfo(index);
        if (info->name == name && (input ? info->maxInputChannels : info->maxOutputChannels) > 0) {
            return index;
        }
    }
    throw Error(join("The audio device ", inQuotes(name), " was not found. Connect it, or choose another."));
}

double clockSeconds() {
    return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
}

CardTiming timingNow(double deviceSeconds, PaStreamCallbackFlags flags) {
    return {clockSeconds(), std::max(deviceSeconds, 0.0), (flags & (paInputOverflow | paOutputUnderflow)) != 0};
}

} // namespace

std::vector<DeviceInfo> listDevices() {
    const std::lock_guard lock(portAudioMutex);
    initialise();
    std::vector<DeviceInfo> devices;
    for (PaDeviceIndex index = 0; index < Pa_GetDeviceCount(); ++index) {
        const PaDeviceInfo* info = Pa_GetDeviceInfo(index);
        devices.push_back({info->name, info->maxInputChannels, info->maxOutputChannels, info->defaultSampleRate,
                           index == Pa_GetDefaultInputDevice(), index == Pa_GetDefaultOutputDevice()});
    }
    Pa_Terminate();
    return devices;
}

AudioStream::AudioStream(Request request) : request_(std::move(request)) {
    const std::lock_guard lock(portAudioMutex);
    initialise();
    const auto priority = priorityFor(request_);
    try {
        open();
    } catch (const Error&) {
        Pa_Terminate();
        throw;
    }
}

AudioStream::~AudioStream() {
    const std::lock_guard lock(portAudioMutex);
    // PortAudio would wait ten minutes for a JACK server that has gone. Its stream makes no more calls, and is left.
    if (isOnJack_ && Pa_IsStreamStopped(stream_) == 0 && Pa_IsStreamActive(stream_) != 1) {
        return;
    }
    // Stopping lets the callback's thread end by itself, whereas closing alone cancels it wherever it is. A thread that
    // waits for a stalled device would never end.
    if (callsAgain()) {
        Pa_StopStream(stream_);
    }
    Pa_CloseStream(stream_);
    Pa_Terminate();
}

void AudioStream::open() {
    const bool input = request_.direction == Direction::In;
    const PaDeviceIndex device = findDevice(request_.device, input);
    rateHz_ = static_cast<int>(std::lround(Pa_GetDeviceInfo(device)->defaultSampleRate));
    isOnJack_ = Pa_GetHostApiInfo(Pa_GetDeviceInfo(device)->hostApi)->type == paJACK;
    channels_ = input ? 1 : std::min(2, Pa_GetDeviceInfo(device)->maxOutputChannels);
    const auto exchange = [](const void* in, void* out, unsigned long frames, const PaStreamCallbackTimeInfo* time,
                             PaStreamCallbackFlags flags, void* owner) -> int {
        auto& self = *static_cast<AudioStream*>(owner);
        self.stalledSeconds_ = 0;
        if (self.request_.direction == Direction::In) {
            const double lastSampleTime = time->inputBufferAdcTime + static_cast<double>(frames) / self.rateHz_;
            self.listener_({static_cast<const float*>(in), frames},
                           timingNow(time->currentTime - lastSampleTime, flags));
        } else {
            self.render({static_cast<float*>(out), frames * static_cast<Index>(self.channels_)},
                        timingNow(time->outputBufferDacTime - time->currentTime, flags));
        }
        return paContinue;
    };
    const PaStreamParameters parameters{device, channels_, paFloat32, request_.bufferSeconds, nullptr};
    require(Pa_OpenStream(&stream_, input ? &parameters : nullptr, input ? nullptr : &parameters, rateHz_,
                          paFramesPerBufferUnspecified, paNoFlag, exchange, this));
}

void AudioStream::startListening(Listener listener) {
    listener_ = std::move(listener);
    start();
}

void AudioStream::startPlaying(Renderer renderer) {
    constexpr Index mostFrames = 1024;
    stereo_.resize(channels_ == 1 ? 2 * mostFrames : 0);
    renderer_ = std::move(renderer);
    start();
}

void AudioStream::start() {
    const std::lock_guard lock(portAudioMutex);
    const auto priority = priorityFor(request_);
    require(Pa_StartStream(stream_));
}

bool AudioStream::isRunning() const {
    // Through ALSA's plugins, a device whose server has gone stays active and only stops calling. Waking a wireless one
    // takes seconds too.
    constexpr double mostStalledSeconds = 4;
    // A long gap between two looks may mean that the whole program was suspended.
    constexpr double longestGapSeconds = 0.5;
    const double now = clockSeconds();
    const double gapSeconds = std::min(now - lookedAtSeconds_.exchange(now), longestGapSeconds);
    return Pa_IsStreamActive(stream_) == 1 && (stalledSeconds_ += gapSeconds) < mostStalledSeconds;
}

bool AudioStream::callsAgain() const {
    for (double before = 0; isRunning(); std::this_thread::sleep_for(std::chrono::milliseconds(1))) {
        if (const double stalled = stalledSeconds_; stalled <= std::exchange(before, stalled)) {
            return true;
        }
    }
    return false;
}

void AudioStream::render(std::span<float> samples, const CardTiming& timing) {
    if (channels_ == 2) {
        renderer_(samples, timing);
        return;
    }
    while (!samples.empty()) {
        const Index frames = std::min(samples.size(), stereo_.size() / 2);
        renderer_(std::span(stereo_).first(2 * frames), timing);
        for (Index frame = 0; frame < frames; ++frame) {
            samples[frame] = (stereo_[2 * frame] + stereo_[2 * frame + 1]) / 2;
        }
        samples = samples.subspan(frames);
    }
}

} // namespace tessera
