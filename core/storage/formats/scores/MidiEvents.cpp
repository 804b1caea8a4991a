#include "core/storage/formats/scores/MidiEvents.h"

#include "core/base/Error.h"

#include <algorithm>
#include <span>
#include <utility>

namespace tessera::scores {
namespace {

using namespace std::string_view_literals;
using Kind = MidiEvent::Kind;

constexpr std::string_view trackMark = "MTrk";

class MidiBytes {
public:
    explicit MidiBytes(std::string_view rest) : rest_(rest) {}

    [[nodiscard]] std::string_view rest() const { return rest_; }
    [[nodiscard]] bool statusFollows() const {
        return !rest_.empty() && static_cast<unsigned char>(rest_.front()) >= 0x80;
    }

    std::string_view take(Index count) {
        if (count > rest_.size()) {
            throw Error("the MIDI data is cut off");
        }
        return std::exchange(rest_, rest_.substr(count)).substr(0, count);
    }

    Index number(Index bytes) {
        Index value = 0;
        for (const char byte : take(bytes)) {
            value = value * 256 + static_cast<unsigned char>(byte);
        }
        return value;
    }

    /// Seven bits a byte, and four bytes at most.
    Index variableNumber() {
        Index value = 0;
        for (int count = 0; count < 4; ++count) {
            const Index byte = number(1);
            value = value * 128 + byte % 128;
            if (byte < 128) {
                return value;
            }
        }
        throw Error("the MIDI data is damaged");
    }

private:
    std::string_view rest_;
};

/// Adds one track to a file.
class TrackParser {
public:
    TrackParser(std::string_view bytes, MidiFile& file) : bytes_(bytes), file_(file) { file.trackNames.emplace_back(); }

    /// Returns whether the track has the mark of its end, or at least ends between two events as it `endsAsDeclared`.
    bool parse(bool endsAsDeclared) {
        bool whole = true;
        try {
            while (!ended_ && !bytes_.rest().empty()) {
                parseEvent();
            }
        } catch (const Error&) {
            whole = false;
        }
        add(Kind::EndOfTrack);
        return ended_ || (whole && endsAsDeclared);
    }

private:
    void add(Kind kind, Index channel = 0, Index number = 0, Index value = 0) {
        file_.events.push_back(
            {kind, tick_, 0, port_ * channelsPerPort + channel, number, value, file_.trackNames.size() - 1});
    }

    void parseEvent() {
        tick_ += bytes_.variableNumber();
        const Index status = bytes_.statusFollows() ? bytes_.number(1) : runningStatus_;
        if (status == 0xff) {
            parseMeta();
        } else if (status == 0xf0 || status == 0xf7) {
            parseSystemExclusive(bytes_.take(bytes_.variableNumber()));
        } else if (status > 0xf0) {
            // Clocks and song positions do not belong in a file, but recorders leave them there.
            bytes_.take(status == 0xf2 ? 2 : static_cast<Index>(status < 0xf4));
        } else if (status >= 0x80) {
            runningStatus_ = status;
            parseChannelMessage(status / 16, status % 16);
        } else {
            throw Error("the MIDI data is damaged");
        }
    }

    void parseMeta() {
        const Index type = bytes_.number(1);
        ended_ = type == 0x2f;
        MidiBytes content(ended_ ? "" : bytes_.take(bytes_.variableNumber()));
        if (type == 0x51) {
            add(Kind::Tempo, 0, 0, content.number(3));
        } else if (type == 0x21 && !content.rest().empty()) {
            port_ = content.number(1);
        } else if ((type == 0x03 && !content.rest().empty()) || (type == 0x04 && file_.trackNames.back().empty())) {
            file_.trackNames.back() = content.rest();
        }
    }

    /// Roland's "use for rhythm part". It numbers the parts 10, 1 to 9, and 11 to 16.
    void parseSystemExclusive(std::string_view message) {
        if (message.size() > 7 && message[0] == 0x41 && message.substr(2, 3) == "\x42\x12\x40" &&
            message[5] / 16 == 1 && message[6] == 0x15) {
            const auto part = static_cast<Index>(message[5] % 16);
            add(Kind::DrumMode, part < 10 ? (part + 9) % 10 : part, 0, message[7] == 0 ? 0 : 1);
        }
    }

    void parseChannelMessage(Index command, Index channel) {
        const Index first = bytes_.number(1) % 128;
        const Index second = command == 0xc || command == 0xd ? 0 : bytes_.number(1) % 128;
        if (command == 0x8 || command == 0x9) {
            add(command == 0x9 && second > 0 ? Kind::NoteOn : Kind::NoteOff, channel, first);
        } else if (command == 0xb) {
            add(Kind::Controller, channel, first, second);
        } else if (command == 0xe) {
            add(Kind::PitchBend, channel, 0, 128 * second + first);
        }
    }

    MidiBytes bytes_;
    MidiFile& file_;
    Index tick_ = 0;
    Index runningStatus_ = 0;
    Index port_ = 0;
    bool ended_ = false;
};

/// Gives events that play together their times, and sorts them.
void placeInTime(std::span<MidiEvent> events, Index division, double startSeconds) {
    const bool byTimeCode = division >= 0x8000;
    const Index framesPerSecond = 256 - division / 256;
    // The time code that is called 29 drops frames, and runs at 29.97.
    const double frameRateHz = framesPerSecond == 29 ? 30000.0 / 1001 : static_cast<double>(framesPerSecond);
    const auto ticksPerUnit = static_cast<double>(byTimeCode ? division % 256 : division);
    if (ticksPerUnit == 0) {
        throw Error("the MIDI data has no time base");
    }
    std::ranges::stable_sort(events, {}, &MidiEvent::tick);
    double secondsPerUnit = byTimeCode ? 1 / frameRateHz : 0.5;
    MidiEvent tempoChange{.seconds = startSeconds};
    for (MidiEvent& event : events) {
        event.seconds =
            tempoChange.seconds + static_cast<double>(event.tick - tempoChange.tick) * secondsPerUnit / ticksPerUnit;
        if (event.kind == Kind::Tempo && !byTimeCode) {
            secondsPerUnit = static_cast<double>(event.value) / 1e6;
            tempoChange = event;
        }
    }
}

} // namespace

std::optional<Index> startOfMidi(std::string_view bytes) {
    // Windows wraps it in RIFF, and old Macintosh archives put 128 bytes before it.
    constexpr Index longestWrapperBytes = 4096;
    const std::size_t start = bytes.starts_with("MThd") ? 0 : bytes.substr(0, longestWrapperBytes).find("MThd\0\0\0"sv);
    return start == std::string::npos ? std::nullopt : std::optional<Index>(start);
}

MidiFile parseMidi(std::string_view bytes) {
    MidiBytes file(bytes.substr(startOfMidi(bytes).value_or(0)));
    file.take(8);
    const bool playsTracksInTurn = file.number(2) == 2;
    const Index declaredTracks = file.number(2);
    const Index division = file.number(2);

    MidiFile midi;
    Index tracks = 0;
    // Searching for each track passes over padding and foreign chunks, and mends a length that is wrong.
    for (std::size_t mark = 0;
         (mark = file.rest().find(trackMark)) != std::string::npos && mark + 8 <= file.rest().size(); ++tracks) {
        file.take(mark + trackMark.size());
        const Index declared = file.number(4);
        const std::string_view rest = file.rest();
        const bool endsAsDeclared =
            declared == rest.size() || (declared < rest.size() && rest.substr(declared).starts_with(trackMark));
        const std::string_view track =
            file.take(endsAsDeclared ? declared : std::min(rest.find(trackMark), rest.size()));
        const Index first = midi.events.size();
        midi.brokenTracks += TrackParser(track, midi).parse(endsAsDeclared) ? 0 : 1;
        if (playsTracksInTurn) {
            placeInTime(std::span(midi.events).subspan(first), division,
                        first == 0 ? 0 : midi.events[first - 1].seconds);
        }
    }
    if (!playsTracksInTurn) {
        placeInTime(midi.events, division, 0);
    }
    midi.brokenTracks += declaredTracks - std::min(declaredTracks, tracks);
    return midi;
}

} // namespace tessera::scores
