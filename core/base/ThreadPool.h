#pragma once

#include "core/base/Index.h"

#include <atomic>
#include <condition_variable>
#include <exception>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

namespace tessera {

/// Shares numbered tasks among the calling thread and its helpers. One caller at a time, and no nesting.
class ThreadPool {
public:
    /// `threads` counts the caller; 0 means one for each core that the process may use.
    explicit ThreadPool(Index threads);
    ~ThreadPool();
    ThreadPool(const ThreadPool&) = delete;
    ThreadPool& operator=(const ThreadPool&) = delete;

    [[nodiscard]] Index threads() const { return helpers_.size() + 1; }

    /// Runs task(0) … task(count - 1) with denormal numbers flushed to zero, and rethrows the first exception.
    void run(Index count, const std::function<void(Index)>& task);

private:
    void help();
    void takeTasks();

    std::mutex mutex_;
    std::condition_variable changed_;
    const std::function<void(Index)>* task_ = nullptr;
    Index count_ = 0;
    std::atomic<Index> next_ = 0;
    std::atomic<Index> round_ = 0;
    std::atomic<Index> busyHelpers_ = 0;
    bool closing_ = false;
    std::exception_ptr failure_;
    std::vector<std::thread> helpers_;
};

} // namespace tessera
