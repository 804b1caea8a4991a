#include "core/methods/factors/Job.h"

#include "core/base/Text.h"

namespace tessera::factors {

PartLayout layoutOf(const Job& job) {
    PartLayout layout{job.partNames, job.start.templates->n_rows, job.problem.shape().lags,
                      job.start.activations->n_cols};
    std::map<std::string, Index> uses;
    for (std::string& name : layout.names) {
        if (const Index use = ++uses[name]; use > 1) {
            name += join(" (", use, ")");
        }
    }
    return layout;
}

} // namespace tessera::factors
