#include "core/methods/mosaic/grains/Tracing.h"

#include "core/arrangement/Render.h"

#include <map>
#include <numeric>

namespace tessera::mosaic::grains {
namespace {

/// Signs are chosen in turn within stretches of this length, so a change reaches no further than the end of its own.
constexpr double agreeingSeconds = 1;

struct Trace {
    Index firstRow = 0;
    Index firstColumn = 0;
    std::vector<float> gains;
};

std::vector<Trace> tracesOf(const Problem& problem, const Listed& state) {
    const Matrix levels = cellLevelsOf(problem, state);
    std::vector<Trace> traces;
    // The traces that sounded in the frame before, by the row that would continue them.
    std::map<Row, Index> open;
    for (Index column = 0; column < levels.n_cols; ++column) {
        std::map<Row, Index> sounding;
        for (Index place = 0; place < levels.n_rows; ++place) {
            if (levels(place, column) > 0) {
                const Row& row = state.rowAt(place, column);
                const auto [entry, isNew] = open.try_emplace(row, traces.size());
                if (isNew) {
                    traces.push_back({state.activations.rowOf(place, column), column});
                }
                traces[entry->second].gains.push_back(levels(place, column) / problem.heardLevelOf(row));
                sounding[row.movedBy(1)] = entry->second;
            }
        }
        open = std::move(sounding);
    }
    return traces;
}

/// Turns each of `grains` upside down where it would otherwise cancel those before it.
void makeAgree(const Arrangement& arrangement, std::span<Grain> grains, const Context& context) {
    const auto first = static_cast<SamplePlace>(std::floor(grains.front().targetSeconds * arrangement.rateHz));
    SignalExcerpt mix{first,
                      Matrix(static_cast<Index>(1.5 * agreeingSeconds * arrangement.rateHz), arrangement.channels)};
    for (Grain& grain : grains) {
        const auto start = static_cast<SamplePlace>(std::floor(grain.targetSeconds * arrangement.rateHz));
        const auto length =
            std::min(static_cast<SamplePlace>(grain.seconds() * arrangement.rateHz) + 1, mix.end() - start);
        SignalExcerpt own{start, Matrix(static_cast<Index>(length), arrangement.channels)};
        addGrain(arrangement, grain, own, context);
        auto earlier = mix.samples.rows(static_cast<Index>(start - first), static_cast<Index>(own.end() - first - 1));
        grain.sign = arma::accu(earlier % own.samples) < 0 ? -1 : 1;
        earlier += grain.sign * own.samples;
    }
}

} // namespace

Matrix cellLevelsOf(const Problem& problem, const Listed& state) {
    Matrix levels = state.activations.values();
    for (Index column = 0; column < levels.n_cols; ++column) {
        Vector frame(levels.colptr(column), levels.n_rows, false, true);
        for (Index place = 0; place < frame.n_elem; ++place) {
            const Row& row = state.rowAt(place, column);
            const bool plays = frame[place] > 0 && problem.preferenceFor(row) > 0;
            frame[place] *= plays ? problem.presenceAt(problem.spectrumOf(row).level) : 0;
        }
        frame /= frame.max() + 1e-30F;
        Vector kept(frame.n_elem);
        for (const Index place :
             indexesOfLargest(columnOf(frame, 0), std::max(mostVoices, problem.options().rules.polyphony))) {
            kept[place] = frame[place] >= soundingShare ? frame[place] : 0;
        }
        frame = kept * (problem.target().frame(state.frames.begin + column).level /
                        (std::sqrt(arma::dot(kept, kept)) + 1e-30F));
    }
    return levels;
}

Grain grainAlong(const Problem& problem, const Row& row, Index frame, const std::vector<float>& gains) {
    Grain grain{.sound = row.source,
                .targetSeconds = problem.secondsOf(static_cast<double>(frame) - 1),
                .sourceSeconds = static_cast<double>(row.step - 1) * problem.hopSeconds() * row.speed(),
                .semitones = static_cast<double>(row.semitones),
                .envelope = {{0, 0}},
                .offset = problem.sources()[row.source].offset()};
    for (Index point = 0; point <= gains.size(); ++point) {
        grain.envelope.push_back({static_cast<float>(static_cast<double>(point + 1) * problem.hopSeconds()),
                                  point < gains.size() ? gains[point] : 0});
    }
    return grain;
}

Arrangement traced(const Problem& problem, const Listed& state, Context& context) {
    Arrangement arrangement = problem.material().emptyArrangement();
    const auto framesPerStretch = std::max<Index>(static_cast<Index>(agreeingSeconds / problem.hopSeconds()), 1);
    std::map<Index, Range> grainsByStretch;
    for (const Trace& trace : tracesOf(problem, state)) {
        const Index frame = state.frames.begin + trace.firstColumn;
        const Index number = arrangement.grains.size();
        grainsByStretch.try_emplace(frame / framesPerStretch, Range{number, number}).first->second.end = number + 1;
        arrangement.grains.push_back(grainAlong(problem, state.table->rows[trace.firstRow], frame, trace.gains));
    }
    const std::vector<std::pair<Index, Range>> stretches(grainsByStretch.begin(), grainsByStretch.end());
    context.forEach(stretches.size(), [&](Index number) {
        const Range own = stretches[number].second;
        makeAgree(arrangement, std::span(arrangement.grains).subspan(own.begin, own.size()), context);
    });
    return arrangement;
}

} // namespace tessera::mosaic::grains
