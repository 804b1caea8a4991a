#include "core/audio/Device.h"

#include "core/base/Error.h"
#include "core/base/Text.h"
#include "core/platform/SharedLibraries.h"

#include <mutex>
#include <portaudio.h>

namespace tessera {
namespace {

/// PortAudio's lowest latency glitches without saying so.
constexpr double leastLatencySeconds = 0.035;

/// PortAudio's own calls are not thread-safe.
std::mutex portAudioMutex;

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

PaStreamParameters parametersFor(const std::string& name, bool input) {
    PaDeviceIndex found = input ? Pa_GetDefaultInputDevice() : Pa_GetDefaultOutputDevice();
    if (!name.empty()) {
        found = paNoDevice;
        for (PaDeviceIndex index = Pa_GetDeviceCount(); index-- > 0;) {
            const PaDeviceInfo* info = Pa_GetDeviceInfo(index);
            found =
                info->name == name && (input ? info->maxInputChannels : info->maxOutputChannels) > 0 ? index : found;
        }
    }
    if (found == paNoDevice) {
        throw Error(name.empty()
                        ? join("No sound card ", input ? "with an input " : "", "was found. Connect one and try again.")
                        : join("The audio device ", inQuotes(name), " was not found. Connect it, or choose another."));
    }
    const PaDeviceInfo* info = Pa_GetDeviceInfo(found);
    const double latency = input ? info->defaultLowInputLatency : info->defaultLowOutputLatency;
    return {found, input ? 1 : 2, paFloat32, std::max(latency, leastLatencySeconds), nullptr};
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

AudioStream::AudioStream(const Request& request, Callback callback) : callback_(std::move(callback)) {
    const std::lock_guard lock(portAudioMutex);
    initialise();
    try {
        open(request);
    } catch (const Error&) {
        Pa_Terminate();
        throw;
    }
}

void AudioStream::open(const Request& request) {
    const PaStreamParameters input = request.listens ? parametersFor(request.input, true) : PaStreamParameters();
    const PaStreamParameters output = parametersFor(request.output, false);
    rateHz_ = request.rateHz > 0 ? request.rateHz : Pa_GetDeviceInfo(output.device)->defaultSampleRate;
    const auto exchange = [](const void* in, void* out, unsigned long frames, const PaStreamCallbackTimeInfo* /*time*/,
                             PaStreamCallbackFlags flags, void* owner) -> int {
        auto& self = *static_cast<AudioStream*>(owner);
        self.dropOuts_ += (flags & (paInputOverflow | paOutputUnderflow)) != 0 ? 1 : 0;
        self.callback_({static_cast<const float*>(in), in == nullptr ? 0 : frames},
                       {static_cast<float*>(out), 2 * frames}, self.rateHz_);
        return paContinue;
    };
    require(Pa_OpenStream(&stream_, request.listens ? &input : nullptr, &output, rateHz_, paFramesPerBufferUnspecified,
                          paNoFlag, exchange, this));
    require(
        Pa_SetStreamFinishedCallback(stream_, [](void* owner) { static_cast<AudioStream*>(owner)->running_ = false; }));
    latencySeconds_ = Pa_GetStreamInfo(stream_)->inputLatency + Pa_GetStreamInfo(stream_)->outputLatency;
    require(Pa_StartStream(stream_));
}

AudioStream::~AudioStream() {
    const std::lock_guard lock(portAudioMutex);
    // Stopping lets the callback's thread end by itself. Closing alone would cancel it wherever it is.
    Pa_StopStream(stream_);
    Pa_CloseStream(stream_);
    Pa_Terminate();
}

} // namespace tessera
