#pragma once

#include "core/base/Once.h"
#include "core/methods/factorise/Data.h"
#include "core/methods/factors/FactorsRun.h"
#include "core/nmf/Svd.h"
#include "core/run/Method.h"

namespace tessera::factorise {

/// The ids of the panels that show W as images and as words. Their cells are not those of W.
inline const std::string imagesPanelId = "template-images";
inline const std::string topicsPanelId = "topics";

class FactoriseRun : public factors::FactorsRun, public Tabulated {
public:
    FactoriseRun(Settings resolved, factors::Job job, Data data);

    [[nodiscard]] const Data& data() const { return data_; }
    [[nodiscard]] Index parts() const { return job().partNames.size(); }
    /// Of V, with as many vectors as the run has parts.
    [[nodiscard]] std::shared_ptr<const Svd> svd(Context& context) const;

    [[nodiscard]] View view(const Snapshot& snapshot, const Settings& options) const override;
    /// Also WH, which holds the predictions. V has NaN in its missing cells.
    [[nodiscard]] std::map<std::string, SharedMatrix> matrices(const Snapshot& snapshot) const override;
    [[nodiscard]] std::optional<Inspection> inspect(const Snapshot& snapshot, const Pick& pick) const override;
    [[nodiscard]] LabelledMatrix table(const Snapshot& snapshot) const override;

private:
    /// The same cell as a pick on W or H itself. Empty where it shows none.
    [[nodiscard]] std::optional<Pick> pickOfFactor(const Snapshot& snapshot, const Pick& pick) const;

    Data data_;
    Once<Svd> svd_;
};

RunFactory runFactory();

} // namespace tessera::factorise
