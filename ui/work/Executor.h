#pragma once

#include "core/run/Worker.h"

#include <memory>

namespace tessera::ui {

/// Where the engine's jobs run, and how their replies come back. Tests have one that they step by hand.
class Executor {
public:
    /// All three functions are called where the jobs run.
    struct Task {
        Worker::Job job;
        /// For anything that the job throws but Cancelled.
        Worker::FailureHandler onFailure;
        /// May be empty.
        Context::Listener onProgress;
    };

    virtual ~Executor() = default;

    /// Tasks run one after the other.
    virtual void enqueue(Task task) = 0;
    /// Drops the waiting tasks and tells the running one to stop. Replies that are on their way still arrive.
    virtual void cancel() = 0;
    /// For a job: has `call` made on the window's thread, after the calls that were posted before it.
    virtual void post(std::function<void()> call) = 0;
};

/// Runs tasks on a worker, and passes on progress at most ten times a second. `threads` is 0 for one a core.
std::unique_ptr<Executor> makeThreadExecutor(Index threads);

} // namespace tessera::ui
