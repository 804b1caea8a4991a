#include "core/audio/PeriodMeter.h"

#include <algorithm>
#include <utility>

namespace tessera {

void PeriodMeter::note(double nowSeconds, double soundSeconds) {
    if (nowSeconds - std::exchange(lastCallSeconds_, nowSeconds) > soundSeconds / 4) {
        auto sorted = runSeconds_;
        std::ranges::sort(sorted);
        periodSeconds_ = sorted[sorted.size() / 2];
        std::shift_left(runSeconds_.begin(), runSeconds_.end(), 1);
        runSeconds_.back() = 0;
    }
    offsetSeconds_ = std::min(runSeconds_.back(), std::max(periodSeconds_ - soundSeconds, 0.0));
    runSeconds_.back() += soundSeconds;
}

} // namespace tessera
