#include "core/methods/mosaic/Paint.h"

#include "core/methods/mosaic/Schedule.h"

namespace tessera::mosaic {
namespace {

constexpr Index paintColour = 4;

Caption paintCaption() {
    return {paintSymbol, "Paint",
            R"(H_{km} ← \cases{2\text{ max}_{j} H_{jm} & \text{under the brush} \\ 0 & \text{under the eraser}})",
            "Your strokes change H here. Step on, or run, to see what the rules and the updates make of them.",
            paintColour};
}

/// A stroke goes in where the user is. At the end nothing would follow it, so it goes in before the last quarter of the
/// iterations that have rules.
Index iterationsBeforeNewStroke(const ScheduleOptions& options, const Snapshot& snapshot) {
    const Index done = snapshot.step().iteration - (endsIteration(snapshot.run().steps(), snapshot.position()) ? 0 : 1);
    if (done < options.lastIteration) {
        return done;
    }
    const Index ruled = std::max(lastWithRules(options), options.firstIteration) - options.firstIteration;
    return options.firstIteration + 3 * ruled / 4;
}

} // namespace

SourceStrokes strokesIn(const std::vector<Edit>& edits) {
    SourceStrokes strokes;
    for (Index source = 0; source < edits.size(); ++source) {
        for (const PaintStroke& stroke : edits[source].painted) {
            strokes.push_back({source, stroke});
        }
    }
    return strokes;
}

Steps withPaintSteps(Steps steps, const SourceStrokes& strokes, const std::function<Rule(SourceStrokes)>& painting) {
    const Index last = steps.back().iteration;
    std::map<Index, SourceStrokes> byIterationsDone;
    for (const SourceStroke& each : strokes) {
        byIterationsDone[std::clamp(each.stroke.afterIterations, steps.front().iteration, last)].push_back(each);
    }
    for (auto& [done, together] : byIterationsDone) {
        Rule apply = painting(std::move(together));
        if (done == last) {
            appendStep(steps, paintCaption(), std::move(apply));
        } else {
            steps.insert(std::ranges::upper_bound(steps, done, {}, &Step::iteration),
                         {.iteration = done + 1, .caption = paintCaption(), .apply = std::move(apply)});
        }
    }
    return steps;
}

Vector brushValuesFor(const Matrix& values) {
    Vector largest = arma::max(values, 0).t();
    // An empty frame takes the scale of the others.
    largest.replace(0, largest.max() > 0 ? largest.max() : 1);
    return 2 * largest;
}

void makePaintable(Panel& panel, SourceCanvas canvas, const std::vector<SoundPlace>& sounds,
                   const SourceStrokes& strokes, const ScheduleOptions& options, const Snapshot& snapshot) {
    canvas.afterIterations = iterationsBeforeNewStroke(options, snapshot);
    for (const auto& [source, stroke] : strokes) {
        const bool isMade = snapshot.position() == snapshot.run().lastPosition() ||
                            (snapshot.position() > 0 && stroke.afterIterations < snapshot.step().iteration);
        if (const auto placement = isMade ? canvas.placementOf(sounds.at(source), stroke) : std::nullopt) {
            panel.marks.push_back(
                {placement->x, placement->y, Mark::Shape::Box, stroke.erases ? inkColour : paintColour});
        }
    }
    const auto shared = share(std::move(canvas));
    panel.canvas = share(Canvas{[shared](const Gesture& gesture) { return shared->outlineOf(gesture); },
                                [shared](const Gesture& gesture, Recipe& recipe) { shared->paint(gesture, recipe); },
                                {"", std::min(shared->afterIterations + 1, options.lastIteration), paintSymbol}});
}

std::string paintWorking(float before, float after) {
    if (after == before) {
        return "No stroke changes this cell: H = " + formatSignificant(after);
    }
    return after == 0 ? "The eraser clears this cell: H = 0"
                      : "The brush gives this cell twice the largest of its frame: H = " + formatSignificant(after);
}

} // namespace tessera::mosaic
