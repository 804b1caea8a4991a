#pragma once

#include "core/audio/Device.h"
#include "core/audio/Player.h"
#include "core/audio/ProcessingThread.h"

namespace tessera {

/// The one owner of the sound card. It plays the sum of a player and, while it listens, a live chain.
///
/// The player's sounds and the chain's processors change under a crossfade while the card runs. Only another route
/// closes it. `open` and `close` can take long and belong on one thread, and the getters must not overlap with them.
class AudioEngine {
public:
    struct Listening {
        /// Empty for the default device.
        std::string input;
        /// What the input and the output should each hold.
        double bufferSeconds = 0;

        bool operator==(const Listening&) const = default;
    };

    struct Route {
        /// Empty for the default device.
        std::string output;
        /// Playback alone leaves the input closed.
        std::optional<Listening> listening;
    };

    /// Closes the former route first. Throws an Error that says why there is no sound, and is closed then.
    void open(const Route& route);
    void close();

    /// It keeps its place from one route to the next.
    [[nodiscard]] Player& player() { return player_; }
    /// Each route that listens has a new one, at the output's rate and with no processor yet. Null for any other.
    [[nodiscard]] const std::shared_ptr<LiveChain>& live() const { return live_; }
    [[nodiscard]] bool isOpen() const { return output_.has_value(); }
    /// False while it is closed, and once a device has gone away.
    [[nodiscard]] bool isRunning() const { return output_ && output_->isRunning() && (!input_ || input_->isRunning()); }

private:
    void openForPlayback(const std::string& output);
    void openForListening(const std::string& output, const Listening& listening);

    Player player_;
    std::shared_ptr<LiveChain> live_;
    std::optional<ProcessingThread> processing_;
    // The two devices run apart, since they may be two cards with two clocks and two rates.
    std::optional<AudioStream> input_;
    std::optional<AudioStream> output_;
};

} // namespace tessera
