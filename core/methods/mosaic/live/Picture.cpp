#include "core/methods/mosaic/live/Picture.h"

#include "core/methods/Spectrogram.h"
#include "core/methods/UpdateSteps.h"

namespace tessera::mosaic::live {
namespace {

constexpr double shownSeconds = 6;
/// The sounds in use are those of the last moment.
constexpr double momentSeconds = 0.2;

Index columnsIn(double seconds, const BandLayout& layout) {
    return static_cast<Index>(std::ceil(seconds / layout.hopSeconds));
}

} // namespace

std::vector<bool> heardSourcesOf(const Material& material, const LiveSetup& setup) {
    std::vector<bool> heard;
    for (const ArrangedSound& sound : *material.sources) {
        heard.push_back(!setup.mutes || !setup.mutes({sound.place}));
    }
    return heard;
}

Picture::Picture(std::shared_ptr<const Material> material, const BandLayout& layout, int rateHz)
    : material_(std::move(material)), layout_(layout), outputSpectrum_(layout, rateHz),
      input_(layout.bands(), columnsIn(shownSeconds, layout)), played_(noted_.size(), input_.columns()),
      output_(layout.bands(), input_.columns()) {}

void Picture::carryOn(const Picture& former) {
    input_.carryOn(former.input_);
    output_.carryOn(former.output_);
    if (former.material_->sourceStartSeconds == material_->sourceStartSeconds) {
        played_.carryOn(former.played_);
    }
}

void Picture::notePlayed(Index source, double place, float level) {
    if (notedCells_ < noted_.size()) {
        for (const float cell : {static_cast<float>(source), static_cast<float>(place), level}) {
            noted_.at(notedCells_++) = cell;
        }
    }
}

void Picture::addColumn(const RunningSpectrum& input) {
    outputSpectrum_.listen();
    input_.append(input.powers());
    output_.append(outputSpectrum_.powers());
    played_.append(std::span(noted_).first(std::exchange(notedCells_, 0)));
}

Matrix Picture::activations(const Grid& places, Index rows) const {
    const Matrix played = played_.latest();
    Matrix drawn(rows, played.n_cols);
    for (Index first = 0; first < played.n_elem; first += cellsPerPlayed) {
        if (const float level = played[first + 2]; level > 0) {
            const double row = std::clamp(std::round(places.indexAt(played[first + 1])), 0.0, rows - 1.0);
            float& cell = drawn(static_cast<Index>(row), first / played.n_rows);
            cell = std::max(cell, withColour(level, colourOfComponent(static_cast<Index>(played[first]))));
        }
    }
    return drawn;
}

View Picture::view(Panel sources, Index rows, Context& context) const {
    constexpr double split = 0.35;
    constexpr double upperRow = 0.48;
    constexpr double lowerRow = (1 - upperRow) / 2;
    // The scale stands still, so that the colours do not flicker with the loudest cell.
    constexpr double topLevel = 0.2;
    constexpr double spectrumRangeDb = 70;
    constexpr double playedRangeDb = 50;

    // Time counts back from now, so its axis stands still too.
    const Grid time{-static_cast<double>(input_.columns() - 1) * layout_.hopSeconds, layout_.hopSeconds};
    const Axis timeAxis{"Input time", "s", time.extentOf({0, input_.columns()}), Scale::Linear, "live time"};
    const auto rasterOf = [&context](Matrix values) { return share(Raster(share(std::move(values)), context)); };
    const auto spectrogram = [&](const Scroll& powers, Panel panel) {
        panel.x = timeAxis;
        panel.y = sources.x;
        const Grid bands{lowestBandHz, layout_.hertzOf(1) / lowestBandHz, true};
        panel.map = HeatMap{rasterOf(arma::sqrt(powers.latest())), bands, time, false, topLevel, spectrumRangeDb};
        return panel;
    };
    const Panel output =
        spectrogram(output_, {"mosaic", Role::Model, "Output", "", {split, upperRow, 1 - split, lowerRow}});
    const Panel input =
        spectrogram(input_, {"target", Role::Target, "Input V", "", {split, upperRow + lowerRow, 1 - split, lowerRow}});

    const double rowHeight = sources.y.range.length() / static_cast<double>(rows);
    const Grid places{sources.y.range.low + rowHeight / 2, rowHeight};
    const Panel played{
        .id = "activations",
        .role = Role::Activations,
        .title = "Activations H",
        .area = {split, 0, 1 - split, upperRow},
        .x = timeAxis,
        .y = sources.y,
        .map = HeatMap{rasterOf(activations(places, rows)), places, time, false, topLevel, playedRangeDb, true},
        .colourNote = material_->sources->size() > 1 ? "a colour for each source" : ""};

    Panel spectrum = spectrumPanel(input, output, "output", {0, upperRow, split, 1 - upperRow});
    spectrum.legend.front().name = "input";
    for (Slice& slice : spectrum.slices) {
        slice.restingPlace = 0;
    }
    sources.id = "source";
    sources.role = Role::Templates;
    sources.area = {0, 0, split, upperRow};
    sources.map->transposed = true;
    return {sources, played, output, input, spectrum};
}

std::map<SoundPlace, double> Picture::shares() const {
    // Sounds that only answer a microphone's hiss are not in use.
    constexpr float leastLevel = 1e-3F;
    const Matrix played = played_.latest(columnsIn(momentSeconds, layout_));
    std::map<SoundPlace, double> energies;
    double total = 0;
    for (Index first = 0; first < played.n_elem; first += cellsPerPlayed) {
        if (const double level = played[first + 2]; level > leastLevel) {
            energies[material_->sources->at(static_cast<Index>(played[first])).place] += level * level;
            total += level * level;
        }
    }
    for (auto& [place, energy] : energies) {
        energy /= total;
    }
    return energies;
}

} // namespace tessera::mosaic::live
