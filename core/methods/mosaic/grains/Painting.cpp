#include "core/methods/mosaic/grains/Painting.h"

#include "core/methods/mosaic/grains/Panels.h"

namespace tessera::mosaic::grains {
namespace {

using RowList = std::vector<ScoredRow>;

RowList rowListOf(const Listed& state, Index column) {
    RowList list;
    for (Index place = 0; place < state.activations.places(); ++place) {
        if (const Row& row = state.rowAt(place, column); row.source != Row::noSource) {
            list.push_back({row, state.activations.values()(place, column)});
        }
    }
    return list;
}

/// The eraser clears every transposition under it.
void eraseFrom(RowList& list, const Problem& problem, const SourceStroke& eraser) {
    const Interval cleared = eraser.stroke.sourceSeconds;
    for (auto& [row, value] : list) {
        const double seconds = static_cast<double>(row.step) * problem.hopSeconds() * row.speed();
        value = row.source == eraser.source && seconds >= cleared.low && seconds < cleared.high ? 0 : value;
    }
}

/// It leaves out a row that cannot play, because it is banned, silent or outside its file.
void brushInto(RowList& list, const Problem& problem, const SourceStroke& brush, Index frame, float value) {
    const int range = problem.options().search.rangeSemitones;
    Row row{static_cast<std::uint32_t>(brush.source), std::clamp(brush.stroke.semitones, -range, range)};
    const double secondsAhead = brush.stroke.sourceSeconds.low / row.speed() - brush.stroke.targetSeconds.low;
    row.step = static_cast<std::int64_t>(frame) + std::llround(secondsAhead / problem.hopSeconds());
    if (problem.preferenceFor(row) == 0) {
        return;
    }
    const auto place = std::ranges::lower_bound(list, row, {}, &ScoredRow::row);
    (place != list.end() && place->row == row ? place : list.insert(place, {row}))->score = value;
}

Listed painted(const Problem& problem, const Listed& state, const SourceStrokes& strokes, Context& context) {
    const Vector brushValues = brushValuesFor(state.activations.values());
    std::vector<RowList> lists(state.frames.size());
    context.forEachBlock(state.frames, columnsPerBlock, [&](Range block) {
        for (Index frame = block.begin; frame < block.end; ++frame) {
            const Index column = frame - state.frames.begin;
            const double seconds = static_cast<double>(frame) * problem.hopSeconds();
            lists[column] = rowListOf(state, column);
            for (const SourceStroke& each : strokes) {
                if (seconds < each.stroke.targetSeconds.low || seconds >= each.stroke.targetSeconds.high) {
                    continue;
                }
                if (each.stroke.erases) {
                    eraseFrom(lists[column], problem, each);
                } else {
                    brushInto(lists[column], problem, each, frame, brushValues[column]);
                }
            }
        }
    });
    return listedFrom(problem, state.frames, lists);
}

} // namespace

Steps withPaintSteps(Steps steps, const Problem& problem) {
    return mosaic::withPaintSteps(std::move(steps), strokesIn(problem.material().edits),
                                  [&problem](const SourceStrokes& strokes) {
                                      return ruleOn<Listed>([&problem, strokes](const Listed& state, Context& context) {
                                          return painted(problem, state, strokes, context);
                                      });
                                  });
}

void makePaintable(Panel& panel, const Problem& problem, const Snapshot& snapshot) {
    const Material& material = problem.material();
    SourceCanvas canvas{.xAxis = timeGridOf(problem).extentOf({0, problem.allFrames().size()}),
                        .targetStartSeconds = material.targetSeconds.low,
                        .frameSeconds = problem.hopSeconds(),
                        .slopeSemitones = problem.options().search.rangeSemitones};
    std::vector<SoundPlace> sounds;
    for (Index source = 0; source < material.sources->size(); ++source) {
        const Interval onAxis{material.sourceStartSeconds[source], material.sourceStartSeconds[source + 1]};
        sounds.push_back((*material.sources)[source].place);
        canvas.strips.push_back({sounds.back(), onAxis, {0, onAxis.length()}});
    }
    mosaic::makePaintable(panel, std::move(canvas), sounds, strokesIn(material.edits), problem.options().schedule,
                          snapshot);
}

} // namespace tessera::mosaic::grains
