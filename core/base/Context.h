#pragma once

#include "core/base/ThreadPool.h"

#include <string>

namespace tessera {

struct Progress {
    std::string activity;
    /// Of this activity, from 0 to 1.
    double fraction = 0;
    /// At the start of a long job, a sentence about the time and the memory that it should take.
    std::string forecast;
};

/// What a job is expected to take.
struct Demand {
    std::string job;
    double bytes = 0;
    /// In the floating-point operations of a matrix product, or as many as would take as long.
    double operations = 0;
    std::string waysOut;
};

/// What a long computation needs from its caller: cores, a way to be cancelled, and someone to report to.
class Context {
public:
    using Listener = std::function<void(const Progress&)>;

    explicit Context(Index threads = 0, const std::atomic<bool>* cancelled = nullptr, Listener listener = {});

    /// Calls `work` on blocks of `range`, on all cores, and throws Cancelled between blocks when asked to.
    /// The blocks do not depend on the number of threads, and so neither does any result.
    void forEachBlock(Range range, Index blockSize, const std::function<void(Range)>& work);
    void forEach(Index count, const std::function<void(Index)>& work);
    /// The same in rounds, with progress reported between them.
    void forEachReporting(const std::string& activity, Index count, const std::function<void(Index)>& work);

    /// Safe to call from any thread.
    void throwIfCancelled() const;

    /// Throws an Error when the job would not fit in memory. Reports a forecast when it is long.
    void plan(const Demand& demand) const;

    /// Never from two threads at once.
    void report(const std::string& activity, Index done, Index total) const;
    /// For one of many runs that make up a job: whatever `work` reports or plans, the listener hears `progress`.
    void reportingAs(const Progress& progress, const std::function<void()>& work);

private:
    ThreadPool pool_;
    const std::atomic<bool>* cancelled_;
    Listener listener_;
};

} // namespace tessera
