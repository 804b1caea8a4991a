#include "core/methods/decompose/Scoring.h"

#include "core/base/Error.h"
#include "core/base/Text.h"

namespace tessera::decompose {
namespace {

constexpr double gateMarginSeconds = 0.025;
constexpr double lowestAudibleHz = 20;

void convertFromSamples(Score& score, int rateHz) {
    for (Score::Note& note : score.notes) {
        note.onsetSeconds /= rateHz;
        note.seconds /= rateHz;
    }
    for (Score::Hit& hit : score.hits) {
        hit.onsetSeconds /= rateHz;
    }
    score.countsSamples = false;
}

void markHits(Matrix& activations, const Plan& plan, const Options& options, const Framing& framing) {
    // A hit first shows in the frame whose window it enters.
    const double leadSeconds = 0.25 * static_cast<double>(framing.stft.windowSamples()) / framing.rateHz;
    for (const Score::Hit& hit : plan.score.hits) {
        if (const double frame = std::max(0.0, std::floor(framing.timeGrid().indexAt(hit.onsetSeconds - leadSeconds)));
            frame < static_cast<double>(activations.n_cols)) {
            activations(hit.drum, static_cast<Index>(frame)) = 1;
        }
    }
    for (Index part = 0; part < activations.n_rows; ++part) {
        if (!plan.pitchOf(part)) {
            activations.row(part) = nema(activations.row(part), options.decayOf(part));
            // A part that the score never names takes whatever is left.
            activations.row(part) += activations.row(part).max() == 0 ? 0.01F : 0;
        }
    }
}

} // namespace

Score scoreToFollow(const LoadedFile& file, const LoadedFile& target, const Options& options,
                    std::vector<std::string>& remarks) {
    Score score = *file.score;
    const std::string subject = "The score " + inQuotes(file.name);
    if (score.countsSamples) {
        convertFromSamples(score, target.recording->rateHz());
        remarks.push_back(join(subject, " counts samples, which are taken to be the target's, at ",
                               target.recording->rateHz(), " Hz. For another rate, give --score-rate."));
    }
    if (options.scoreParts != ScoreKind::Either && !score.notes.empty() && !score.hits.empty()) {
        const bool keepsDrums = options.scoreParts == ScoreKind::Drums;
        remarks.push_back(join(subject, " also has ",
                               keepsDrums ? formatCount(static_cast<double>(score.notes.size()), "note")
                                          : formatCount(static_cast<double>(score.hits.size()), "drum hit"),
                               ", which --score-parts leaves out."));
        score = keepsDrums ? Score{{}, score.hits, score.otherDrumNames} : Score{score.notes};
    }
    return score;
}

std::vector<std::string> checkScoreAgainstTarget(const Score& score, const std::string& name, double targetSeconds,
                                                 int rateHz) {
    const auto all = std::ssize(score.notes) + std::ssize(score.hits);
    std::vector<std::string> remarks;
    const auto report = [&](std::ptrdiff_t count, const std::string& where, const std::string& advice) {
        const std::string subject = "The score " + inQuotes(name);
        if (count == all) {
            throw Error(join(subject, " has all its notes ", where, ". ", advice));
        }
        if (count > 0) {
            remarks.push_back(join(subject, " has ", count, " of its ", all, " notes ", where, ". ", advice));
        }
    };
    const auto isLate = [targetSeconds](const auto& event) { return event.onsetSeconds >= targetSeconds; };
    report(std::ranges::count_if(score.notes, isLate) + std::ranges::count_if(score.hits, isLate),
           "after the target's end at " + formatDuration(targetSeconds),
           "If it belongs to this recording and its times are not seconds, give --score-rate.");
    const auto isInaudible = [rateHz](const Score::Note& note) {
        return midiToHertz(note.pitch) < lowestAudibleHz || midiToHertz(note.pitch) > rateHz / 2.0;
    };
    report(std::ranges::count_if(score.notes, isInaudible),
           join("under ", lowestAudibleHz, " Hz or over ", rateHz / 2, " Hz, where they cannot be heard"),
           "If another column holds the pitches, give --score-columns.");
    return remarks;
}

Matrix scoredActivations(const Plan& plan, const Options& options, const Framing& framing, Index frames) {
    Matrix activations(plan.names.size(), frames);
    for (const Score::Note& note : plan.score.notes) {
        const Range gate = framing.timeGrid().cellsIn(
            {note.onsetSeconds - gateMarginSeconds, note.onsetSeconds + note.seconds + gateMarginSeconds}, frames);
        const Index row =
            plan.drums + static_cast<Index>(std::ranges::lower_bound(plan.pitches, note.pitch) - plan.pitches.begin());
        for (Index frame = gate.begin; frame < gate.end; ++frame) {
            activations(row, frame) = 1;
        }
    }
    if (!plan.score.hits.empty()) {
        markHits(activations, plan, options, framing);
    }
    return activations;
}

} // namespace tessera::decompose
