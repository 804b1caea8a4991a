#include "core/storage/formats/scores/MidiChannel.h"

#include <algorithm>
#include <cmath>

namespace tessera::scores {
namespace {

enum Controller : Index {
    BankSelect = 0,
    DataEntry = 6,
    Sustain = 64,
    Sostenuto = 66,
    UnregisteredLow = 98,
    UnregisteredHigh = 99,
    RegisteredLow = 100,
    RegisteredHigh = 101,
    AllSoundOff = 120,
    ResetControllers = 121,
    AllNotesOff = 123
};

} // namespace

void MidiChannel::play(const MidiEvent& event) {
    using Kind = MidiEvent::Kind;
    seconds_ = event.seconds;
    if (event.kind == Kind::NoteOn) {
        press(event.number, event.track);
    } else if (event.kind == Kind::NoteOff) {
        release(event.number, event.track);
    } else if (event.kind == Kind::Controller) {
        control(event.number, event.value);
    } else if (event.kind == Kind::PitchBend) {
        bend_ = static_cast<double>(event.value) / 8192 - 1;
    } else if (event.kind == Kind::DrumMode) {
        playsDrums_ = event.value != 0;
    }
    damp();
    followBend();
}

void MidiChannel::silence(double seconds) {
    seconds_ = seconds;
    for (const Voice& voice : voices_) {
        end(voice);
    }
    voices_.clear();
}

void MidiChannel::press(Index key, Index track) {
    // A string that rings under the pedal is struck anew. Drum parts often never release their keys, so a key has
    // no more than two voices, which is enough for a release that comes just after the next press.
    const bool full = std::ranges::count(voices_, key, &Voice::key) > 1;
    const auto replaced = std::ranges::find_if(
        voices_, [key, full](const Voice& voice) { return voice.key == key && (full || !voice.keyIsDown); });
    if (replaced != voices_.end()) {
        end(*replaced);
        voices_.erase(replaced);
    }
    strokes_.push_back({seconds_, key});
    voices_.push_back({key, notes_.size()});
    notes_.push_back({seconds_, pitchOf(key)});
    tracksOfNotes_.push_back(track);
}

/// Where two tracks hold one key, each releases its own note. Otherwise the oldest goes.
void MidiChannel::release(Index key, Index track) {
    const auto isHeld = [key](const Voice& voice) { return voice.keyIsDown && voice.key == key; };
    auto found = std::ranges::find_if(
        voices_, [&](const Voice& voice) { return isHeld(voice) && tracksOfNotes_[voice.note] == track; });
    if (found == voices_.end()) {
        found = std::ranges::find_if(voices_, isHeld);
    }
    if (found != voices_.end()) {
        found->keyIsDown = false;
    }
}

void MidiChannel::control(Index controller, Index value) {
    const bool down = value >= 64;
    if (controller == Sustain) {
        sustains_ = down;
    } else if (controller == Sostenuto && down != sostenutoIsDown_) {
        sostenutoIsDown_ = down;
        std::ranges::for_each(voices_, [down](Voice& voice) { voice.heldBySostenuto = down && voice.keyIsDown; });
    } else if (controller == RegisteredLow || controller == RegisteredHigh) {
        parameter_.at(controller - RegisteredLow) = value;
    } else if (controller == UnregisteredLow || controller == UnregisteredHigh) {
        parameter_.fill(127);
    } else if (controller == DataEntry && parameter_[0] + parameter_[1] == 0) {
        bendRangeSemitones_ = static_cast<double>(value);
    } else if (controller == BankSelect && value == 120) {
        // The bank of drum kits in General MIDI 2.
        playsDrums_ = true;
    } else if (controller == AllSoundOff) {
        silence(seconds_);
    } else if (controller == ResetControllers) {
        control(Sustain, 0);
        control(Sostenuto, 0);
        bend_ = 0;
    } else if (controller >= AllNotesOff) {
        // The changes of mode that follow it release all keys too.
        std::ranges::for_each(voices_, [](Voice& voice) { voice.keyIsDown = false; });
    }
}

void MidiChannel::damp() {
    const auto isFree = [this](const Voice& voice) { return !voice.keyIsDown && !voice.heldBySostenuto && !sustains_; };
    for (const Voice& voice : voices_) {
        if (isFree(voice)) {
            end(voice);
        }
    }
    std::erase_if(voices_, isFree);
}

void MidiChannel::followBend() {
    for (Voice& voice : voices_) {
        const double pitch = pitchOf(voice.key);
        if (notes_[voice.note].onsetSeconds == seconds_) {
            notes_[voice.note].pitch = pitch;
        } else if (pitch != notes_[voice.note].pitch) {
            end(voice);
            tracksOfNotes_.push_back(tracksOfNotes_[voice.note]);
            voice.note = notes_.size();
            notes_.push_back({seconds_, pitch});
        }
    }
}

void MidiChannel::end(const Voice& voice) {
    notes_[voice.note].seconds = seconds_ - notes_[voice.note].onsetSeconds;
}

double MidiChannel::pitchOf(Index key) const {
    return std::clamp(std::round(static_cast<double>(key) + bend_ * bendRangeSemitones_), 0.0, 127.0);
}

} // namespace tessera::scores
