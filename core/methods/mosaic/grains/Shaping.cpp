#include "core/methods/mosaic/grains/Shaping.h"

#include "core/arrangement/Filter.h"
#include "core/arrangement/Render.h"
#include "core/methods/mosaic/grains/BandGains.h"
#include "core/methods/mosaic/grains/Levels.h"

namespace tessera::mosaic::grains {
namespace {

/// Points that cover some seconds of the mosaic. They count from the start of the whole target, so a trim moves none.
std::pair<SampleGrid, Index> gridOver(const Material& material, Interval seconds, Index stepSamples) {
    const double stepSeconds = static_cast<double>(stepSamples) / material.rateHz;
    const double first = std::floor((seconds.low + material.targetSeconds.low) / stepSeconds);
    const double last = std::ceil((seconds.high + material.targetSeconds.low) / stepSeconds);
    return {{std::llround(first) * static_cast<SamplePlace>(stepSamples) -
                 std::llround(material.targetSeconds.low * material.rateHz),
             stepSamples},
            static_cast<Index>(last - first) + 1};
}

void giveToAll(Arrangement& arrangement, const Filter& filter) {
    const auto shared = share(filter);
    for (Grain& grain : arrangement.grains) {
        grain.filter = shared;
    }
}

} // namespace

Arrangement shaped(const Problem& problem, Range frames, Arrangement arrangement, Context& context) {
    const ShapingOptions& options = problem.options().shaping;
    const Material& material = problem.material();
    Arrangement target = material.arrangedTarget();
    target.grains.front().offset = problem.target().offset();
    const double margin = options.layout.windowSeconds / 2;
    const Interval seconds{problem.secondsOf(static_cast<double>(frames.begin)) - margin,
                           problem.secondsOf(static_cast<double>(frames.end)) + margin};

    Filter filter{options.layout};
    if (options.mostGainDb > 0) {
        const BandMeter meter(options.layout, material.rateHz);
        const auto [grid, count] = gridOver(material, seconds, meter.stft().hopSamples());
        filter.frames = grid;
        filter.bandSteps =
            bandStepsTowards(bandSharesOf(target, meter, options.layout, grid, count, context),
                             bandSharesOf(arrangement, meter, options.layout, grid, count, context), options, context);
        giveToAll(arrangement, filter);
    }
    const auto [grid, count] = gridOver(material, seconds, levelStepSamples(options.levelSeconds, material.rateHz));
    filter.levelPoints = grid;
    filter.levels = levelsTowards(options.followsAttacks ? &target : nullptr, arrangement, grid, count, context);
    giveToAll(arrangement, filter);
    return arrangement;
}

} // namespace tessera::mosaic::grains
