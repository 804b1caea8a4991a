#include "core/methods/factorise/Layout.h"

#include "core/methods/factorise/Cone.h"
#include "core/methods/factorise/RunPanels.h"

namespace tessera::factorise {
namespace {

enum class Beside { Fit, Layers, Svd };

/// A panel, or a gap, and its share of a row's width.
struct Place {
    std::optional<Panel> panel;
    double width = 0;
};

using Row = std::vector<Place>;

/// The shares of the matrices that have the columns of V, of W and of H, and of a sign between two.
struct Widths {
    double data = 0;
    double templates = 0;
    double activations = 0;
    double sign = 0;
};

Widths widthsFor(const FactoriseRun& run, bool small) {
    if (small) {
        // In proportion to their columns, so that all cells come out the same size.
        const auto columns = static_cast<double>(run.data().values().n_cols);
        return {columns, static_cast<double>(run.parts()), columns, 0.1 * columns + 0.2};
    }
    return run.data().is(LabelledMatrix::Kind::Images) ? Widths{10, 10, 7, 1} : Widths{10, 4, 10, 1};
}

Place signPlace(const std::string& id, const std::string& sign, double width) {
    return {Panel{.id = id,
                  .x = {.range = {0, 1}},
                  .y = {.range = {0, 1}},
                  .labels = {{0.5, 0.5, sign, inkColour, 2}},
                  .bare = true},
            width};
}

/// `whole` = `left` × `right`, with another sign if need be.
Row equationOf(Panel whole, const std::string& sign, Panel left, Panel right, const Widths& widths) {
    const std::string id = whole.id;
    if (!left.map.value().words.empty()) {
        // Words need the width, and are not the matrix that is multiplied.
        return {{std::move(left), 5}, {std::move(right), 2}};
    }
    return {{std::move(whole), widths.data},
            signPlace(id + "-equals", sign, widths.sign),
            {std::move(left), widths.templates},
            signPlace(id + "-times", "×", widths.sign),
            {std::move(right), widths.activations}};
}

/// The model as the sum of its layers, or some of them where they are many.
Row layersFrom(Index first, Index parts, const RunPanels& panels, const Widths& widths) {
    constexpr Index mostLayers = 3;
    const Index begin = std::min(first, parts - std::min(parts, mostLayers));
    const Index end = std::min(parts, begin + mostLayers);
    Row row;
    if (end - begin == parts) {
        row = {{panels.model(), widths.data}, signPlace("model-equals", "=", widths.sign)};
    }
    for (Index part = begin; part < end; ++part) {
        if (part > begin) {
            row.push_back(signPlace(join("plus-", part + 1), "+", widths.sign));
        }
        row.push_back({panels.layer(part), widths.data});
    }
    return row;
}

/// The model stands under the data, to be compared with it.
Row fitOf(const Data& data, const RunPanels& panels, const Widths& widths) {
    if (data.is(LabelledMatrix::Kind::Texts)) {
        return {{panels.target(), 1}, {panels.model(), 1}};
    }
    return {{panels.model(), widths.data},
            {std::nullopt, widths.templates + 2 * widths.sign},
            {panels.residual(), widths.activations}};
}

void addRow(View& view, Row row, Area area) {
    double total = 0;
    for (const Place& place : row) {
        total += place.width;
    }
    for (Place& place : row) {
        const double width = area.width * place.width / total;
        if (place.panel) {
            place.panel->area = {area.left, area.top, width, area.height};
            view.push_back(std::move(*place.panel));
        }
        area.left += width;
    }
}

void addColumn(View& view, View column, Area area) {
    area.height /= static_cast<double>(column.size());
    for (Panel& panel : column) {
        panel.area = area;
        view.push_back(std::move(panel));
        area.top += area.height;
    }
}

View rowsBeside(Row upper, Row lower, View side) {
    const double split = side.size() > 1 ? 0.72 : 0.82;
    View view;
    addRow(view, std::move(upper), {0, 0, split, 0.5});
    addRow(view, std::move(lower), {0, 0.5, split, 0.5});
    addColumn(view, std::move(side), {split, 0, 1 - split, 1});
    return view;
}

/// For images the templates are the result, so they get the full height.
View aroundTemplates(const RunPanels& panels, View side) {
    side.insert(side.begin(), panels.activations());
    View view;
    addColumn(view, {panels.target(), panels.model()}, {0, 0, 0.24, 1});
    addRow(view, {signPlace("target-equals", "≈", 1)}, {0.24, 0, 0.03, 0.5});
    addColumn(view, {panels.templates()}, {0.27, 0, 0.48, 1});
    addRow(view, {signPlace("target-times", "×", 1)}, {0.75, 0, 0.03, 1 / static_cast<double>(side.size())});
    addColumn(view, std::move(side), {0.78, 0, 0.22, 1});
    return view;
}

} // namespace

std::vector<Parameter> viewOptions() {
    return {
        {.key = "show",
         .label = "Show",
         .help = "How well the model fits, the layer that each part adds to it, or the truncated SVD of the same rank.",
         .defaultValue = "fit",
         .choices = {{"fit", "Fit"}, {"layers", "Layers"}, {"svd", "SVD"}}},
        {.key = "first-layer",
         .label = "From part",
         .help = "Three layers are shown at a time, from this part on.",
         .defaultValue = 1.0,
         .range = {1, 256},
         .matters = [](const Settings& options) { return options.word("show") == "layers"; }}};
}

View layoutOf(const FactoriseRun& run, const Snapshot& snapshot, const Settings& options) {
    const auto beside =
        options.choice<Beside>("show", {{"fit", Beside::Fit}, {"layers", Beside::Layers}, {"svd", Beside::Svd}});
    const RunPanels panels(run, snapshot);
    const Widths widths = widthsFor(run, panels.areSmall());
    if (beside == Beside::Svd) {
        return rowsBeside(equationOf(panels.model(), "=", panels.templates(), panels.activations(), widths),
                          equationOf(panels.svdModel(), "=", panels.svdVectors(), panels.svdWeights(), widths),
                          {panels.target(), panels.cost()});
    }
    View side{panels.cost()};
    if (beside == Beside::Fit && hasCone(run.data(), run.parts())) {
        side.insert(side.begin(), panels.cone());
    }
    if (beside == Beside::Fit && run.data().is(LabelledMatrix::Kind::Images)) {
        return aroundTemplates(panels, std::move(side));
    }
    return rowsBeside(equationOf(panels.target(), "≈", panels.templates(), panels.activations(), widths),
                      beside == Beside::Fit ? fitOf(run.data(), panels, widths)
                                            : layersFrom(options.count("first-layer") - 1, run.parts(), panels, widths),
                      std::move(side));
}

} // namespace tessera::factorise
