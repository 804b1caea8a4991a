#include "core/methods/mosaic/grains/Bans.h"

#include "core/methods/mosaic/grains/Tracing.h"
#include "core/view/Panel.h"

namespace tessera::mosaic::grains {
namespace {

/// Each search starts by packing the whole library, so beyond this many stretches one search for all is quicker.
constexpr Index mostStretches = 8;

/// The frames in which a row sounds that `problem` does not allow.
std::vector<Index> offendingFrames(const Problem& problem, const Problem& unbanned, const Listed& state) {
    const Matrix levels = cellLevelsOf(unbanned, state);
    std::vector<Index> frames;
    for (Index column = 0; column < levels.n_cols; ++column) {
        for (Index place = 0; place < levels.n_rows; ++place) {
            if (levels(place, column) > 0 && problem.preferenceFor(state.rowAt(place, column)) == 0) {
                frames.push_back(state.frames.begin + column);
                break;
            }
        }
    }
    return frames;
}

std::vector<Range> stretchesAround(const std::vector<Index>& frames, Index marginFrames, Range all) {
    std::vector<Range> stretches;
    for (const Index frame : frames) {
        const Range around = Range{frame, frame + 1}.widened(marginFrames, all);
        if (stretches.empty() || stretches.back().end < around.begin) {
            stretches.push_back(around);
        }
        stretches.back().end = around.end;
    }
    return stretches.size() > mostStretches ? std::vector{Range{stretches.front().begin, stretches.back().end}}
                                            : stretches;
}

/// The real rows of a column, with zero for those that `problem` does not allow.
std::vector<ScoredRow> allowedCellsOf(const Problem& problem, const Listed& state, Index column) {
    std::vector<ScoredRow> cells;
    for (Index place = 0; place < state.activations.places(); ++place) {
        if (const Row& row = state.rowAt(place, column); row.source != Row::noSource) {
            cells.push_back({row, problem.preferenceFor(row) > 0 ? state.activations.values()(place, column) : 0});
        }
    }
    return cells;
}

} // namespace

Caption bansCaption() {
    return {"B", "Bans", R"(H_{km} ← \cases{H′_{km} & \text{if frame m breaks a ban} \\ H_{km} & \text{otherwise}})",
            "Where a banned stretch would sound, the cells come from H′, which is solved without it. All other places "
            "stay as they are.",
            inkColour};
}

Listed obeyingBans(const Problem& problem, const Problem& unbanned, const Listed& state, const SolveFrames& solve,
                   Context& context) {
    std::vector<std::vector<ScoredRow>> lists(state.frames.size());
    for (Index column = 0; column < lists.size(); ++column) {
        lists[column] = allowedCellsOf(problem, state, column);
    }
    const std::vector<Index> offending = offendingFrames(problem, unbanned, state);
    const auto marginFrames = static_cast<Index>(Problem::influenceSeconds / problem.hopSeconds());
    auto frame = offending.begin();
    for (const Range stretch : stretchesAround(offending, marginFrames, state.frames)) {
        const Listed mended = solve(stretch, context);
        for (; frame != offending.end() && *frame < stretch.end; ++frame) {
            // The banned rows stay listed at zero, so that the view of the change shows them go.
            std::vector<ScoredRow>& list = lists[*frame - state.frames.begin];
            std::erase_if(list, [&problem](const ScoredRow& cell) { return problem.preferenceFor(cell.row) > 0; });
            std::ranges::copy(allowedCellsOf(problem, mended, *frame - stretch.begin), std::back_inserter(list));
            std::ranges::sort(list, {}, &ScoredRow::row);
        }
    }
    return listedFrom(problem, state.frames, lists);
}

} // namespace tessera::mosaic::grains
