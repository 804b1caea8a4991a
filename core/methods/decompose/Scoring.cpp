#include "core/methods/decompose/Scoring.h"

#include "core/base/Error.h"
#include "core/base/Text.h"

namespace tessera::decompose {
namespace {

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

/// A sound first shows in the frame whose window it enters, which is about this long before the frame's centre.
double leadSecondsOf(const Framing& framing) {
    return 0.25 * static_cast<double>(framing.stft.windowSamples()) / framing.rateHz;
}

void markHits(Matrix& activations, const Plan& plan, const Options& options, const Framing& framing) {
    const double leadSeconds = leadSecondsOf(framing);
    for (const Score::Hit& hit : plan.score.hits) {
        if (const double frame = std::max(0.0, std::floor(framing.timeGrid().indexAt(hit.onsetSeconds - leadSeconds)));
            frame < static_cast<double>(activations.n_cols)) {
            activations(hit.drum, static_cast<Index>(frame)) = 1;
        }
    }
    for (Index part = 0; part < activations.n_rows; ++part) {
        if (!plan.parts[part].pitch) {
            activations.row(part) = nema(activations.row(part), options.decayOf(part));
            // A part that the score never names takes whatever is left.
            activations.row(part) += activations.row(part).max() == 0 ? 0.01F : 0;
        }
    }
}

/// Gives every note a group if the stems go by those, and none otherwise.
void settleGroups(Score& score, bool byGroup, const std::string& subject, std::vector<std::string>& remarks) {
    const std::vector<std::string> groups = groupsOf(score);
    const bool hasGroups = groups.size() > 1 || (!groups.empty() && !score.hits.empty());
    if (byGroup && !hasGroups && !groups.empty()) {
        remarks.push_back(subject + " tells no hands or instruments apart, so each pitch is a stem. If a column holds "
                                    "them, name it with --score-columns.");
    } else if (!byGroup && groups.size() > 1) {
        remarks.push_back(join(subject, " has ", groups.size(), " groups, such as ", inQuotes(groups.back()),
                               ", but each pitch is a stem. For a stem for each group, set --stems-by to group."));
    }
    for (Score::Note& note : score.notes) {
        if (!byGroup || !hasGroups) {
            note.group.clear();
        } else if (note.group.empty()) {
            note.group = groups.size() > 1 ? "other notes" : "notes";
        }
    }
}

} // namespace

std::vector<std::string> groupsOf(const Score& score) {
    std::set<std::string> groups;
    std::ranges::transform(score.notes, std::inserter(groups, groups.end()), &Score::Note::group);
    return {groups.begin(), groups.end()};
}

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
    settleGroups(score, options.stemsGoByGroup, subject, remarks);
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
    Matrix activations(plan.parts.size(), frames);
    const auto open = [&](Index part, Interval seconds) {
        const double tolerance = options.gateToleranceSeconds;
        const Range gate = framing.timeGrid().cellsIn({seconds.low - tolerance, seconds.high + tolerance}, frames);
        for (Index frame = gate.begin; frame < gate.end; ++frame) {
            activations(part, frame) = 1;
        }
    };
    const std::vector<Index> parts = plan.partsOfNotes();
    for (Index number = 0; number < parts.size(); ++number) {
        const Score::Note& note = plan.score.notes[number];
        open(parts[number], {note.onsetSeconds, note.onsetSeconds + note.seconds + options.gateReleaseSeconds});
        if (plan.hasOnsetAfter(parts[number])) {
            open(parts[number] + 1,
                 {note.onsetSeconds - leadSecondsOf(framing), note.onsetSeconds + leadSecondsOf(framing)});
        }
    }
    if (!plan.score.hits.empty()) {
        markHits(activations, plan, options, framing);
    }
    return activations;
}

std::vector<Mark> marksOfScore(const Plan& plan) {
    const Grid rows{1, 1};
    const std::vector<Index> parts = plan.partsOfNotes();
    std::vector<Mark> marks;
    for (Index number = 0; number < parts.size(); ++number) {
        const Score::Note& note = plan.score.notes[number];
        const Index part = parts[number];
        marks.push_back({Interval{note.onsetSeconds, note.onsetSeconds + note.seconds},
                         rows.extentOf({part, part + (plan.hasOnsetAfter(part) ? 2 : 1)}), Mark::Shape::Box,
                         inkColour});
    }
    for (const Score::Hit& hit : plan.score.hits) {
        marks.push_back({Interval{hit.onsetSeconds, hit.onsetSeconds}, rows.extentOf({hit.drum, hit.drum + 1}),
                         Mark::Shape::Line, inkColour});
    }
    return marks;
}

} // namespace tessera::decompose
