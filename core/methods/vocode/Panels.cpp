#include "core/methods/vocode/Panels.h"

#include "core/base/Text.h"
#include "core/methods/UpdateSteps.h"

namespace tessera::vocode {
namespace {

constexpr double split = 0.35;
constexpr double upperRow = 0.44;
constexpr double middleRow = 0.25;
constexpr Area filterArea{0, upperRow, split, 0.28};
constexpr Area spectrumArea{0, upperRow + 0.28, split, 1 - upperRow - 0.28};

Index framesPerRow(const Corpus& corpus) {
    constexpr Index mostRows = 160;
    return divideRoundingUp(corpus.raster->values().n_cols, mostRows);
}

Axis sourceAxis(const Corpus& corpus) {
    return corpus.framing.timeAxis("Source time", sourceTime, corpus.raster->values().n_cols);
}

Panel sourcePanel(const Corpus& corpus) {
    Panel panel{.id = "source",
                .role = Role::Templates,
                .title = "Source",
                .subject = corpus.name,
                .area = {0, 0, split, upperRow},
                .x = corpus.framing.frequencyAxis(),
                .y = sourceAxis(corpus),
                .map = corpus.framing.heatMap(corpus.raster, corpus.raster->peak())};
    panel.map->transposed = true;
    for (const Corpus::Segment& segment : corpus.segments) {
        const Interval seconds = corpus.framing.timeGrid().extentOf(segment.frames);
        for (const double border : {seconds.low, seconds.high}) {
            if (panel.borders.empty() || panel.borders.back() != border) {
                panel.borders.push_back(border);
            }
        }
    }
    return panel;
}

Panel filterPanel(const Corpus& corpus) {
    const FilterBank& bank = corpus.bank;
    const double topHz = corpus.framing.rateHz / 2.0;
    Panel panel{.id = "filters",
                .title = "Filter bank",
                .subject = join(bank.filters(), " in ", formatCount(static_cast<double>(bank.bands()), "band")),
                .area = filterArea,
                .x = {"Frequency", "Hz", {0, topHz}, Scale::Linear, "filter frequency"},
                .y = {"Weight", "", {0, 1.05}}};
    for (Index band = 0; band < bank.bands(); ++band) {
        for (Index n = bank.filtersOf(band).begin + 1; n <= bank.filtersOf(band).end; ++n) {
            panel.curves.push_back(
                {{topHz * bank.centreOf(n - 1), topHz * bank.centreOf(n), topHz * bank.centreOf(n + 1)},
                 {0, 1, 0},
                 Curve::Style::Line,
                 colourOfComponent(band)});
        }
    }
    return panel;
}

Panel costMatrixPanel(const std::string& id, const std::string& title, Area area, const Matrix& costs,
                      const Curve& path, Context& context) {
    const auto raster = share(Raster(share(costs), context));
    return {.id = id,
            .title = title,
            .area = area,
            .x = {"Frame of the source's segment", "", Grid{1, 1}.extentOf({0, costs.n_cols}), Scale::Counting,
                  "matched frame"},
            .y = {"Input frame", "", Grid{1, 1}.extentOf({0, costs.n_rows}), Scale::Counting},
            .map = HeatMap{raster, {1, 1}, {1, 1}, false, raster->peak() + 1e-20, 30},
            .curves = {path}};
}

} // namespace

Index rowOfPick(const Corpus& corpus, Index segment) {
    const Range frames = corpus.segments[segment].frames;
    return (frames.begin + frames.end) / 2 / framesPerRow(corpus);
}

float levelOfPick(const Corpus& corpus, Index band, Index segment) {
    const Range filters = corpus.bank.filtersOf(band);
    const Range frames = corpus.segments[segment].frames;
    return corpus.features->submat(filters.begin, frames.begin, filters.end - 1, frames.end - 1).max();
}

Matrix pickMap(const Corpus& corpus, const arma::umat& picks) {
    Matrix map(divideRoundingUp(corpus.raster->values().n_cols, framesPerRow(corpus)), picks.n_cols);
    for (Index index = 0; index < picks.n_elem; ++index) {
        const Index band = index % picks.n_rows;
        if (const Index pick = picks[index]; pick < corpus.segments.size() && !corpus.isRest(pick)) {
            float& cell = map(rowOfPick(corpus, pick), index / picks.n_rows);
            cell = std::max(cell, withColour(levelOfPick(corpus, band, pick), colourOfComponent(band)));
        }
    }
    return map;
}

View viewOf(const Corpus& corpus, const Course& course) {
    const Framing& framing = corpus.framing;
    const Grid time{course.startSeconds, framing.hopSeconds()};
    const Axis timeAxis{.label = "Input time",
                        .unit = "s",
                        .range = time.extentOf({0, course.input->values().n_cols}),
                        .link = course.link,
                        .frames = time};
    const auto spectrogram = [&](const std::shared_ptr<const Raster>& raster, Panel panel) {
        panel.x = timeAxis;
        panel.y = framing.frequencyAxis();
        panel.map = framing.heatMap(raster, course.reference);
        panel.map->columns = time;
        return panel;
    };
    const Panel output =
        spectrogram(course.output, {"mosaic", Role::Model, "Mosaic", "", {split, upperRow, 1 - split, middleRow}});
    const Panel input = spectrogram(course.input, {"target",
                                                   Role::Target,
                                                   "Target",
                                                   course.inputName,
                                                   {split, upperRow + middleRow, 1 - split, 1 - upperRow - middleRow}});
    const Panel picks{.id = "activations",
                      .role = Role::Activations,
                      .title = "Segments picked",
                      .area = {split, 0, 1 - split, upperRow},
                      .x = timeAxis,
                      .y = sourceAxis(corpus),
                      .map =
                          HeatMap{course.picks, framing.timeGrid().pooledBy(framesPerRow(corpus)),
                                  time.pooledBy(course.segmentFrames), false, course.picks->peak() + 1e-20, 60, true},
                      .inspectable = course.link == targetTime,
                      .colourNote = "in the colours of the filter bank's bands"};
    Panel spectrum = spectrumPanel(input, output, "mosaic", spectrumArea);
    for (Slice& slice : spectrum.slices) {
        // Live, it shows the newest frame.
        slice.restingPlace = course.link == targetTime ? slice.restingPlace : 0;
    }
    return {sourcePanel(corpus), picks, output, input, filterPanel(corpus), spectrum};
}

View matchPanels(const Dtw& match, Context& context) {
    const Matrix local = match.localCosts();
    Curve path{.colour = highlightColour};
    for (Index row = 0; row < local.n_rows; ++row) {
        for (const Index column : {match.pairedWith(row).begin + 1, match.pairedWith(row).end}) {
            path.x.push_back(static_cast<double>(column));
            path.y.push_back(static_cast<double>(row + 1));
        }
    }
    Panel distances = costMatrixPanel("local", "Local cost D", filterArea, local, path, context);
    if (local.is_square()) {
        distances.subject = "diagonal " + formatSignificant(arma::trace(local));
    }
    const Matrix global = match.globalCosts();
    Panel sums = costMatrixPanel("global", "Global cost C", spectrumArea, global, path, context);
    sums.subject = "path " + formatSignificant(global.back());
    return {distances, sums};
}

} // namespace tessera::vocode
