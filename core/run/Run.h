#pragma once

#include "core/recipe/Settings.h"
#include "core/run/Facets.h"
#include "core/run/Step.h"

namespace tessera {

/// Figures about one position, by name.
using Measures = std::map<std::string, double>;

/// Every method's run measures these two: the cost as it is, and with the model's level matched to the target's.
inline const std::string rawCost = "cost";
inline const std::string matchedCost = "level-matched cost";

/// A recipe made ready: its steps, and how each of their states looks. Anything else is one of the facets in Facets.h.
/// A run never changes, so any thread may use it.
class Run {
public:
    /// `resolved` are the recipe's settings, with a value in place of each automatic one.
    /// `remarks` are sentences about where the run departs from what was asked.
    explicit Run(Settings resolved, std::vector<std::string> remarks = {})
        : settings_(std::move(resolved)), remarks_(std::move(remarks)) {}
    virtual ~Run() = default;
    /// A run stays in place, because its steps refer to it.
    Run(const Run&) = delete;
    Run& operator=(const Run&) = delete;

    [[nodiscard]] virtual const Steps& steps() const = 0;
    [[nodiscard]] virtual Measures measure(const Snapshot& snapshot) const = 0;
    /// `options` holds a value for each of the method's view options.
    [[nodiscard]] virtual View view(const Snapshot& snapshot, const Settings& options) const = 0;

    [[nodiscard]] const Settings& settings() const { return settings_; }
    [[nodiscard]] const std::vector<std::string>& remarks() const { return remarks_; }
    [[nodiscard]] Index lastPosition() const { return steps().size() - 1; }

    /// Null when the run lacks that facet.
    template <typename Facet>
    [[nodiscard]] const Facet* facet() const {
        return dynamic_cast<const Facet*>(this);
    }

    /// For a caller that knows that the run has the facet. Throws std::bad_cast otherwise.
    template <typename Facet>
    [[nodiscard]] const Facet& as() const {
        return dynamic_cast<const Facet&>(*this);
    }

private:
    Settings settings_;
    std::vector<std::string> remarks_;
};

using SharedRun = std::shared_ptr<const Run>;

} // namespace tessera
