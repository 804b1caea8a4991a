#include "core/methods/mosaic/hits/Explanation.h"

#include "core/arrangement/Render.h"
#include "core/methods/RuleSteps.h"
#include "core/methods/mosaic/hits/Panels.h"
#include "core/methods/mosaic/hits/Playing.h"
#include "core/methods/mosaic/hits/Schedule.h"

namespace tessera::mosaic::hits {
namespace {

/// The frame of the last stroke up to `frame`, or of the first stroke if there is none so early.
Index frameOfStrokeAt(const Matching& matching, Index frame) {
    const auto later = std::ranges::upper_bound(matching.cues, frame, {}, &Cue::frame);
    if (later != matching.cues.begin()) {
        return std::prev(later)->frame;
    }
    return matching.cues.empty() ? frame : later->frame;
}

Cell strongestOfVoice(const Activations& activations, Index voice) {
    Cell strongest{voice, 0};
    float largest = 0;
    for (Index frame = 0; frame < activations.frames(); ++frame) {
        const std::optional<Index> place = activations.placeOf({voice, frame});
        if (place && activations.values()(*place, frame) > largest) {
            largest = activations.values()(*place, frame);
            strongest.column = frame;
        }
    }
    return strongest;
}

std::optional<Cell> pickedCell(const Matching& matching, const Activations& activations, const Pick& pick) {
    if (pick.panel == "source") {
        return pick.cell.column < activations.rows() ? std::optional(strongestOfVoice(activations, pick.cell.column))
                                                     : std::nullopt;
    }
    if (pick.cell.column >= activations.frames()) {
        return std::nullopt;
    }
    if (pick.panel == "mosaic") {
        const Index frame = frameOfStrokeAt(matching, pick.cell.column);
        return Cell{activations.rowOf(activations.values().col(frame).index_max(), frame), frame};
    }
    const Index pooled = pick.panel == "activations" ? voicesPerCell(matching) : 1;
    const Index first = pick.cell.row * pooled;
    if (first >= activations.rows()) {
        return std::nullopt;
    }
    const Vector column = activations.expand({pick.cell.column, pick.cell.column + 1});
    return Cell{first + column.rows(first, std::min(first + pooled, column.n_elem) - 1).index_max(), pick.cell.column};
}

std::vector<std::string> refitWorking(const Matching& matching, const Activations& before, Index place, Index frame,
                                      float after) {
    const float value = before.values()(place, frame);
    if (value == 0) {
        return {"The update only multiplies, so a zero stays: H = 0"};
    }
    if (after == 0) {
        return {join("This cell is ", formatSignificant(value), ", under a ten-millionth of its column's largest."),
                "So it counts as zero: H = 0"};
    }
    Vector model(patternRows, arma::fill::value(1e-30F));
    for (Index other = 0; other < before.places(); ++other) {
        model += before.values()(other, frame) * matching.templates->col(before.rowOf(other, frame));
    }
    const float factor =
        arma::accu(matching.templates->col(before.rowOf(place, frame)) % matching.target->col(frame) / model);
    return {join("Σ W·V/model = (", patternRows, " rows of W) = ", formatSignificant(factor)), "Σ W = 1",
            join("H = ", formatSignificant(value), " × ", formatSignificant(factor), " = ", formatSignificant(after))};
}

std::vector<std::string> doublingWorking(const Job& job, const Activations& before, Index place, Index frame,
                                         float keep) {
    const float value = before.values()(place, frame);
    const std::optional<Index> rival = givesWayTo(job, before, place, frame);
    if (value == 0) {
        return {"The rule only multiplies, so a zero stays: D = 0"};
    }
    if (!rival) {
        return {"It is not faint, and no stronger hit of this stroke is of its kind.",
                "So it keeps its value: D = " + formatSignificant(value)};
    }
    const Index row = before.rowOf(*rival, frame);
    const float cosine = likeness(*job.matching, before.rowOf(place, frame), row);
    return {join("This cell is ", formatSignificant(value), ", and that of hit ", row + 1, " is ",
                 formatSignificant(before.values()(*rival, frame)), "."),
            cosine > sameKind ? join("The two are of one kind: cos = ", formatFixed(cosine, 2), ", over ",
                                     formatFixed(sameKind, 2), ".")
                              : join("It counts for under ", formatFixed(100 * weakestLayer, 0), "% of that."),
            join("So it is suppressed: D = ", formatSignificant(value), " × ", formatSignificant(keep), " = ",
                 formatSignificant(value * keep))};
}

/// Lets the hit be heard, banned and favoured.
void offerHit(Inspection& inspection, const Job& job, const Voice& voice) {
    const ArrangedSound& sound = job.soundOf(voice.hit);
    const double rateHz = sound.recording->rateHz();
    const Interval seconds{voice.hit.samples.begin / rateHz, voice.hit.samples.end / rateHz};
    inspection.sound = [&job, &voice](const Snapshot& snapshot) {
        return render(arrangementOf(job, voice), snapshot.context());
    };
    inspection.soundName = join("A hit of ", formatDuration(seconds.length()), " from ", sound.name, " at ",
                                formatFixed(seconds.low, 2), " s");
    if (voice.semitones != 0) {
        inspection.soundName +=
            join(", ", formatCount(std::abs(voice.semitones), "semitone"), voice.semitones > 0 ? " up" : " down");
    }
    const auto adding = [place = sound.place, seconds](std::vector<Interval> Edit::*list) {
        return [=](Recipe& recipe) {
            Edit edit = recipe.editOf(place);
            (edit.*list).push_back(seconds);
            recipe.setEdit(place, edit);
        };
    };
    inspection.suggestions = {{"Ban this hit", adding(&Edit::banned)}, {"Favour it", adding(&Edit::favoured)}};
}

} // namespace

std::optional<Inspection> explain(const Job& job, const Snapshot& snapshot, const Pick& pick) {
    const Matching& matching = *job.matching;
    const auto now = snapshot.state<Activations>();
    const std::optional<Cell> cell = pickedCell(matching, now, pick);
    if (!cell) {
        return std::nullopt;
    }
    const Index frame = cell->column;
    constexpr Index shownFrames = 10;
    const Range frames =
        Range{frame, frame + 1}.widened(std::max(shownFrames, job.options.repetitionFrames), {0, now.frames()});
    const bool atStart = snapshot.position() == 0;
    const Activations earlier = atStart ? now : snapshot.other(snapshot.position() - 1).state<Activations>();
    const Matrix before = earlier.expand(frames);
    const Matrix after = now.expand(frames);

    const Step& step = snapshot.step();
    const Operation operation = step.caption.operation;
    Inspection inspection = magnify(atStart ? nullptr : &before, after, {cell->row, frame - frames.begin});
    inspection.title = join(step.caption.title, " at k = ", cell->row + 1, ", m = ", frame + 1);
    // Polyphony ranks what it is given. After any other step, the outline shows who leads now.
    outlineRules(inspection, operation == Operation::Polyphony ? before : after,
                 {.repetitionFrames = job.options.repetitionFrames,
                  .polyphony = job.options.polyphony,
                  .rankWeights = job.rankWeights});
    const Rules rules = rulesBefore(step.iteration, job);
    const std::optional<Index> place = now.placeOf(*cell);
    if (!std::ranges::binary_search(matching.cues, frame, {}, &Cue::frame)) {
        inspection.working = {"The target has no stroke in this frame: H = 0"};
    } else if (!place) {
        inspection.working = {"This hit is not on its stroke's shortlist: H = 0"};
    } else if (atStart) {
        inspection.working = {"It starts at H = " + formatSignificant(now.values()(*place, frame))};
    } else if (operation == Operation::ActivationUpdate) {
        inspection.working = refitWorking(matching, earlier, *place, frame, now.values()(*place, frame));
    } else if (operation == Operation::Other) {
        inspection.working = doublingWorking(job, earlier, *place, frame, rules.polyphony.keep);
    } else {
        explainRule(inspection, step.caption, before,
                    operation == Operation::Repetition ? rules.repetition : rules.polyphony);
    }

    const Interval inTarget = matching.frames.extentOf({frame, frame + 1});
    const Interval amongHits = voiceGrid.extentOf({cell->row, cell->row + 1});
    inspection.marks = {{"activations", {inTarget, amongHits}},
                        {"source", {std::nullopt, amongHits}},
                        {"mosaic", {inTarget, std::nullopt}},
                        {"target", {inTarget, std::nullopt}}};
    offerHit(inspection, job, matching.voices[cell->row]);
    inspection.moveColumns(frames.begin);
    inspection.pickPanel = exactCells;
    inspection.soundsAtOnce = pick.panel == "mosaic" || pick.panel == "source";
    return inspection;
}

} // namespace tessera::mosaic::hits
