#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace tessera {

/// A knob, fader, wheel, key or pad has moved.
struct MidiMove {
    /// Such as "controller 21 on channel 1". Preferences hold these names, so they must not change.
    std::string control;
    /// From 0 to 1. A key is at 1 while it is down.
    double position = 0;

    bool operator==(const MidiMove&) const = default;
};

/// Empty for a message that moves no control, such as the clock's.
std::optional<MidiMove> moveOf(std::span<const unsigned char> message);

/// Listens to all the MIDI ports of ALSA and of JACK, through RtMidi. For one thread.
class MidiInput {
public:
    MidiInput();
    ~MidiInput();
    MidiInput(const MidiInput&) = delete;
    MidiInput& operator=(const MidiInput&) = delete;

    /// Opens the ports that have come since the last call, and closes those that have gone.
    void findPorts();
    [[nodiscard]] bool hasPorts() const;
    /// Those since the last call, in their order.
    std::vector<MidiMove> takeMoves();

private:
    class Inbox;
    class System;

    std::unique_ptr<Inbox> inbox_;
    std::vector<std::unique_ptr<System>> systems_;
};

} // namespace tessera
