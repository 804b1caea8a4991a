#pragma once

#include "core/base/Index.h"

#include <optional>
#include <string>
#include <string_view>
#include <vector>

// The bytes of a Standard MIDI file. Debian's libsmf is not used, since it meets a damaged file with assertions that
// end the process.
namespace tessera::scores {

constexpr Index channelsPerPort = 16;

struct MidiEvent {
    enum class Kind { NoteOff, NoteOn, Controller, PitchBend, DrumMode, Tempo, EndOfTrack };

    Kind kind = Kind::EndOfTrack;
    Index tick = 0;
    double seconds = 0;
    /// From 0. Each further port adds sixteen.
    Index channel = 0;
    /// The key or the controller.
    Index number = 0;
    /// The controller's value, the bend from 0 to 16383, whether the channel plays drums, or microseconds a beat.
    Index value = 0;
    /// From 0, in the order of the file.
    Index track = 0;
};

struct MidiFile {
    /// Of all tracks, in the order of time.
    std::vector<MidiEvent> events;
    /// Those that are missing, cut off or damaged. What came before the damage is among the events.
    Index brokenTracks = 0;
    /// One for each track: its name, or else its instrument's, in the file's own encoding. Empty where it has neither.
    std::vector<std::string> trackNames;
};

/// Where the header is, after any wrapper. Empty when the bytes are no MIDI file.
std::optional<Index> startOfMidi(std::string_view bytes);

/// Throws an Error when the header is of no use.
MidiFile parseMidi(std::string_view bytes);

} // namespace tessera::scores
