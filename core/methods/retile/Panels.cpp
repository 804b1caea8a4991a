#include "core/methods/retile/Panels.h"

#include "core/methods/CommonParameters.h"
#include "core/methods/Spectrogram.h"
#include "core/methods/UpdateSteps.h"
#include "core/run/TracePanels.h"

namespace tessera::retile {
namespace {

constexpr double split = 0.35;
constexpr double upperRow = 0.42;
constexpr double middleRow = 0.26;

Grid frequencyGridOf(const CqtGrid& grid) {
    return {grid.lowestHz, grid.hertzOf(1) / grid.lowestHz, true};
}

Axis frequencyAxis(const CqtGrid& grid) {
    return {"Frequency", "Hz", frequencyGridOf(grid).extentOf({0, grid.bins}), Scale::Frequency, "frequency"};
}

Axis timeAxis(const Job& job, const Snapshot& snapshot) {
    const bool learning = job.isLearning(snapshot);
    const Index frames = learning ? job.tiles->raster()->values().n_cols : job.frames();
    return {.label = learning ? "Source time" : "Target time",
            .unit = "s",
            .range = timeGridOf(job.grid).extentOf({0, frames}),
            .link = learning ? sourceTime : targetTime,
            .frames = timeGridOf(job.grid)};
}

Panel galleryPanel(const Job& job, const Snapshot& snapshot) {
    const Shape shape = job.shapeAt(snapshot);
    const auto raster = snapshot.raster("tiles", [&] {
        const Matrix& templates = *snapshot.state<Factors>().templates;
        return share(colourCodedTemplates(
            job.isLearning(snapshot) ? job.tiles->centred(snapshot.state<Factors>(), 1)
                                     : Matrix(templates.rows(shape.shifts / 2, shape.shifts / 2 + job.grid.bins - 1)),
            shape.lags));
    });
    std::vector<std::string> names;
    while (names.size() < job.tiles->count()) {
        names.push_back(join(names.size() + 1));
    }
    return {.id = "tiles",
            .role = Role::Templates,
            .title = "Tiles W",
            .subject = job.sourceName,
            .area = {0, 0, split, upperRow},
            .x = galleryAxis("Tile", names),
            .y = frequencyAxis(job.grid),
            .map = HeatMap{.raster = raster,
                           .rows = frequencyGridOf(job.grid),
                           .columns = galleryGrid(shape.lags),
                           .rangeDb = 45,
                           .coloured = true},
            .marks = galleryBorders(names.size()),
            .inspectable = true};
}

float heldShare(Index lag, Index lags) {
    return 1 - static_cast<float>(lag) / static_cast<float>(lags);
}

/// For each transposition and frame, the loudest tile in its colour.
Matrix loudestTiles(const Job& job, const Snapshot& snapshot) {
    const Shape shape = job.shapeAt(snapshot);
    const bool learning = job.isLearning(snapshot);
    Matrix roll(shape.shifts, snapshot.state<Factors>().activations->n_cols);
    for (Index source = 0; source < (learning ? job.tiles->sources().size() : 1); ++source) {
        const SharedMatrix activations =
            withUnitTemplates(
                learning ? job.tiles->partOf(snapshot.state<Factors>(), source) : snapshot.state<Factors>(), shape)
                .activations;
        const Index firstFrame = job.tiles->framesOf(source).begin;
        for (Index frame = 0; frame < activations->n_cols; ++frame) {
            for (Index row = 0; row < activations->n_rows; ++row) {
                float& cell = roll(row % shape.shifts, firstFrame + frame);
                cell =
                    std::max(cell, withColour((*activations)(row, frame),
                                              colourOfComponent(source * job.tiles->perSource() + row / shape.shifts)));
            }
        }
    }
    return roll;
}

/// The panel and a pick on it share one.
SharedMatrix pianoRoll(const Job& job, const Snapshot& snapshot) {
    return snapshot.memo("piano roll", [&] { return share(loudestTiles(job, snapshot)); });
}

/// Each activation held for as long as its tile sounds, and fading so that its start stands out.
Matrix heldNotes(const Matrix& roll, Index lags) {
    Matrix notes = roll;
    for (Index lag = 1; lag < std::min(lags, roll.n_cols); ++lag) {
        const float fade = heldShare(lag, lags);
        std::transform(
            roll.begin(), roll.end() - lag * roll.n_rows, notes.begin_col(lag), notes.begin_col(lag),
            [fade](float start, float cell) { return std::max(cell, withColour(fade * start, colourOf(start))); });
    }
    return notes;
}

Panel rollPanel(const Job& job, const Snapshot& snapshot, bool change) {
    const auto raster = snapshot.raster(change ? "change" : "roll", [&] {
        const SharedMatrix roll = pianoRoll(job, snapshot);
        return share(change ? changeBetween(loudestTiles(job, snapshot.other(snapshot.position() - 1)), 1, *roll, 1,
                                            snapshot.context())
                            : heldNotes(*roll, job.shapeAt(snapshot).lags));
    });
    const Index shifts = job.shapeAt(snapshot).shifts;
    const Grid rows = transpositionGridOf(job.grid, shifts);
    return {.id = "activations",
            .role = Role::Activations,
            .title = "Activations H",
            .subject = change ? "" : "each held for the length of its tile",
            .area = {split, 0, 1 - split, upperRow},
            .x = timeAxis(job, snapshot),
            .y = {"Transposition", "semitones", rows.extentOf({0, shifts}), Scale::Linear, "transposition"},
            .map = HeatMap{.raster = raster,
                           .rows = rows,
                           .columns = timeGridOf(job.grid),
                           .reference = raster->peak() + 1e-20,
                           .rangeDb = 45,
                           .coloured = true},
            .legend = change ? changeLegend() : std::vector<LegendEntry>(),
            .inspectable = true};
}

} // namespace

View viewOf(const Job& job, const Snapshot& snapshot, const Settings& options) {
    const bool learning = job.isLearning(snapshot);
    const auto wanted = learning ? job.tiles->raster() : job.targetRaster;
    const auto model = snapshot.raster("model", [&] { return snapshot.model(); });
    const double loudness = sumOf(model->values()) / (sumOf(wanted->values()) + 1e-30);
    const auto spectrogram = [&](const std::shared_ptr<const Raster>& raster, double gain, Panel panel) {
        panel.x = timeAxis(job, snapshot);
        panel.y = frequencyAxis(job.grid);
        panel.map =
            HeatMap{raster, frequencyGridOf(job.grid), timeGridOf(job.grid), false, gain * wanted->peak() + 1e-20};
        return panel;
    };
    const double lowerTop = upperRow + middleRow;
    const Panel modelPanel = spectrogram(
        model, loudness,
        {"mosaic", Role::Model, learning ? "Model U" : "Mosaic U", "", {split, upperRow, 1 - split, middleRow}});
    const Panel wantedPanel = spectrogram(wanted, 1,
                                          {"target",
                                           Role::Target,
                                           learning ? "Source V" : "Target V",
                                           learning ? job.sourceName : job.target->name,
                                           {split, lowerTop, 1 - split, 1 - lowerTop}});
    const bool change = showsChange(options) && snapshot.position() > 0 &&
                        snapshot.other(snapshot.position() - 1).step().stage == snapshot.step().stage;
    constexpr double costRow = 0.29;
    return {galleryPanel(job, snapshot),
            rollPanel(job, snapshot, change),
            modelPanel,
            wantedPanel,
            costPanel(snapshot, "KL / ΣV", {0, upperRow, split, costRow}),
            spectrumPanel(wantedPanel, modelPanel, "model", {0, upperRow + costRow, split, 1 - upperRow - costRow})};
}

Cell startOfNoteAt(const Job& job, const Snapshot& snapshot, Cell onRoll) {
    const Index lags = job.shapeAt(snapshot).lags;
    const SharedMatrix roll = pianoRoll(job, snapshot);
    const auto levelFrom = [&](Index lag) { return heldShare(lag, lags) * (*roll)(onRoll.row, onRoll.column - lag); };
    Index best = 0;
    for (Index lag = 1; lag < lags && lag <= onRoll.column; ++lag) {
        best = levelFrom(lag) > levelFrom(best) ? lag : best;
    }
    return {onRoll.row, onRoll.column - best};
}

Grid timeGridOf(const CqtGrid& grid) {
    return {0, static_cast<double>(grid.hopSamples) / grid.rateHz};
}

Grid transpositionGridOf(const CqtGrid& grid, Index shifts) {
    const double semitones = 12 / static_cast<double>(grid.binsPerOctave);
    return {-semitones * static_cast<double>(shifts - 1) / 2, semitones};
}

} // namespace tessera::retile
