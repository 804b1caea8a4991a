#pragma once

#include "core/recipe/Score.h"
#include "core/storage/formats/scores/MidiEvents.h"

namespace tessera::scores {

/// Plays the events of one channel as a synthesiser would, and writes down what sounds.
class MidiChannel {
public:
    struct Stroke {
        double seconds = 0;
        Index key = 0;
    };

    explicit MidiChannel(bool playsDrums) : playsDrums_(playsDrums) {}

    void play(const MidiEvent& event);
    /// Ends all notes, whatever holds them.
    void silence(double seconds);

    [[nodiscard]] bool playsDrums() const { return playsDrums_; }
    /// Each press of a key.
    [[nodiscard]] const std::vector<Stroke>& strokes() const { return strokes_; }
    /// A note lasts as long as its key or a pedal holds it. Where a bend brings it nearer to another key, it goes on
    /// as a note of that key.
    [[nodiscard]] const std::vector<Score::Note>& notes() const { return notes_; }
    /// The track that pressed the key of each note. Two hands often share a channel, and its pedal.
    [[nodiscard]] const std::vector<Index>& tracksOfNotes() const { return tracksOfNotes_; }

private:
    struct Voice {
        Index key = 0;
        /// Its place among the notes.
        Index note = 0;
        bool keyIsDown = true;
        bool heldBySostenuto = false;
    };

    void press(Index key, Index track);
    void release(Index key, Index track);
    void control(Index controller, Index value);
    /// Ends the notes that nothing holds any more.
    void damp();
    void followBend();
    void end(const Voice& voice);
    [[nodiscard]] double pitchOf(Index key) const;

    bool playsDrums_;
    double seconds_ = 0;
    std::vector<Stroke> strokes_;
    std::vector<Score::Note> notes_;
    std::vector<Index> tracksOfNotes_;
    std::vector<Voice> voices_;
    bool sustains_ = false;
    bool sostenutoIsDown_ = false;
    /// From -1 to 1.
    double bend_ = 0;
    double bendRangeSemitones_ = 2;
    /// The two halves of the number of the registered parameter that data entry sets. Both 0 is the bend's range.
    std::array<Index, 2> parameter_{127, 127};
};

} // namespace tessera::scores
