#include "core/storage/formats/scores/MidiScore.h"

#include "core/base/PlainText.h"
#include "core/base/Text.h"
#include "core/storage/formats/scores/MidiChannel.h"
#include "core/storage/formats/scores/Names.h"

#include <algorithm>
#include <set>

namespace tessera::scores {
namespace {

using Channels = std::map<Index, MidiChannel>;

/// Only the channels on which a key is pressed.
Channels playAll(const std::vector<MidiEvent>& events) {
    constexpr Index usualDrumChannel = 9;
    // Each bend can begin a note on every key that is held, so a small file could fill the memory.
    constexpr Index mostNotes = 4'000'000;
    Channels channels;
    Index notes = 0;
    for (const MidiEvent& event : events) {
        MidiChannel& channel =
            channels.try_emplace(event.channel, event.channel % channelsPerPort == usualDrumChannel).first->second;
        notes -= channel.notes().size();
        channel.play(event);
        notes += channel.notes().size();
        if (notes > mostNotes) {
            throw Error(join("it has more than ", mostNotes, " notes"));
        }
    }
    for (auto& [number, channel] : channels) {
        channel.silence(events.back().seconds);
    }
    std::erase_if(channels, [](const auto& entry) { return entry.second.strokes().empty(); });
    return channels;
}

/// The share of its strokes that are on the keys of kick, snare and hi-hat.
double likenessToDrums(const MidiChannel& channel) {
    const auto onKit = std::ranges::count_if(channel.strokes(), [](const MidiChannel::Stroke& stroke) {
        return std::ranges::count(Score::drumNames, drumOnKey(stroke.key)) > 0;
    });
    return static_cast<double>(onKit) / static_cast<double>(channel.strokes().size());
}

/// For a file that should have drums and marks none. A bass line uses some of their keys too, so a channel must be
/// about as like drums as the best.
std::set<Index> likelyDrumChannels(const Channels& channels) {
    double best = 0;
    for (const auto& [number, channel] : channels) {
        best = std::max(best, likenessToDrums(channel));
    }
    std::set<Index> likely;
    for (const auto& [number, channel] : channels) {
        if (best > 0.25 && likenessToDrums(channel) >= 0.9 * best) {
            likely.insert(number);
        }
    }
    return likely;
}

std::set<Index> drumChannelsOf(const Channels& channels, const ScoreOptions& options,
                               std::vector<std::string>& warnings) {
    std::set<Index> drums;
    for (const auto& [number, channel] : channels) {
        if (channel.playsDrums() || number % channelsPerPort + 1 == options.drumChannel) {
            drums.insert(number);
        }
    }
    if (drums.empty() && options.kind == ScoreKind::Drums && options.drumChannel == 0) {
        drums = likelyDrumChannels(channels);
        for (const Index number : drums) {
            warnings.push_back(join("has nothing on channel 10, so channel ", number % channelsPerPort + 1,
                                    " is taken for drums. To choose, give --drum-channel."));
        }
    }
    return drums;
}

/// Tracks of one name, or of none, are told apart by their numbers.
std::map<Index, std::string> namesOfTracks(const MidiFile& file, const std::set<Index>& tracks) {
    constexpr Index mostNameBytes = 100;
    std::map<Index, std::string> names;
    std::map<std::string, Index> uses;
    for (const Index track : tracks) {
        names[track] = withoutBlanks(onOneLine(plainText(file.trackNames[track].substr(0, mostNameBytes))));
        ++uses[names[track]];
    }
    for (auto& [track, name] : names) {
        if (name.empty() || uses.at(name) > 1) {
            name = name.empty() ? join("track ", track + 1) : join(name, ", track ", track + 1);
        }
    }
    return names;
}

/// The notes have groups only where there are several.
std::vector<Score::Note> notesOf(const Channels& channels, const MidiFile& file, MidiGroups wanted) {
    std::set<Index> tracks;
    for (const auto& [number, channel] : channels) {
        tracks.insert(channel.tracksOfNotes().begin(), channel.tracksOfNotes().end());
    }
    const bool byTrack = wanted != MidiGroups::Channels && tracks.size() > 1;
    const bool byChannel = wanted != MidiGroups::Tracks && channels.size() > 1;
    const std::map<Index, std::string> names = namesOfTracks(file, tracks);
    std::vector<Score::Note> notes;
    for (const auto& [number, channel] : channels) {
        for (Index note = 0; note < channel.notes().size(); ++note) {
            notes.push_back(channel.notes()[note]);
            if (byTrack || byChannel) {
                notes.back().group = byTrack ? names.at(channel.tracksOfNotes()[note]) : join("channel ", number + 1);
            }
        }
    }
    return notes;
}

} // namespace

ScoreReading readMidi(std::string_view bytes, const ScoreOptions& options) {
    const MidiFile file = parseMidi(bytes);
    Channels channels = playAll(file.events);
    ScoreReading reading;
    if (file.brokenTracks > 0) {
        if (channels.empty()) {
            throw Error("the MIDI data is cut off or damaged before its first note");
        }
        reading.warnings.push_back(join("is cut off or damaged in ",
                                        formatCount(static_cast<double>(file.brokenTracks), "track"),
                                        ". Using the notes that could be read."));
    }
    const std::set<Index> drums = drumChannelsOf(channels, options, reading.warnings);
    std::vector<MidiChannel::Stroke> strokes;
    for (const Index number : drums) {
        std::ranges::copy(channels.at(number).strokes(), std::back_inserter(strokes));
        channels.erase(number);
    }
    reading.score.notes = notesOf(channels, file, options.midiGroups);
    std::ranges::stable_sort(reading.score.notes, {}, &Score::Note::onsetSeconds);
    std::ranges::stable_sort(strokes, {}, &MidiChannel::Stroke::seconds);
    for (const MidiChannel::Stroke& stroke : strokes) {
        addHit(reading.score, stroke.seconds, drumOnKey(stroke.key));
    }
    return reading;
}

} // namespace tessera::scores
