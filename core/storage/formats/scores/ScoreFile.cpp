#include "core/storage/formats/scores/ScoreFile.h"

#include "core/base/Text.h"
#include "core/storage/formats/scores/MidiEvents.h"
#include "core/storage/formats/scores/MidiScore.h"
#include "core/storage/formats/scores/TableScore.h"

namespace tessera {

std::string bytesOfScore(const InputFile& file) {
    constexpr Index mostScoreBytes = 16'000'000;
    return file.readAll(mostScoreBytes, "score");
}

bool isMidi(std::string_view bytes) {
    return scores::startOfMidi(bytes).has_value();
}

ScoreReading parseScore(std::string_view bytes, const ScoreOptions& options) {
    ScoreReading reading =
        isMidi(bytes) ? scores::readMidi(bytes, options) : scores::readTable(scores::findScoreTable(bytes), options);
    if (reading.score.notes.empty() && reading.score.hits.empty()) {
        throw Error("it holds no notes");
    }
    if (options.kind == ScoreKind::Drums && reading.score.hits.empty()) {
        reading.warnings.emplace_back("has notes and no drums, so its parts are its pitches.");
    } else if (options.kind == ScoreKind::Notes && reading.score.notes.empty()) {
        reading.warnings.emplace_back("has drums and no notes, so its parts are its drums.");
    }
    return reading;
}

ScoreReading readScore(const InputFile& file, const ScoreOptions& options) {
    const std::string bytes = bytesOfScore(file);
    try {
        ScoreReading reading = parseScore(bytes, options);
        for (std::string& warning : reading.warnings) {
            warning = join("The score ", inQuotes(file.path().string()), " ", warning);
        }
        return reading;
    } catch (const UnclearTable& failure) {
        throw FileError(file.path(), failure.what(), failure.advice);
    } catch (const Error& failure) {
        throw FileError(file.path(), failure.what(),
                        isMidi(bytes) ? "Export it again, or choose another score."
                                      : "Give a MIDI file, or rows of “onset drum” or “onset pitch duration”, or name "
                                        "the columns with --score-columns.");
    }
}

std::string scoreToText(const Score& score) {
    const bool hasGroups =
        std::ranges::any_of(score.notes, [](const Score::Note& note) { return !note.group.empty(); });
    std::string text =
        join(score.notes.empty() ? "onset\tdrum" : "onset\tpitch\tduration", hasGroups ? "\tgroup\n" : "\n");
    for (const Score::Hit& hit : score.hits) {
        text += join(hit.onsetSeconds, "\t", hit.drum + 1, "\n");
    }
    for (const Score::Note& note : score.notes) {
        text += join(note.onsetSeconds, "\t", note.pitch, "\t", note.seconds, hasGroups ? "\t" : "", note.group, "\n");
    }
    return text;
}

} // namespace tessera
