#include "core/methods/mosaic/hits/Panels.h"

#include "core/dsp/Condition.h"
#include "core/methods/CommonParameters.h"
#include "core/methods/Spectrogram.h"
#include "core/run/TracePanels.h"

#include "core/methods/mosaic/Layout.h"
#include <bit>

namespace tessera::mosaic::hits {
namespace {

constexpr double patternRangeDb = 50;

/// A pattern's bands are spaced unevenly, so its picture has a row for each whole tone.
constexpr Index pictureRows = 56;
const Grid pictureGrid{27.5, std::exp2(1.0 / 6), true};

Axis hertzAxis(int rateHz) {
    const double highestHz = std::min(rateHz / 2.0, patternEdgesHz().back());
    return {"Frequency", "Hz", {30, highestHz}, Scale::Frequency, "frequency"};
}

Axis strokeTimeAxis(const Job& job) {
    return {"Target time", "s", {0, job.matching->keptSeconds.length()}, Scale::Linear, targetTime};
}

Axis voiceAxis(Index voices) {
    return {"Hit", "", voiceGrid.extentOf({0, voices}), Scale::Counting, "hits"};
}

/// The moments of each pattern are added up.
SharedMatrix pictureOf(const Matrix& patterns) {
    const std::vector<double>& edges = patternEdgesHz();
    Matrix picture(pictureRows, patterns.n_cols);
    for (Index row = 0; row < pictureRows; ++row) {
        const Index band =
            std::upper_bound(edges.begin() + 1, edges.end() - 1, pictureGrid.placeOf(row)) - edges.begin() - 1;
        for (Index first = 0; first < patternRows; first += patternBands) {
            picture.row(row) += patterns.row(first + band);
        }
    }
    return share(std::move(picture));
}

/// With each column as loud as its stroke, so that the picture shows the accents.
SharedMatrix pictureOfStrokes(const Matching& matching, Matrix patterns) {
    for (const Cue& cue : matching.cues) {
        patterns.col(cue.frame) *= cue.level / (arma::accu(patterns.col(cue.frame)) + 1e-30F);
    }
    return pictureOf(patterns);
}

double referenceOf(const Raster& raster) {
    return raster.peak() > 0 ? raster.peak() : 1;
}

Panel hitsPanel(const Job& job, const Snapshot& snapshot) {
    const Matching& matching = *job.matching;
    Panel panel = *snapshot.other(0).memo(
        "hits", [&] { return share(patternsPanel(*matching.templates, job.material->rateHz, snapshot.context())); });
    panel.subject =
        join(job.material->nameOfSources(),
             matching.voices.size() < matching.hitCount ? join(", the shortlisted of ", matching.hitCount) : "");
    panel.inspectable = true;
    return panel;
}

Panel cellsPanel(const Job& job, const Snapshot& snapshot, bool change) {
    const Index pooled = voicesPerCell(*job.matching);
    const auto raster = snapshot.raster(change ? "change" : "activations", [&] {
        const auto now = snapshot.state<Activations>();
        if (!change) {
            return now.whole(pooled);
        }
        const auto earlier = snapshot.other(snapshot.position() - 1).state<Activations>();
        return now.withValues(changeBetween(earlier.values(), 1, now.values(), 1, snapshot.context())).whole(pooled);
    });
    return {.x = strokeTimeAxis(job),
            .y = voiceAxis(job.matching->voices.size()),
            .map = HeatMap{.raster = raster,
                           .rows = voiceGrid.pooledBy(pooled),
                           .columns = job.matching->frames,
                           .reference = referenceOf(*raster),
                           .rangeDb = activationRangeDb}};
}

Panel strokesPanel(const Job& job, const Snapshot& snapshot) {
    const Matching& matching = *job.matching;
    const auto raster =
        snapshot.other(0).raster("strokes", [&] { return pictureOfStrokes(matching, *matching.target); });
    return {.title = "Strokes V",
            .subject = job.material->target.name,
            .x = strokeTimeAxis(job),
            .y = hertzAxis(job.material->rateHz),
            .map = HeatMap{.raster = raster,
                           .rows = pictureGrid,
                           .columns = matching.frames,
                           .reference = referenceOf(*raster),
                           .rangeDb = patternRangeDb}};
}

/// A spectrogram with a column for each frame of H, so that a click on it means the same stroke.
HeatMap heardMap(const Job& job, const Snapshot& snapshot) {
    const Matching& matching = *job.matching;
    const int rateHz = job.material->rateHz;
    const Index window = std::bit_ceil(static_cast<Index>(matching.frames.step * rateHz) + 1);
    const auto raster = snapshot.raster("heard", [&] {
        const Matrix mono = mixToMono(snapshot.result()->samples);
        const Stft stft(window, window);
        Matrix magnitudes(stft.bins(), matching.target->n_cols);
        const Range heard = matching.frames.cellsIn({0, matching.keptSeconds.length()}, magnitudes.n_cols);
        snapshot.context().forEachBlock(heard, 256, [&](Range block) {
            Fft::Buffers buffers(window);
            for (Index frame = block.begin; frame < block.end; ++frame) {
                const double centre = std::clamp<double>(matching.frames.placeOf(frame) * rateHz, 0, mono.n_rows);
                stft.analyseAt(columnOf(mono, 0), static_cast<Index>(centre), buffers);
                std::ranges::transform(buffers.bins(), magnitudes.colptr(frame),
                                       [](Complex bin) { return std::abs(bin); });
            }
        });
        return share(std::move(magnitudes));
    });
    return {.raster = raster,
            .rows = {0, static_cast<double>(rateHz) / window},
            .columns = matching.frames,
            .reference = referenceOf(*raster),
            .rangeDb = 70};
}

/// The most that any hit on a stroke's shortlist has of each band, where the hit has unit length.
Matrix offeredByHits(const Matching& matching) {
    Matrix hits = *pictureOf(*matching.templates);
    hits.each_row() /= arma::sqrt(arma::sum(arma::square(hits)));
    Matrix offered(pictureRows, matching.target->n_cols);
    for (const Cue& cue : matching.cues) {
        for (Index place = 0; place < matching.shortlist.places(); ++place) {
            offered.col(cue.frame) =
                arma::max(offered.col(cue.frame), hits.col(matching.shortlist.rowOf(place, cue.frame)));
        }
    }
    return offered;
}

Panel modelPanel(const Job& job, const Snapshot& snapshot, const Panel& target, MosaicShown shown) {
    const auto model = [&] { return pictureOfStrokes(*job.matching, *snapshot.model()); };
    HeatMap map = target.map.value();
    switch (shown) {
    case MosaicShown::Heard:
        map = heardMap(job, snapshot);
        break;
    case MosaicShown::Coverage:
        map.raster = snapshot.raster("coverage", [&] {
            return share(coverageOf(map.raster->values(), *model(), offeredByHits(*job.matching), snapshot.context()));
        });
        break;
    case MosaicShown::Model:
        map.raster = snapshot.raster("model", model);
        break;
    }
    return {.x = target.x, .y = target.y, .map = map};
}

Panel layersPanel(const Snapshot& snapshot, Area area) {
    const Measures& now = snapshot.measures();
    Panel panel = measuresPanel(snapshot,
                                {{varietyMeasure, {join("leading hits ", now.at(varietyMeasure)), 1}},
                                 {layersMeasure, {"polyphony " + formatSignificant(now.at(layersMeasure), 2), 2}}},
                                area);
    panel.id = "sparsity";
    panel.y.label = "Hits";
    return panel;
}

} // namespace

Index voicesPerCell(const Matching& matching) {
    constexpr Index mostCells = 8'000'000;
    return divideRoundingUp(matching.voices.size(), std::max<Index>(mostCells / matching.target->n_cols, 200));
}

Panel patternsPanel(const Matrix& patterns, int rateHz, Context& context) {
    const auto raster = share(Raster(pictureOf(patterns), context));
    return {.title = "Hits W",
            .x = hertzAxis(rateHz),
            .y = voiceAxis(patterns.n_cols),
            .map = HeatMap{.raster = raster,
                           .rows = pictureGrid,
                           .columns = voiceGrid,
                           .reference = referenceOf(*raster),
                           .rangeDb = patternRangeDb}};
}

View viewOf(const Job& job, const Snapshot& snapshot, const Settings& options) {
    const Panel target = strokesPanel(job, snapshot);
    const ViewChoices choices(options, snapshot);
    return laidOut({hitsPanel(job, snapshot), cellsPanel(job, snapshot, choices.change),
                    modelPanel(job, snapshot, target, choices.mosaic), target},
                   snapshot, choices, layersPanel);
}

} // namespace tessera::mosaic::hits
