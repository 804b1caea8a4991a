#include "core/methods/mosaic/grains/ListedRun.h"

#include "core/methods/mosaic/Layout.h"
#include "core/methods/mosaic/grains/Explanation.h"
#include "core/methods/mosaic/grains/Tracing.h"

namespace tessera::mosaic::grains {

Measures ListedRun::measure(const Snapshot& snapshot) const {
    const Fit fit = measureFit(*fitted(snapshot), *snapshot.model(), snapshot.context());
    return measuresOf(fit, measureSparsity(snapshot.state<Listed>().activations, snapshot.context()));
}

SharedMatrix ListedRun::fitted(const Snapshot& snapshot) const {
    const Problem& problem = problemOf(snapshot);
    return snapshot.other(0).memo("V",
                                  [&] { return share(targetOf(problem, problem.allFrames(), snapshot.context())); });
}

Matrix ListedRun::model(const Snapshot& snapshot) const {
    return modelOf(problemOf(snapshot), snapshot.state<Listed>(), snapshot.context());
}

std::map<std::string, SharedMatrix> ListedRun::matrices(const Snapshot& snapshot) const {
    const Problem& problem = problemOf(snapshot);
    const auto state = snapshot.state<Listed>();
    const std::vector<Row>& rows = state.table->rows;
    requireMemory(sizeof(float) * static_cast<double>(rows.size() * (2 * state.frames.size() + problem.bands())),
                  "Writing all of H", "Use a shorter target.");
    Matrix templates(problem.bands(), rows.size());
    for (Index row = 0; row < rows.size() && rows[row].source != Row::noSource; ++row) {
        problem.fillTemplate(rows[row], columnOf(templates, row));
    }
    return {{"V", fitted(snapshot)},
            {"W", share(std::move(templates))},
            {"H", state.activations.whole()},
            {"H0", snapshot.other(0).state<Listed>().inPlacesOf(state).whole()}};
}

std::optional<Inspection> ListedRun::inspect(const Snapshot& snapshot, const Pick& pick) const {
    return explain(problemOf(snapshot), snapshot, pick);
}

std::map<SoundPlace, double> ListedRun::shares(const Snapshot& snapshot) const {
    const Problem& problem = problemOf(snapshot);
    const auto state = snapshot.state<Listed>();
    const Matrix levels = cellLevelsOf(problem, state);
    std::vector<double> energies(problem.sources().size());
    for (Index cell = 0; cell < levels.n_elem; ++cell) {
        if (const double level = levels[cell]; level > 0) {
            energies[state.rowAt(cell % levels.n_rows, cell / levels.n_rows).source] += level * level;
        }
    }
    return sharesOf(energies);
}

} // namespace tessera::mosaic::grains
