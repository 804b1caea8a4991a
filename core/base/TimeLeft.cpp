#include "core/base/TimeLeft.h"

#include "core/base/Text.h"

#include <cmath>

namespace tessera {

std::string TimeLeft::after(const Progress& progress, Clock::time_point now) {
    if (progress.activity != activity_ || progress.fraction <= firstFraction_) {
        activity_ = progress.activity;
        firstFraction_ = progress.fraction;
        started_ = now;
        return "";
    }
    const double done = progress.fraction - firstFraction_;
    const double spentSeconds = std::chrono::duration<double>(now - started_).count();
    const double seconds = spentSeconds * (1 - progress.fraction) / done;
    if ((done <= 0.03 && spentSeconds < 2) || seconds < 1) {
        return "";
    }
    return seconds <= 90 ? join(", about ", std::ceil(seconds), " s left")
                         : join(", about ", std::round(seconds / 60), " min left");
}

} // namespace tessera
