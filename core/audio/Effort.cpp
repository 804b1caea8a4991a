#include "core/audio/Effort.h"

#include <algorithm>

namespace tessera {

void Effort::noteBlock(double busySeconds) {
    // A method works once a frame and rests in between, so its load only shows over several frames.
    constexpr double judgedSeconds = 0.1;
    // A second processor runs beside the first while a setting changes, and must find room.
    constexpr double mostLoad = 0.5;
    constexpr double rise = 0.04;
    heardSeconds_ += blockSeconds_;
    busySeconds_ += busySeconds;
    longestSeconds_ = std::max(longestSeconds_, busySeconds);
    const double strain = std::max(busySeconds_ / (mostLoad * judgedSeconds), longestSeconds_ / slackSeconds_);
    if (strain > 1) {
        share_ /= 2;
    } else if (heardSeconds_ < judgedSeconds) {
        return;
    } else if (strain < 0.7) {
        share_ = std::min(share_ + rise, 1.0);
    }
    heardSeconds_ = busySeconds_ = longestSeconds_ = 0;
}

} // namespace tessera
