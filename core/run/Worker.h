#pragma once

#include "core/base/Context.h"

#include <deque>

namespace tessera {

/// A thread that runs jobs one after the other, with the other cores to help.
class Worker {
public:
    using Job = std::function<void(Context&)>;
    using FailureHandler = std::function<void(const std::string& message)>;

    /// `listener` is called on the worker's thread.
    explicit Worker(Index threads = 0, Context::Listener listener = {});
    /// Cancels what is left, and waits for the running job to notice.
    ~Worker();
    Worker(const Worker&) = delete;
    Worker& operator=(const Worker&) = delete;

    /// `onFailure` is called on the worker's thread when the job throws anything but Cancelled.
    void enqueue(Job job, FailureHandler onFailure);

    /// Drops the waiting jobs and tells the running one to stop. Does not wait.
    void cancel();

private:
    void serve();

    std::mutex mutex_;
    std::condition_variable changed_;
    std::deque<std::pair<Job, FailureHandler>> waiting_;
    bool closing_ = false;
    std::atomic<bool> cancelled_ = false;
    Context context_;
    std::thread thread_;
};

} // namespace tessera
