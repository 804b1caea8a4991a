#include "core/demo/Hands.h"

#include "core/demo/Piano.h"
#include "core/demo/Studio.h"

namespace tessera::demo {
namespace {

struct WrittenNote {
    double pitch;
    double beats;
};

std::vector<Score::Note> inSeconds(const std::string& hand, const std::vector<WrittenNote>& line) {
    constexpr double beatSeconds = 0.5;
    constexpr double gapSeconds = 0.0625;
    std::vector<Score::Note> notes;
    double onsetSeconds = 0.25;
    for (const WrittenNote& note : line) {
        notes.push_back({onsetSeconds, note.pitch, note.beats * beatSeconds - gapSeconds, hand});
        onsetSeconds += note.beats * beatSeconds;
    }
    return notes;
}

/// Most of these have a harmonic on a note of the right hand, which is what makes the hands hard to separate.
std::vector<Score::Note> leftHandNotes() {
    return inSeconds("left", {{48, 2}, {55, 1}, {52, 1}, {53, 2}, {52, 2}, {53, 2}, {55, 2}, {48, 3}});
}

std::vector<Score::Note> rightHandNotes() {
    return inSeconds("right", {{72, 1},
                               {76, 1},
                               {74, 1.5},
                               {72, 0.5},
                               {69, 1},
                               {72, 1},
                               {67, 2},
                               {69, 0.5},
                               {72, 0.5},
                               {76, 1},
                               {74, 1},
                               {71, 1},
                               {72, 3}});
}

Sound playHand(const std::vector<Score::Note>& notes) {
    Sound sound{rateHz, Matrix(samplesIn(8.25), 1)};
    for (const Score::Note& note : notes) {
        addPianoNote(sound.samples, note.onsetSeconds, note.seconds, static_cast<int>(note.pitch), 0.5);
    }
    return sound;
}

} // namespace

Score twoHandsScore() {
    Score score{leftHandNotes()};
    std::ranges::copy(rightHandNotes(), std::back_inserter(score.notes));
    std::ranges::stable_sort(score.notes, {}, &Score::Note::onsetSeconds);
    return score;
}

Sound twoHands() {
    return {rateHz, leftHand().samples + rightHand().samples};
}

Sound leftHand() {
    return playHand(leftHandNotes());
}

Sound rightHand() {
    return playHand(rightHandNotes());
}

} // namespace tessera::demo
