#include "core/methods/mosaic/Layout.h"

#include "core/methods/CommonParameters.h"
#include "core/methods/Spectrogram.h"
#include "core/methods/mosaic/LevelPanel.h"
#include "core/nmf/Divergence.h"
#include "core/run/TracePanels.h"

namespace tessera::mosaic {
namespace {

const std::string diagonalMeasure = "diagonal frames";
const std::string polyphonyMeasure = "polyphony";

// Where the grid's lines fall.
constexpr double split = 0.35;
constexpr double upperRow = 0.48;
constexpr double middleRow = 0.225;
constexpr double lowerRow = 1 - upperRow - middleRow;

constexpr Index playedColour = 0;
constexpr Index unusedColour = 2;
constexpr Index lackingColour = 1;
/// A cell counts as covered from 9 dB under the target's.
constexpr float coveredShare = 0.35F;

void name(Panel& panel, const std::string& id, Role role, const std::string& title, Area area) {
    panel.id = id;
    panel.role = role;
    panel.title = panel.title.empty() ? title : panel.title;
    panel.area = area;
}

} // namespace

std::vector<Parameter> viewOptions() {
    return {showActivationsOption(),
            {.key = "show-mosaic",
             .label = "Mosaic",
             .help = "Model shows the product WH. Heard shows the sound itself, in which some waves cancel. Level "
                     "shows its loudness, and Covered which of the target's notes it plays and misses.",
             .defaultValue = "model",
             .choices = {{"model", "Model"}, {"heard", "Heard"}, {"level", "Level"}, {"coverage", "Covered"}}},
            {.key = "show-corner",
             .label = "Lower left",
             .help = "Sparsity shows, for each iteration, how many frames sound at once and how long the source plays "
                     "on unbroken. Spectrum compares target and mosaic at the playhead.",
             .defaultValue = "sparsity",
             .choices = {{"sparsity", "Sparsity"}, {"spectrum", "Spectrum"}}}};
}

Measures measuresOf(const Fit& fit, const Sparsity& sparsity) {
    return {{rawCost, fit.cost},
            {matchedCost, fit.levelMatchedCost},
            {diagonalMeasure, sparsity.diagonalFrames},
            {polyphonyMeasure, sparsity.polyphony}};
}

ViewChoices::ViewChoices(const Settings& options, const Snapshot& snapshot)
    : change(showsChange(options) && snapshot.position() > 0),
      mosaic(options.choice<MosaicShown>("show-mosaic", {{"model", MosaicShown::Model},
                                                         {"heard", MosaicShown::Heard},
                                                         {"level", MosaicShown::Model},
                                                         {"coverage", MosaicShown::Coverage}})),
      level(options.word("show-mosaic") == "level"),
      spectrum(options.choice<bool>("show-corner", {{"sparsity", false}, {"spectrum", true}})) {}

Panel sparsityPanel(const Snapshot& snapshot, Area area) {
    const auto now = [&snapshot](const std::string& measure) {
        return formatSignificant(snapshot.measures().at(measure), 2);
    };
    Panel panel = measuresPanel(snapshot,
                                {{diagonalMeasure, {"in a diagonal " + now(diagonalMeasure), 3}},
                                 {polyphonyMeasure, {"at once " + now(polyphonyMeasure), 2}}},
                                area);
    panel.id = "sparsity";
    panel.y.label = "Frames";
    return panel;
}

View laidOut(FourPanels panels, const Snapshot& snapshot, const ViewChoices& choices, CornerPanel cornerPanel) {
    const Caption& caption = snapshot.step().caption;
    const std::string letter = endsIteration(snapshot.run().steps(), snapshot.position()) ? "H" : caption.symbol;
    const std::map<MosaicShown, std::string> mosaicTitles{{MosaicShown::Model, "Mosaic WH ≈ V"},
                                                          {MosaicShown::Heard, "Mosaic as heard"},
                                                          {MosaicShown::Coverage, "What is covered of the target"}};
    name(panels.source, "source", Role::Templates, "Source W", {0, 0, split, upperRow});
    name(panels.activations, "activations", Role::Activations,
         choices.change ? "Activations, changed by " + lowerCase(caption.title) : "Activations " + letter,
         {split, 0, 1 - split, upperRow});
    name(panels.mosaic, "mosaic", Role::Model, mosaicTitles.at(choices.mosaic),
         {split, upperRow, 1 - split, middleRow});
    name(panels.target, "target", Role::Target, "Target V", {split, upperRow + middleRow, 1 - split, lowerRow});
    panels.source.map->transposed = true;
    panels.activations.inspectable = panels.mosaic.inspectable = true;
    if (choices.change) {
        panels.activations.map->coloured = true;
        panels.activations.legend = changeLegend();
    }
    if (choices.mosaic == MosaicShown::Coverage) {
        panels.mosaic.map->coloured = true;
        panels.mosaic.map->rangeDb = activationRangeDb;
        panels.mosaic.legend = {{"in the mosaic", playedColour},
                                {"only in the source", unusedColour},
                                {"not in the source", lackingColour}};
    }
    const Area corner{0, upperRow + middleRow, split, lowerRow};
    // Above the spectrum the cost needs room for an axis of its own.
    const double shift = choices.spectrum ? 0.035 : 0;
    Panel middle = choices.level ? levelPanel(snapshot, panels.mosaic.x) : panels.mosaic;
    name(middle, panels.mosaic.id, Role::Model, {}, panels.mosaic.area);
    return {panels.source,
            panels.activations,
            middle,
            panels.target,
            costPanel(snapshot, "KL / ΣV", {0, upperRow, split, middleRow + shift}),
            choices.spectrum ? spectrumPanel(panels.target, panels.mosaic, "mosaic",
                                             {0, corner.top + shift, split, corner.height - shift})
                             : cornerPanel(snapshot, corner)};
}

Matrix changeOfValues(const Matrix& earlier, const Matrix& now, const Snapshot& snapshot) {
    // Both are scaled to the same model sum, since Eq. 6 adds plain gain and the update takes it out again.
    const auto gainOf = [](const Snapshot& which) { return 1 / std::max(sumOf(*which.model()), 1e-30); };
    const double relativeGain = gainOf(snapshot.other(snapshot.position() - 1)) / gainOf(snapshot);
    return changeBetween(earlier, relativeGain, now, 1, snapshot.context());
}

Matrix coverageOf(const Matrix& target, const Matrix& played, const Matrix& offered, Context& context) {
    Matrix coloured(offered.n_rows, target.n_cols);
    const auto lengthOf = [](const Matrix& matrix, Index frame) {
        return std::sqrt(arma::dot(matrix.col(frame), matrix.col(frame))) + 1e-30F;
    };
    // Each frame is compared at its own level, unless it is 12 dB too quiet to count as playing the target's.
    const float leastLevelRatio = 0.25F * std::sqrt(arma::dot(played, played) / (arma::dot(target, target) + 1e-30F));
    context.forEachBlock({0, std::min(target.n_cols, played.n_cols)}, 64, [&](Range block) {
        for (Index frame = block.begin; frame < block.end; ++frame) {
            const float targetLength = lengthOf(target, frame);
            const float playedLength = std::max(lengthOf(played, frame), leastLevelRatio * targetLength);
            for (Index row = 0; row < coloured.n_rows; ++row) {
                const float needed = coveredShare * target(row, frame) / targetLength;
                const Index missed = offered(row, frame % offered.n_cols) >= needed ? unusedColour : lackingColour;
                coloured(row, frame) =
                    withColour(target(row, frame), played(row, frame) / playedLength >= needed ? playedColour : missed);
            }
        }
    });
    return coloured;
}

} // namespace tessera::mosaic
