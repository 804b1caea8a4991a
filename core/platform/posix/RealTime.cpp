#include "core/platform/RealTime.h"

#include <pthread.h>
#include <sched.h>

namespace tessera::platform {
namespace {

bool scheduleThisThread(int policy, int priority) {
    const sched_param parameters{.sched_priority = priority};
    return pthread_setschedparam(pthread_self(), policy, &parameters) == 0;
}

bool isOrdinaryThread() {
    int policy = 0;
    sched_param parameters{};
    return pthread_getschedparam(pthread_self(), &policy, &parameters) == 0 && policy == SCHED_OTHER;
}

} // namespace

RealTimePriority::RealTimePriority(Rank rank)
    : raised_(isOrdinaryThread() && scheduleThisThread(SCHED_FIFO, static_cast<int>(rank))) {}

RealTimePriority::~RealTimePriority() {
    if (raised_) {
        scheduleThisThread(SCHED_OTHER, 0);
    }
}

} // namespace tessera::platform
