#include "core/io/Midi.h"

#include "core/base/Error.h"

#include <algorithm>
#include <map>
#include <utility>

namespace tessera {
namespace {

class Bytes {
public:
    explicit Bytes(std::string_view rest) : rest_(rest) {}

    [[nodiscard]] Index left() const { return rest_.size(); }
    [[nodiscard]] bool statusFollows() const {
        return !rest_.empty() && static_cast<unsigned char>(rest_.front()) >= 0x80;
    }

    std::string_view take(Index count) {
        if (count > left()) {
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

struct Event {
    enum class Kind { Tempo, NoteOff, NoteOn, EndOfTrack };

    Index tick = 0;
    Kind kind = Kind::Tempo;
    /// Microseconds a beat, or 128 · channel + key.
    Index value = 0;
};

void readTrack(Bytes track, std::vector<Event>& events) {
    Index tick = 0;
    Index runningStatus = 0;
    while (track.left() > 0) {
        tick += track.variableNumber();
        const Index status = track.statusFollows() ? track.number(1) : runningStatus;
        if (status < 0x80) {
            throw Error("the MIDI data is damaged");
        }
        if (status >= 0xf0) {
            const Index type = status == 0xff ? track.number(1) : 0;
            Bytes content(track.take(track.variableNumber()));
            if (type == 0x51) {
                events.push_back({tick, Event::Kind::Tempo, content.number(3)});
            }
            continue;
        }
        runningStatus = status;
        const Index command = status / 16;
        const Index key = track.number(1) % 128;
        const Index velocity = command == 0xc || command == 0xd ? 0 : track.number(1);
        if (command == 0x8 || command == 0x9) {
            events.push_back({tick, command == 0x9 && velocity > 0 ? Event::Kind::NoteOn : Event::Kind::NoteOff,
                              status % 16 * 128 + key});
        }
    }
    events.push_back({tick, Event::Kind::EndOfTrack});
}

Score play(const std::vector<Event>& events, Index division) {
    constexpr Index drumChannel = 9;
    // General MIDI's keys for the three drums.
    const std::map<Index, Index> drums{{35, 0}, {36, 0}, {37, 1}, {38, 1}, {39, 1}, {40, 1}, {42, 2}, {44, 2}, {46, 2}};
    const bool byTimeCode = division >= 0x8000;
    const Index ticksPerUnit = byTimeCode ? (256 - division / 256) * (division % 256) : division;
    if (ticksPerUnit == 0) {
        throw Error("the MIDI data has no time base");
    }
    Score score;
    std::multimap<Index, Index> sounding;
    double secondsPerUnit = byTimeCode ? 1 : 0.5;
    double seconds = 0;
    Index tick = 0;
    for (const Event& event : events) {
        seconds += static_cast<double>(event.tick - std::exchange(tick, event.tick)) * secondsPerUnit /
                   static_cast<double>(ticksPerUnit);
        const Index key = event.value % 128;
        if (event.kind == Event::Kind::Tempo && !byTimeCode) {
            secondsPerUnit = 1e-6 * static_cast<double>(event.value);
        } else if (event.kind == Event::Kind::NoteOn && event.value / 128 != drumChannel) {
            sounding.emplace(event.value, score.notes.size());
            score.notes.push_back({seconds, static_cast<double>(key)});
        } else if (event.kind == Event::Kind::NoteOn && drums.contains(key)) {
            score.hits.push_back({seconds, drums.at(key)});
        } else if (event.kind == Event::Kind::NoteOff && sounding.contains(event.value)) {
            Score::Note& note = score.notes[sounding.extract(sounding.lower_bound(event.value)).mapped()];
            note.seconds = seconds - note.onsetSeconds;
        }
    }
    for (const auto& [key, note] : sounding) {
        score.notes[note].seconds = seconds - score.notes[note].onsetSeconds;
    }
    return score;
}

} // namespace

Score parseMidi(std::string_view bytes) {
    Bytes file(bytes);
    Index division = 0;
    std::vector<Event> events;
    // Less than a chunk's head is padding.
    while (file.left() >= 8) {
        const std::string_view kind = file.take(4);
        Bytes chunk(file.take(file.number(4)));
        if (kind == "MThd") {
            chunk.take(4);
            division = chunk.number(2);
        } else if (kind == "MTrk") {
            readTrack(chunk, events);
        }
    }
    std::ranges::stable_sort(events, {}, &Event::tick);
    return play(events, division);
}

} // namespace tessera
