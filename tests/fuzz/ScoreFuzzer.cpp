#include "core/storage/formats/scores/ScoreFile.h"

#include <cmath>

namespace {

bool isTime(double seconds) {
    return std::isfinite(seconds) && seconds >= 0;
}

/// Aborts unless a method could follow the score, and it survives being written where a table can hold it.
void requireUsable(const tessera::Score& score) {
    using namespace tessera;
    const bool playable = std::ranges::all_of(score.notes,
                                              [](const Score::Note& note) {
                                                  return isTime(note.onsetSeconds) && isTime(note.seconds) &&
                                                         note.pitch >= 0 && note.pitch <= 127;
                                              }) &&
                          std::ranges::all_of(score.hits, [](const Score::Hit& hit) {
                              return isTime(hit.onsetSeconds) && hit.drum < 256;
                          });
    const bool hasLength = std::ranges::any_of(score.notes, [](const Score::Note& note) { return note.seconds > 0; });
    const bool isModest = std::ranges::all_of(
        score.notes, [](const Score::Note& note) { return note.onsetSeconds + note.seconds < 1e15; });
    if (!playable || (hasLength && isModest && score.hits.empty() &&
                      parseScore(scoreToText(score), {.unitsPerSecond = 1}).score.notes != score.notes)) {
        std::abort();
    }
}

} // namespace

/// Any bytes are refused with an Error or are a usable score, whatever the user says about them.
extern "C" int LLVMFuzzerTestOneInput(const char* bytes, std::size_t size) {
    using namespace tessera;
    const std::array<ScoreOptions, 4> variants{{{},
                                                {.kind = ScoreKind::Drums},
                                                {.unitsPerSecond = 1000, .kind = ScoreKind::Notes, .drumChannel = 1},
                                                {.columns = {ColumnRole::Onset, ColumnRole::End, ColumnRole::Hertz}}}};
    Score score;
    try {
        score = parseScore({bytes, size}, variants.at(size % variants.size())).score;
    } catch (const Error&) {
        return 0;
    }
    requireUsable(score);
    return 0;
}
