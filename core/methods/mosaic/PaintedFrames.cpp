#include "core/methods/mosaic/PaintedFrames.h"

#include "core/nmf/Activations.h"

namespace tessera::mosaic {
namespace {

SourceStrokes strokesOf(const Job& job) {
    std::vector<Edit> edits(job.files.size());
    std::ranges::transform(job.files, edits.begin(), &LoadedFile::edit);
    return strokesIn(edits);
}

SourceCanvas canvasOf(const Job& job) {
    const Grid time = job.framing.timeGrid();
    SourceCanvas canvas{.xAxis = time.extentOf({0, job.targetFrames()}),
                        .targetStartSeconds = job.targetStartSeconds,
                        .frameSeconds = time.step};
    for (const Range rows : job.source->rowsOfPieces) {
        const Origin origin = job.originOf(rows);
        canvas.strips.push_back({origin.file->place, time.extentOf(rows), origin.seconds, origin.semitones});
    }
    return canvas;
}

/// The cells of `bounds` whose centres lie in `stretch`. There may be none.
Range cellsWithin(const Grid& grid, Interval stretch, Range bounds) {
    const auto firstFrom = [&](double place) {
        return static_cast<Index>(std::clamp(std::ceil(grid.indexAt(place)), static_cast<double>(bounds.begin),
                                             static_cast<double>(bounds.end)));
    };
    return {firstFrom(stretch.low), firstFrom(stretch.high)};
}

Activations erased(const Activations& state, Range rows, Range columns) {
    Matrix values = state.values();
    for (Index column = columns.begin; column < columns.end; ++column) {
        for (Index place = 0; place < state.places(); ++place) {
            values(place, column) = rows.contains(state.rowOf(place, column)) ? 0 : values(place, column);
        }
    }
    return state.withValues(std::move(values));
}

Activations painted(const Job& job, Activations state, const SourceStrokes& strokes, Index firstFrame,
                    const Context& context) {
    const SourceCanvas canvas = canvasOf(job);
    const Grid time = job.framing.timeGrid();
    const Vector brushValues = brushValuesFor(state.values());
    const SharedMatrix weights = job.rules().rankWeights;
    for (const auto& [source, stroke] : strokes) {
        context.throwIfCancelled();
        const auto placement = canvas.placementOf(job.files[source].place, stroke);
        if (!placement) {
            continue;
        }
        const Range piece = cellsWithin(time, placement->strip, {0, state.rows()});
        const Range frames = cellsWithin(time, placement->x, {firstFrame, firstFrame + state.frames()});
        if (stroke.erases) {
            state = erased(state, cellsWithin(time, placement->y, piece),
                           {frames.begin - firstFrame, frames.end - firstFrame});
            continue;
        }
        const auto rowsAhead = std::llround((placement->y.low - placement->x.low) / time.step);
        std::vector<std::pair<Cell, float>> cells;
        for (Index frame = frames.begin; frame < frames.end; ++frame) {
            // A row before the first wraps around, and so lands outside too. A banned row has no weight.
            if (const Index row = frame + static_cast<Index>(rowsAhead);
                piece.contains(row) && (!weights || (*weights)[row] > 0)) {
                cells.emplace_back(Cell{row, frame - firstFrame}, brushValues[frame - firstFrame]);
            }
        }
        state = state.withCells(cells);
    }
    return state;
}

} // namespace

Steps withPaintSteps(Steps steps, const Job& job, Index firstFrame) {
    return withPaintSteps(std::move(steps), strokesOf(job), [&job, firstFrame](const SourceStrokes& strokes) {
        return ruleOn<Activations>([&job, firstFrame, strokes](const Activations& state, Context& context) {
            return painted(job, state, strokes, firstFrame, context);
        });
    });
}

void makePaintable(Panel& panel, const Job& job, const Snapshot& snapshot) {
    std::vector<SoundPlace> sounds(job.files.size());
    std::ranges::transform(job.files, sounds.begin(), &LoadedFile::place);
    makePaintable(panel, canvasOf(job), sounds, strokesOf(job), job.options.schedule, snapshot);
}

} // namespace tessera::mosaic
