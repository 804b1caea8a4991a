#include "core/base/Context.h"

#include "core/base/Error.h"
#include "core/base/Memory.h"
#include "core/base/Text.h"

#include <cmath>

#include <algorithm>

namespace tessera {

Context::Context(Index threads, const std::atomic<bool>* cancelled, Listener listener)
    : pool_(threads), cancelled_(cancelled), listener_(std::move(listener)) {}

void Context::forEachBlock(Range range, Index blockSize, const std::function<void(Range)>& work) {
    forEach(divideRoundingUp(range.size(), blockSize), [&](Index block) {
        const Index begin = range.begin + block * blockSize;
        work({begin, std::min(begin + blockSize, range.end)});
    });
}

void Context::forEach(Index count, const std::function<void(Index)>& work) {
    pool_.run(count, [&](Index index) {
        throwIfCancelled();
        work(index);
    });
}

void Context::forEachReporting(const std::string& activity, Index count, const std::function<void(Index)>& work) {
    const Index perRound = std::max<Index>(8, count / 50);
    for (Index first = 0; first < count; first += perRound) {
        report(activity, first, count);
        forEach(std::min(perRound, count - first), [&](Index index) { work(first + index); });
    }
}

void Context::throwIfCancelled() const {
    if (cancelled_ != nullptr && *cancelled_) {
        throw Cancelled();
    }
}

void Context::plan(const Demand& demand) const {
    requireMemory(demand.bytes, demand.job, demand.waysOut);
    // This is about the speed of one core with AVX2.
    constexpr double operationsPerSecond = 55e9;
    const double seconds = demand.operations / operationsPerSecond / static_cast<double>(pool_.threads());
    if (listener_ && seconds >= 2) {
        listener_({"Preparing", 0,
                   join(demand.job, " should take about ", formatDuration(std::round(seconds)), " and ",
                        formatBytes(demand.bytes), " of memory.")});
    }
}

void Context::report(const std::string& activity, Index done, Index total) const {
    throwIfCancelled();
    if (listener_) {
        listener_({activity, static_cast<double>(done) / static_cast<double>(std::max<Index>(total, 1))});
    }
}

void Context::reportingAs(const Progress& progress, const std::function<void()>& work) {
    const Listener own = listener_;
    if (own) {
        listener_ = [&](const Progress& /*ofWork*/) { own(progress); };
    }
    try {
        work();
    } catch (...) {
        listener_ = own;
        throw;
    }
    listener_ = own;
}

} // namespace tessera
