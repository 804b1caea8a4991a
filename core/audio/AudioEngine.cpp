#include "core/audio/AudioEngine.h"

#include "core/audio/LiveChain.h"

namespace tessera {

void AudioEngine::open(const Route& route) {
    close();
    try {
        if (route.listening) {
            openForListening(route.output, *route.listening);
        } else {
            openForPlayback(route.output);
        }
    } catch (...) {
        close();
        throw;
    }
}

void AudioEngine::openForPlayback(const std::string& output) {
    // Nobody waits for this sound, and at ordinary priority PortAudio's lowest latency glitches without saying so.
    constexpr double bufferSeconds = 0.035;
    output_.emplace(AudioStream::Request{AudioStream::Direction::Out, output, bufferSeconds});
    output_->startPlaying([this, rateHz = output_->rateHz()](std::span<float> stereo, const CardTiming& /*timing*/) {
        player_.render(stereo, rateHz);
    });
}

void AudioEngine::openForListening(const std::string& output, const Listening& listening) {
    input_.emplace(AudioStream::Request{AudioStream::Direction::In, listening.input, listening.bufferSeconds, true});
    output_.emplace(AudioStream::Request{AudioStream::Direction::Out, output, listening.bufferSeconds, true});
    live_ =
        std::make_shared<LiveChain>(JitterBuffer::Format{input_->rateHz(), output_->rateHz(), listening.bufferSeconds});
    processing_.emplace(*live_);
    output_->startPlaying([this](std::span<float> stereo, const CardTiming& timing) {
        live_->jitterBuffer().play(stereo, timing);
        player_.addTo(stereo, live_->rateHz());
    });
    input_->startListening([this](std::span<const float> mono, const CardTiming& timing) {
        live_->jitterBuffer().capture(mono, timing);
        processing_->wake();
    });
}

void AudioEngine::close() {
    output_.reset();
    input_.reset();
    processing_.reset();
    live_.reset();
}

} // namespace tessera
