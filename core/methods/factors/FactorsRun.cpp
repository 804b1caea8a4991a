#include "core/methods/factors/FactorsRun.h"

#include "core/methods/factors/Explanation.h"

namespace tessera::factors {
namespace {

std::vector<std::string> withRemarksOnEdits(std::vector<std::string> remarks, const Job& job) {
    const PlacedEdits placed = placeEdits(job.edits, layoutOf(job));
    if (const Index lost = job.edits.size() - placed.size(); lost > 0) {
        remarks.push_back(join("With these settings W and H lack the parts or the cells of ", lost, " of your ",
                               formatCount(static_cast<double>(job.edits.size()), "edit"), ". Those are left out."));
    }
    const auto isLate = [&job](const PlacedEdit& each) { return each.edit.iteration > job.schedule.iterations; };
    if (std::ranges::any_of(placed, isLate)) {
        remarks.push_back(join("You have edited W or H after iteration ", job.schedule.iterations,
                               ", where the run now ends. Those edits are made at its end."));
    }
    return remarks;
}

} // namespace

FactorsRun::FactorsRun(Settings resolved, Job job, std::vector<std::string> remarks)
    : Run(std::move(resolved), withRemarksOnEdits(std::move(remarks), job)), job_(std::move(job)), course_(job_) {}

Measures FactorsRun::measure(const Snapshot& snapshot) const {
    const Fit fit = job_.problem.fit(*snapshot.model(), snapshot.context());
    return {{rawCost, fit.cost}, {matchedCost, fit.levelMatchedCost}};
}

Matrix FactorsRun::model(const Snapshot& snapshot) const {
    return convolve(snapshot.state<Factors>(), job_.problem.shape(), snapshot.context());
}

std::map<std::string, SharedMatrix> FactorsRun::matrices(const Snapshot& snapshot) const {
    const auto now = snapshot.state<Factors>();
    const bool startIsEdited = snapshot.position() > 0 && course_.edits().contains(1);
    const Factors start = startIsEdited ? edited(job_.start, course_.edits().at(1), course_.layout()) : job_.start;
    std::map<std::string, SharedMatrix> all{
        {"V", job_.data}, {"W", now.templates}, {"H", now.activations}, {"H0", start.activations}};
    if (job_.schedule.fixed != Factor::Templates) {
        all["W0"] = start.templates;
    }
    return all;
}

std::optional<Inspection> FactorsRun::inspect(const Snapshot& snapshot, const Pick& pick) const {
    if (pick.panel != templatesPanelId && pick.panel != activationsPanelId) {
        return std::nullopt;
    }
    return explainCell(job_, course_, snapshot,
                       pick.panel == templatesPanelId ? Factor::Templates : Factor::Activations, pick.cell);
}

} // namespace tessera::factors
