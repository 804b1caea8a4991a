#include "core/audio/AudioEngine.h"

namespace tessera {

void AudioEngine::open(const Route& route) {
    close();
    LiveChain* live = route.live.get();
    std::jthread processing;
    if (live != nullptr) {
        processing = std::jthread([live, threads = threads_](const std::stop_token& stop) {
            Context context(threads);
            while (!stop.stop_requested()) {
                // It polls, because waking a thread would make the callback take a lock.
                if (!live->processBlock(context)) {
                    std::this_thread::sleep_for(std::chrono::milliseconds(1));
                }
            }
        });
    }
    stream_.emplace(AudioStream::Request{route.output, route.input, live != nullptr,
                                         live != nullptr ? static_cast<double>(live->rateHz()) : 0},
                    [this, live](std::span<const float> input, std::span<float> stereo, double rateHz) {
                        render(player_, live, input, stereo, rateHz);
                    });
    live_ = route.live;
    processing_ = std::move(processing);
}

void AudioEngine::close() {
    stream_.reset();
    processing_ = {};
    live_.reset();
}

double AudioEngine::latencySeconds() const {
    return stream_ && live_ ? live_->latencySeconds() + stream_->latencySeconds() : 0;
}

Index AudioEngine::dropOuts() const {
    return (stream_ ? stream_->dropOuts() : 0) + (live_ ? live_->dropOuts() : 0);
}

void AudioEngine::render(Player& player, LiveChain* live, std::span<const float> input, std::span<float> stereo,
                         double rateHz) {
    if (live == nullptr) {
        player.render(stereo, rateHz);
    } else {
        live->exchange(input, stereo);
        player.addTo(stereo, rateHz);
    }
}

} // namespace tessera
