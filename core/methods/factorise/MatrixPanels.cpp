#include "core/methods/factorise/MatrixPanels.h"

#include "core/methods/UpdateSteps.h"
#include "core/methods/factorise/Words.h"

namespace tessera::factorise {
namespace {

using Kind = LabelledMatrix::Kind;

/// Each row in the colour of its part.
Matrix colouredByRow(Matrix matrix) {
    for (Index cell = 0; cell < matrix.n_elem; ++cell) {
        matrix[cell] = withColour(matrix[cell], colourOfComponent(cell % matrix.n_rows));
    }
    return matrix;
}

/// A template can trade scale with its activations, so only its shape is worth showing.
Matrix eachToItsPeak(Matrix templates) {
    templates.each_row() /= arma::max(arma::abs(templates), 0) + 1e-30F;
    return templates;
}

constexpr Index cellsForOutliers = 1000;

/// What one cell in a hundred exceeds. On a scale up to the very largest cell, most others would be too pale to see.
std::optional<double> levelBelowOutliers(const Matrix& cells) {
    Matrix sizes = cells;
    float* level = sizes.end() - 1 - sizes.n_elem / 100;
    std::nth_element(sizes.begin(), level, sizes.end());
    return *level > 0 ? std::optional(*level) : std::nullopt;
}

Axis countingAxis(const std::string& label, Index cells, const std::string& link) {
    return {label, "", {0.5, static_cast<double>(cells) + 0.5}, Scale::Counting, link};
}

} // namespace

MatrixPanels::MatrixPanels(const Data& data, const std::vector<std::string>& partNames, const Snapshot& snapshot)
    : data_(data), partNames_(partNames), snapshot_(snapshot) {}

bool MatrixPanels::areSmall() const {
    return data_.is(Kind::Table) && data_.values().n_rows <= 12 && data_.values().n_cols <= 12 &&
           partNames_.size() <= 8;
}

Gallery MatrixPanels::galleryOfData(const Data& data) {
    constexpr Index mostImages = 16;
    return {data.matrix().imageSize, std::min(mostImages, data.values().n_cols)};
}

Axis MatrixPanels::axisAlong(Along along, Index cells) const {
    const std::map<Kind, std::array<std::string, 3>> labels{{Kind::Table, {"Row", "Column", "Part"}},
                                                            {Kind::Image, {"Row", "Column", "Part"}},
                                                            {Kind::Images, {"Pixel", "Image", "Part"}},
                                                            {Kind::Texts, {"Word", "Text", "Topic"}}};
    const auto which = static_cast<Index>(along);
    Axis axis = countingAxis(labels.at(data_.matrix().kind).at(which), cells,
                             std::array{"matrix rows", "matrix columns", "matrix parts"}.at(which));
    if (along != Along::Parts) {
        axis.names = along == Along::Rows ? data_.matrix().rowNames : data_.matrix().columnNames;
    }
    // Names say what they are, and a small matrix needs the room.
    axis.label = areSmall() && !axis.names.empty() ? "" : axis.label;
    return axis;
}

Panel MatrixPanels::panelOf(const std::string& id, const Make& make, Signs signs) const {
    const auto raster =
        signs == Signs::Mixed
            ? snapshot_.memo(id + " with signs", [&] { return signedRaster(make(), snapshot_.context()); })
            : snapshot_.raster(id, [&] { return share(make()); });
    return {.id = id,
            .map = HeatMap{.raster = raster,
                           .rows = {1, 1},
                           .columns = {1, 1},
                           .reference = raster->peak() > 0 ? raster->peak() : 1,
                           .scale = signs == Signs::Mixed ? MapScale::Signed : MapScale::Linear}};
}

Panel MatrixPanels::tableOf(const std::string& id, const Make& make, Signs signs, Along down, Along across) const {
    Panel panel = panelOf(id, make, signs);
    HeatMap& map = panel.map.value();
    map.numbered = areSmall();
    panel.squareCells = areSmall();
    panel.x = axisAlong(across, map.raster->columns());
    panel.y = axisAlong(down, map.raster->rows());
    panel.y.descending = true;
    return panel;
}

Panel MatrixPanels::imagesOf(const std::string& id, const Make& make, Signs signs, const Gallery& gallery) const {
    Panel panel = panelOf(
        id, [&] { return gallery.pictureOf(make()); }, signs);
    HeatMap& map = panel.map.value();
    map.scale = signs == Signs::Mixed ? MapScale::Signed : MapScale::Grey;
    map.blanks = snapshot_.raster(id + " blanks", [&] { return share(gallery.blanks()); });
    panel.x = countingAxis("", map.raster->columns(), "");
    panel.y = countingAxis("", map.raster->rows(), "");
    panel.y.descending = true;
    panel.squareCells = true;
    panel.bare = true;
    return panel;
}

Panel MatrixPanels::topicsOf(const std::string& id, const Matrix& templates, Signs signs) const {
    const Matrix scaled = eachToItsPeak(templates);
    Matrix weights(templates.n_cols, std::min(wordsOfTopic, templates.n_rows));
    std::vector<std::string> words(weights.n_elem);
    for (Index topic = 0; topic < weights.n_rows; ++topic) {
        const std::vector<Index> rows = strongestRows(scaled, topic, weights.n_cols);
        for (Index place = 0; place < rows.size(); ++place) {
            weights(topic, place) = scaled(rows[place], topic);
            words[place * weights.n_rows + topic] = data_.matrix().rowNames[rows[place]];
        }
    }
    Panel panel = tableOf(
        id, [&] { return signs == Signs::Mixed ? weights : colouredByRow(weights); }, signs, Along::Parts,
        Along::Parts);
    panel.x = countingAxis("Strongest words", weights.n_cols, "strongest words");
    panel.map.value().words = std::move(words);
    panel.map.value().coloured = signs == Signs::NonNegative;
    return panel;
}

Panel MatrixPanels::likeData(const std::string& id, const Make& make, Signs signs) const {
    Panel panel = data_.is(Kind::Images) ? imagesOf(id, make, signs, galleryOfData(data_))
                                         : tableOf(id, make, signs, Along::Rows, Along::Columns);
    HeatMap& map = panel.map.value();
    map.reference = data_.peak();
    if (data_.is(Kind::Image)) {
        map.scale = signs == Signs::Mixed ? MapScale::Signed : MapScale::Grey;
        panel.squareCells = true;
    }
    return panel;
}

Panel MatrixPanels::likeTemplates(const std::string& id, const Make& make, Signs signs) const {
    if (data_.is(Kind::Texts)) {
        return topicsOf(id, make(), signs);
    }
    if (data_.is(Kind::Images)) {
        const Matrix templates = make();
        return imagesOf(id, [&] { return eachToItsPeak(templates); }, signs,
                        {data_.matrix().imageSize, templates.n_cols});
    }
    const auto coloured = [&]() -> Matrix { return signs == Signs::Mixed ? make() : colouredByRow(make().t()).t(); };
    Panel panel = tableOf(id, coloured, signs, Along::Rows, Along::Parts);
    panel.map.value().coloured = signs == Signs::NonNegative;
    return panel;
}

Panel MatrixPanels::likeActivations(const std::string& id, const Make& make, Signs signs) const {
    const auto coloured = [&] { return signs == Signs::Mixed ? make() : colouredByRow(make()); };
    Panel panel = tableOf(id, coloured, signs, Along::Parts, Along::Columns);
    if (HeatMap& map = panel.map.value(); map.raster->values().n_elem > cellsForOutliers) {
        map.reference = levelBelowOutliers(map.raster->values()).value_or(map.reference);
    }
    panel.map.value().coloured = signs == Signs::NonNegative;
    return panel;
}

} // namespace tessera::factorise
