#pragma once

#include "core/audio/Device.h"
#include "core/audio/LiveChain.h"
#include "core/audio/Player.h"

#include <thread>

namespace tessera {

/// The one owner of the sound card. It plays the sum of a player and, while there is one, a live chain.
///
/// The player's sounds and the chain's processors change under a crossfade while the card runs. Only another route
/// closes it. `open` and `close` can take long and belong on one thread, and the getters must not overlap with them.
class AudioEngine {
public:
    struct Route {
        /// Empty names mean the default devices.
        std::string output;
        std::string input;
        /// Null for playback alone, which leaves the input closed.
        std::shared_ptr<LiveChain> live;

        bool operator==(const Route&) const = default;
    };

    /// `threads` work on the live chain, and 0 means one for each core.
    explicit AudioEngine(Index threads = 0) : threads_(threads) {}

    /// Closes the former route first. Throws an Error that says why there is no sound, and is closed then.
    void open(const Route& route);
    void close();

    /// It keeps its place from one route to the next.
    [[nodiscard]] Player& player() { return player_; }
    /// False while it is closed, and once a device has gone away.
    [[nodiscard]] bool isRunning() const { return stream_ && stream_->isRunning(); }
    /// From the microphone to the speaker. 0 without a live chain.
    [[nodiscard]] double latencySeconds() const;
    [[nodiscard]] Index dropOuts() const;

    /// All that the card's callback does. It takes no lock, and neither allocates nor frees. `live` may be null.
    static void render(Player& player, LiveChain* live, std::span<const float> input, std::span<float> stereo,
                       double rateHz);

private:
    Index threads_;
    Player player_;
    std::shared_ptr<LiveChain> live_;
    std::jthread processing_;
    std::optional<AudioStream> stream_;
};

} // namespace tessera
