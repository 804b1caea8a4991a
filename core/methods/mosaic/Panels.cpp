#include "core/methods/mosaic/Panels.h"

#include "core/dsp/Condition.h"
#include "core/methods/mosaic/PaintedFrames.h"
#include "core/methods/mosaic/Synthesis.h"

namespace tessera::mosaic {
namespace {

Axis sourceAxis(const Job& job) {
    return job.framing.timeAxis("Source time", sourceTime, job.sourceFrames());
}

Panel sourcePanel(const Job& job) {
    Panel panel{.subject = nameAll(job.files),
                .x = job.framing.frequencyAxis(),
                .y = sourceAxis(job),
                .map = job.framing.heatMap(job.source->raster, job.source->raster->peak())};
    for (Index piece = 1; piece < job.source->pieces.size(); ++piece) {
        panel.borders.push_back(job.framing.timeGrid().extentOf(job.source->rowsOfPieces[piece]).low);
    }
    return panel;
}

Panel activationsPanel(const Job& job, const Snapshot& snapshot, bool change) {
    const auto raster = snapshot.raster(change ? "change" : "activations", [&] {
        auto shown = snapshot.state<Activations>();
        if (change) {
            const auto earlier = snapshot.other(snapshot.position() - 1).state<Activations>();
            shown = shown.withValues(changeOfValues(earlier.valuesInPlacesOf(shown), shown.values(), snapshot));
        }
        return shown.whole(rowsPerCell(job));
    });
    return {.x = job.framing.timeAxis("Target time", targetTime, job.targetFrames()),
            .y = sourceAxis(job),
            .map = HeatMap{.raster = raster,
                           .rows = job.framing.timeGrid().pooledBy(rowsPerCell(job)),
                           .columns = job.framing.timeGrid(),
                           .reference = raster->peak() > 0 ? raster->peak() : 1,
                           .rangeDb = activationRangeDb}};
}

Panel overTargetTime(const Job& job, const std::shared_ptr<const Raster>& raster, double reference) {
    return spectrogramPanel({}, Role::Other, {}, job.framing, job.framing.heatMap(raster, reference));
}

/// The most that any frame of the source has of each bin, for its length.
Vector offeredBy(const Matrix& magnitudes) {
    Vector most(magnitudes.n_rows);
    for (Index frame = 0; frame < magnitudes.n_cols; ++frame) {
        const auto own = magnitudes.col(frame);
        most = arma::max(most, own / (std::sqrt(arma::dot(own, own)) + 1e-30F));
    }
    return most;
}

Panel mosaicPanel(const Job& job, const Solver& solver, const Snapshot& snapshot, MosaicShown shown) {
    const auto analyseResult = [&] {
        const Matrix mono = mixToMono(snapshot.result()->samples);
        return share(job.framing.stft.magnitudes(columnOf(mono, 0), snapshot.context()));
    };
    if (shown == MosaicShown::Coverage) {
        const auto cover = [&] {
            return share(coverageOf(*job.target->magnitudes, *analyseResult(), offeredBy(job.source->magnitudes()),
                                    snapshot.context()));
        };
        return overTargetTime(job, snapshot.raster("coverage", cover), job.target->reference());
    }
    const auto raster = shown == MosaicShown::Heard
                            ? snapshot.raster("heard", analyseResult)
                            : snapshot.raster("model", [&] { return solver.asMagnitudes(snapshot.model()); });
    Panel panel = overTargetTime(job, raster, job.target->referenceFor(raster->values()));
    if (raster->rows() < job.framing.stft.bins()) {
        panel.subject = "only the frequencies that are matched; all are heard";
    } else if (shown == MosaicShown::Heard && !job.options.shortlistFrames) {
        const double share =
            uncancelledShare(job, playedAmplitudes(job, solver, snapshot.state<Activations>()), snapshot.context());
        panel.subject = join(formatFixed(100 * share, 0), "% of the model's energy");
    }
    return panel;
}

} // namespace

Index rowsPerCell(const Job& job) {
    constexpr Index mostCells = 8'000'000;
    return !job.options.shortlistFrames
               ? 1
               : divideRoundingUp(job.sourceFrames(), std::max<Index>(mostCells / job.targetFrames(), 1000));
}

View viewOf(const Job& job, const Solver& solver, const Snapshot& snapshot, const ViewChoices& choices) {
    Panel target = overTargetTime(job, job.target->raster, job.target->reference());
    target.subject = job.target->name;
    Panel activations = activationsPanel(job, snapshot, choices.change);
    makePaintable(activations, job, snapshot);
    return laidOut({sourcePanel(job), activations, mosaicPanel(job, solver, snapshot, choices.mosaic), target},
                   snapshot, choices);
}

} // namespace tessera::mosaic
