#include "core/methods/factorise/FactoriseRun.h"

#include "core/methods/factorise/Layout.h"
#include "core/methods/factorise/MatrixPanels.h"
#include "core/methods/factorise/Words.h"
#include "core/methods/factors/Parameters.h"
#include "core/methods/factors/Starts.h"

namespace tessera::factorise {
namespace {

Demand demandOf(const Data& data, Index parts, Index iterations) {
    const auto cells = static_cast<double>(data.values().n_elem);
    const auto factorCells = static_cast<double>((data.values().n_rows + data.values().n_cols) * parts);
    // The packed copies of V, the model and its pictures, and the partial sums of the update of W.
    const double bytes = sizeof(float) * (cells * (10 + static_cast<double>(parts) / 70) + 10 * factorCells);
    return {join("A factorisation of ", data.values().n_rows, " × ", data.values().n_cols, " cells"), bytes,
            cells * static_cast<double>(iterations) * (100 + 8 * static_cast<double>(parts)),
            "Use a smaller matrix or fewer --components."};
}

std::string startSentenceOf(const LoadedInputs& inputs, factors::StartKind kind) {
    const std::string usual = factors::describeStart(kind);
    const std::string ofTemplates = factors::describeStartOf(Factor::Templates, inputs, usual);
    const std::string ofActivations = factors::describeStartOf(Factor::Activations, inputs, usual);
    return join("The columns of W are templates, and H says how much of each goes into each column of V. ",
                ofTemplates == ofActivations ? join("Both start ", ofTemplates, ".")
                                             : join("W starts ", ofTemplates, ", and H ", ofActivations, "."));
}

SharedRun prepareFactorisation(const LoadedInputs& inputs, const Settings& given, Cache& /*cache*/, Context& context) {
    const LoadedFile& file = inputs.at("matrix").front();
    Data data(file, given);
    const Index parts = factors::partsInStartFiles(inputs).value_or(given.count("components"));
    Settings settings = given;
    settings.values["components"] = static_cast<double>(parts);
    const factors::Schedule schedule = factors::scheduleOf(settings);
    context.plan(demandOf(data, parts, schedule.iterations));

    const factors::StartKind kind = factors::startKindOf(settings);
    const Objective objective{factors::betaOf(settings), settings.number("sparsity")};
    factors::Job job{.problem = Deconvolution(data.matrix().values, {}, objective, data.matrix().known),
                     .data = data.matrix().values,
                     .start = factors::withStartFiles(
                         factors::startOf(kind, *data.filled(), parts, settings.count("seed"), context), inputs),
                     .startSentence = startSentenceOf(inputs, kind),
                     .schedule = schedule,
                     .input = file.place,
                     .edits = file.edit.factorEdits};
    for (Index part = 1; part <= parts; ++part) {
        job.partNames.push_back(join(part));
    }
    if (objective.sparsity > 0 && !schedule.fixed) {
        // Otherwise H would dodge the weight by trading scale with W.
        job.rescale = [](const Factors& state) { return withUnitTemplates(state, {}); };
    }
    return std::make_shared<const FactoriseRun>(std::move(settings), std::move(job), std::move(data));
}

Interval stretchOf(Range cells) {
    return Grid{1, 1}.extentOf(cells);
}

Interval stretchOf(Index cell) {
    return stretchOf({cell, cell + 1});
}

} // namespace

FactoriseRun::FactoriseRun(Settings resolved, factors::Job job, Data data)
    : FactorsRun(std::move(resolved), std::move(job), data.remarks()), data_(std::move(data)) {}

std::shared_ptr<const Svd> FactoriseRun::svd(Context& context) const {
    return svd_.get([&] { return truncatedSvd(*data_.filled(), parts(), context); });
}

View FactoriseRun::view(const Snapshot& snapshot, const Settings& options) const {
    return layoutOf(*this, snapshot, options);
}

std::map<std::string, SharedMatrix> FactoriseRun::matrices(const Snapshot& snapshot) const {
    std::map<std::string, SharedMatrix> all = FactorsRun::matrices(snapshot);
    all["V"] = data_.withNaNs();
    all["WH"] = snapshot.model();
    return all;
}

LabelledMatrix FactoriseRun::table(const Snapshot& snapshot) const {
    return {.values = snapshot.model(), .rowNames = data_.matrix().rowNames, .columnNames = data_.matrix().columnNames};
}

std::optional<Pick> FactoriseRun::pickOfFactor(const Snapshot& snapshot, const Pick& pick) const {
    std::optional<Cell> cell;
    if (pick.panel == imagesPanelId && data_.is(LabelledMatrix::Kind::Images)) {
        cell = Gallery(data_.matrix().imageSize, parts()).cellAt(pick.cell);
    } else if (pick.panel == topicsPanelId && pick.cell.row < parts()) {
        const auto rows =
            strongestRows(*snapshot.state<Factors>().templates, pick.cell.row, MatrixPanels::wordsOfTopic);
        cell =
            pick.cell.column < rows.size() ? std::optional(Cell{rows[pick.cell.column], pick.cell.row}) : std::nullopt;
    } else {
        return pick;
    }
    return cell ? std::optional(Pick{factors::templatesPanelId, *cell}) : std::nullopt;
}

std::optional<Inspection> FactoriseRun::inspect(const Snapshot& snapshot, const Pick& pick) const {
    const std::optional<Pick> own = pickOfFactor(snapshot, pick);
    std::optional<Inspection> inspection = own ? FactorsRun::inspect(snapshot, *own) : std::nullopt;
    if (!own || !inspection) {
        return std::nullopt;
    }
    const bool ofTemplates = own->panel == factors::templatesPanelId;
    const Index part = ofTemplates ? own->cell.column : own->cell.row;
    inspection->rowsDescend = true;
    inspection->pickPanel = own->panel;
    if (const auto& names = ofTemplates ? data_.matrix().rowNames : data_.matrix().columnNames; !names.empty()) {
        inspection->title += join(" (", names[ofTemplates ? own->cell.row : own->cell.column], ")");
    }
    // The update of a cell of W sums along its row of V and its part's row of H. That of H sums down the columns.
    if (ofTemplates) {
        inspection->marks.insert({factors::activationsPanelId, {std::nullopt, stretchOf(part)}});
    } else if (data_.is(LabelledMatrix::Kind::Images)) {
        const CellBox image = Gallery(data_.matrix().imageSize, parts()).pixelsOf(part);
        inspection->marks.insert({imagesPanelId, {stretchOf(image.columns), stretchOf(image.rows)}});
    } else {
        inspection->marks.insert({{factors::templatesPanelId, {stretchOf(part), std::nullopt}},
                                  {topicsPanelId, {std::nullopt, stretchOf(part)}}});
    }
    if (!data_.is(LabelledMatrix::Kind::Images)) {
        const Mark line = ofTemplates ? Mark{std::nullopt, stretchOf(own->cell.row)}
                                      : Mark{stretchOf(own->cell.column), std::nullopt};
        inspection->marks.insert({{"target", line}, {"model", line}});
    }
    return inspection;
}

RunFactory runFactory() {
    return RunFactory::of<FactoriseRun>(prepareFactorisation);
}

} // namespace tessera::factorise
