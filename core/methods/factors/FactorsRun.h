#pragma once

#include "core/methods/factors/Course.h"
#include "core/run/Session.h"

namespace tessera::factors {

/// The ids of the panels whose cells are those of W and of H.
inline const std::string templatesPanelId = "templates";
inline const std::string activationsPanelId = "activations";

/// A run that learns W and H, and lets the user change them. Its states are Factors. A method adds the view.
class FactorsRun : public Run, public Factorisation, public LearnsFactors, public Editable {
public:
    FactorsRun(Settings resolved, Job job, std::vector<std::string> remarks = {});

    [[nodiscard]] const Job& job() const { return job_; }
    [[nodiscard]] const Course& course() const { return course_; }

    [[nodiscard]] const Steps& steps() const override { return course_.steps(); }
    [[nodiscard]] Measures measure(const Snapshot& snapshot) const override;
    [[nodiscard]] Matrix model(const Snapshot& snapshot) const override;
    /// V, W, H, H0, and W0 where W is learned. The start has the edits that were made to it.
    [[nodiscard]] std::map<std::string, SharedMatrix> matrices(const Snapshot& snapshot) const override;
    /// Empty for a pick on any other panel than those of W and H. It has no marks.
    [[nodiscard]] std::optional<Inspection> inspect(const Snapshot& snapshot, const Pick& pick) const override;
    [[nodiscard]] SharedMatrix fitted(const Snapshot& /*snapshot*/) const override { return job_.data; }
    [[nodiscard]] const Deconvolution& problem() const override { return job_.problem; }
    /// Edits tie the parts to their names.
    [[nodiscard]] bool partsAreInterchangeable() const override {
        return job_.partsAreInterchangeable && job_.edits.empty();
    }
    [[nodiscard]] FactorEditor editorAt(Index position) const override { return course_.editorAt(position); }

private:
    Job job_;
    Course course_;
};

} // namespace tessera::factors
