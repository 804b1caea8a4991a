#include "core/view/Spectra.h"

#include "core/base/Text.h"
#include "core/base/Units.h"

#include <algorithm>
#include <span>

namespace tessera {
namespace {

constexpr Index peakColour = 1;

/// Whether a point of a curve in dB is the highest of its neighbours, and stands 6 dB over a dip on each side.
bool isPeak(const Curve& levels, Index point) {
    // The main lobe of a Hann window reaches two bins from its top.
    constexpr Index reach = 3;
    const Range around = Range{point, point + 1}.widened(reach, {0, levels.y.size()});
    const std::span<const double> below(levels.y.data() + around.begin, point + 1 - around.begin);
    const std::span<const double> above(levels.y.data() + point, around.end - point);
    const double level = levels.y[point];
    return level >= std::max(std::ranges::max(below), std::ranges::max(above)) &&
           level >= std::max(std::ranges::min(below), std::ranges::min(above)) + 6;
}

/// The highest dozen, as far as they lie within 30 dB of the top.
std::vector<Index> mainPeaksOf(const Curve& levels) {
    const double lowestDb = std::ranges::max(levels.y) - 30;
    std::vector<Index> peaks;
    for (Index point = 0; point < levels.y.size(); ++point) {
        if (levels.y[point] >= lowestDb && isPeak(levels, point)) {
            peaks.push_back(point);
        }
    }
    std::ranges::stable_sort(peaks, {}, [&levels](Index point) { return -levels.y[point]; });
    peaks.resize(std::min<std::size_t>(peaks.size(), 12));
    return peaks;
}

/// The model's peaks that lie within a row of one of the target's, and at most 12 dB under it.
std::vector<Index> sharedPeaksOf(const Curve& levels, const Grid& rows, const Curve& target) {
    std::vector<Index> peaks;
    for (const Index wanted : mainPeaksOf(target)) {
        const Range near =
            rows.cellsIn({target.x[wanted], target.x[wanted]}, levels.y.size()).widened(1, {0, levels.y.size()});
        for (Index point = near.begin; point < near.end; ++point) {
            if (isPeak(levels, point) && levels.y[point] >= target.y[wanted] - 12) {
                peaks.push_back(point);
                break;
            }
        }
    }
    return peaks;
}

Panel panelOfSpectrum(const Panel& spectrogram, Curve levels, const std::vector<Index>& peaks, MapScale scale) {
    if (scale == MapScale::Linear) {
        std::ranges::transform(levels.y, levels.y.begin(), decibelsToRatio);
    }
    Curve dots{.style = Curve::Style::Scattered, .colour = peakColour};
    for (const Index point : peaks) {
        dots.x.push_back(levels.x[point]);
        dots.y.push_back(levels.y[point]);
    }
    return {.title = spectrogram.title,
            .subject = spectrogram.subject,
            .x = spectrogram.y,
            .curves = {std::move(levels), std::move(dots)}};
}

} // namespace

bool isSpectrogram(const Panel& panel) {
    return panel.map && !panel.map->transposed && panel.x.unit == "s" && panel.y.unit == "Hz";
}

View spectraOf(const Panel& target, const View& models, std::optional<double> seconds, MapScale scale) {
    const HeatMap& map = target.map.value();
    const Index loudest = map.raster->largestIn({0, map.raster->rows()}, {0, map.raster->columns()}).column;
    const double time = seconds.value_or(map.columns.placeOf(static_cast<double>(loudest)));
    const Curve wanted = Slice{map}.at(time);
    View view{panelOfSpectrum(target, wanted, mainPeaksOf(wanted), scale)};
    view.back().subject += join(target.subject.empty() ? "at " : " at ", formatFixed(time, 2), " s");
    view.back().legend = {{"peaks", peakColour}};
    for (const Panel& model : models) {
        const Curve levels = Slice{model.map.value()}.at(time);
        view.push_back(panelOfSpectrum(model, levels, sharedPeaksOf(levels, model.map.value().rows, wanted), scale));
        view.back().legend = {{"shared peaks", peakColour}};
    }
    double highest = scale == MapScale::Linear ? 1e-9 : -map.rangeDb;
    for (const Panel& panel : view) {
        highest = std::max(highest, std::ranges::max(panel.curves.front().y));
    }
    for (Index index = 0; index < view.size(); ++index) {
        view[index].id = join("spectrum-", index + 1);
        view[index].y =
            scale == MapScale::Linear
                ? Axis{"Magnitude", "", {0, 1.12 * highest}, Scale::Linear, "level of spectra"}
                : Axis{"Level", "dB", {highest - map.rangeDb, highest + 6}, Scale::Linear, "level of spectra"};
    }
    return view;
}

} // namespace tessera
