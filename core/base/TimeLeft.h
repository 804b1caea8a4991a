#pragma once

#include "core/base/Context.h"

#include <chrono>

namespace tessera {

/// Follows reports of progress, and tells how long an activity should still take at its pace so far.
class TimeLeft {
public:
    using Clock = std::chrono::steady_clock;

    /// ", about 40 s left", to follow the activity's name. Empty when it is too early to say, or nearly over.
    std::string after(const Progress& progress, Clock::time_point now = Clock::now());

private:
    std::string activity_;
    double firstFraction_ = 0;
    Clock::time_point started_;
};

} // namespace tessera
