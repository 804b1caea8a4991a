#include "core/methods/factorise/RunPanels.h"

#include "core/methods/UpdateSteps.h"
#include "core/methods/factorise/Cone.h"
#include "core/methods/factors/Painting.h"
#include "core/methods/factors/Parameters.h"
#include "core/nmf/Product.h"
#include "core/run/TracePanels.h"
#include "core/view/CellMarks.h"

namespace tessera::factorise {
namespace {

using Signs = MatrixPanels::Signs;

Panel titled(Panel panel, std::string title, Role role = Role::Other) {
    panel.title = std::move(title);
    panel.role = role;
    return panel;
}

/// The cells of a heat map, counted from 1, that a drag touches.
Range cellsBetween(double one, double other) {
    const auto [low, high] = std::minmax({std::max(std::round(one), 1.0), std::max(std::round(other), 1.0)});
    return {static_cast<Index>(low) - 1, static_cast<Index>(high)};
}

} // namespace

RunPanels::RunPanels(const FactoriseRun& run, const Snapshot& snapshot)
    : run_(run), data_(run.data()), snapshot_(snapshot), factors_(snapshot.state<Factors>()),
      matrices_(data_, run.job().partNames, snapshot) {}

void RunPanels::blankMissingCells(Panel& panel) const {
    if (const SharedMatrix& known = data_.matrix().known) {
        // In a gallery, what lies between the images is not known either.
        const auto blanks = [&]() -> Matrix {
            return 1 - (data_.is(LabelledMatrix::Kind::Images) ? MatrixPanels::galleryOfData(data_).pictureOf(*known)
                                                               : *known);
        };
        panel.map.value().blanks = snapshot_.raster("missing", [&] { return share(blanks()); });
    }
}

std::string RunPanels::describeError(const Matrix& model) const {
    return join("error ", formatFixed(100 * data_.relativeErrorOf(model), 1), "%");
}

Panel RunPanels::target() const {
    Panel panel = titled(matrices_.likeData("target", [this] { return data_.values(); }), "Data V", Role::Target);
    panel.subject = data_.name();
    if (const Index shown =
            data_.is(LabelledMatrix::Kind::Images) ? MatrixPanels::galleryOfData(data_).count() : data_.values().n_cols;
        shown < data_.values().n_cols) {
        panel.subject += join(", ", shown, " of ", data_.values().n_cols);
    }
    blankMissingCells(panel);
    return panel;
}

Panel RunPanels::templates() const {
    const auto make = [this] { return *factors_.templates; };
    Panel panel;
    if (data_.is(LabelledMatrix::Kind::Texts)) {
        panel = matrices_.likeTemplates(topicsPanelId, make);
    } else if (data_.is(LabelledMatrix::Kind::Images)) {
        panel = matrices_.likeTemplates(imagesPanelId, make);
        const auto cellsUnder = [gallery = Gallery(data_.matrix().imageSize, run_.parts())](const Gesture& gesture) {
            return gallery.cellsIn(
                {cellsBetween(gesture.from.y, gesture.to.y), cellsBetween(gesture.from.x, gesture.to.x)});
        };
        panel.canvas = share(factors::canvasOn(Factor::Templates, run_.editorAt(snapshot_.position()), cellsUnder));
    } else {
        panel = matrices_.likeTemplates(factors::templatesPanelId, make);
        factors::makePaintable(panel, Factor::Templates, run_.course(), snapshot_.position());
    }
    panel.inspectable = true;
    return titled(std::move(panel), "Templates W", Role::Templates);
}

Panel RunPanels::activations() const {
    Panel panel = matrices_.likeActivations(factors::activationsPanelId, [this] { return *factors_.activations; });
    panel.inspectable = true;
    factors::makePaintable(panel, Factor::Activations, run_.course(), snapshot_.position());
    return titled(std::move(panel), "Activations H", Role::Activations);
}

Panel RunPanels::model() const {
    Panel panel =
        titled(matrices_.likeData("model", [this] { return *snapshot_.model(); }), "Model U = WH", Role::Model);
    panel.subject = describeError(*snapshot_.model());
    if (data_.is(LabelledMatrix::Kind::Images)) {
        return panel;
    }
    panel.productOf = {factors::templatesPanelId, factors::activationsPanelId};
    constexpr Index mostOutlined = 100;
    const SharedMatrix& known = data_.matrix().known;
    if (const arma::uvec missing = known ? arma::uvec(arma::find(*known == 0, mostOutlined + 1)) : arma::uvec();
        !missing.empty() && missing.n_elem <= mostOutlined) {
        panel.subject += "; predictions outlined";
        for (const Index cell : missing) {
            panel.marks.push_back(markOf(panel.map.value(), {cell % known->n_rows, cell / known->n_rows}));
        }
    }
    return panel;
}

Panel RunPanels::residual() const {
    const auto make = [this] {
        const Matrix missed = data_.values() - *snapshot_.model();
        return data_.matrix().known ? Matrix(missed % *data_.matrix().known) : missed;
    };
    Panel panel = titled(matrices_.likeData("residual", make, Signs::Mixed), "Residual V − WH");
    blankMissingCells(panel);
    return panel;
}

Panel RunPanels::layer(Index part) const {
    const auto make = [&] {
        Matrix product = convolve(Shape().component(factors_, part), {}, snapshot_.context());
        product.transform([part](float value) { return withColour(value, colourOfComponent(part)); });
        return product;
    };
    Panel panel = titled(matrices_.likeData(join("layer-", part + 1), make), join("Layer of part ", part + 1));
    panel.map.value().coloured = true;
    return panel;
}

Panel RunPanels::cone() const {
    return conePanel(data_, factors_, *snapshot_.model(), run_.svd(snapshot_.context())->left);
}

Panel RunPanels::cost() const {
    return costPanel(snapshot_, factors::costLabelOf(run_.problem().objective().beta), {});
}

Matrix RunPanels::weightsOfSvd() const {
    const auto svd = run_.svd(snapshot_.context());
    return svd->right.each_col() % svd->values;
}

Panel RunPanels::svdModel() const {
    const Matrix model = multiply(columnsOf(run_.svd(snapshot_.context())->left), weightsOfSvd(), snapshot_.context());
    Panel panel = titled(matrices_.likeData(
                             "svd-model", [&model]() -> const Matrix& { return model; }, Signs::Mixed),
                         "SVD model");
    panel.subject = describeError(model);
    if (!data_.is(LabelledMatrix::Kind::Images) && !data_.is(LabelledMatrix::Kind::Texts)) {
        panel.productOf = {"svd-vectors", "svd-weights"};
    }
    return panel;
}

Panel RunPanels::svdVectors() const {
    const auto make = [this] { return run_.svd(snapshot_.context())->left; };
    Panel panel = titled(matrices_.likeTemplates("svd-vectors", make, Signs::Mixed), "SVD vectors");
    if (!areSmall()) {
        panel.legend = {{"positive", positiveColour}, {"negative", negativeColour}};
    }
    return panel;
}

Panel RunPanels::svdWeights() const {
    return titled(matrices_.likeActivations(
                      "svd-weights", [this] { return weightsOfSvd(); }, Signs::Mixed),
                  "SVD weights");
}

} // namespace tessera::factorise
