#include "core/base/ThreadPool.h"

#include "core/platform/Processor.h"

#include <chrono>
#include <utility>

namespace tessera {
namespace {

/// Rounds follow each other within microseconds, and waking a sleeping thread takes longer than that.
template <typename Condition>
void spinBriefly(const Condition& done) {
    const auto deadline = std::chrono::steady_clock::now() + std::chrono::microseconds(300);
    while (!done() && std::chrono::steady_clock::now() < deadline) {
        std::this_thread::yield();
    }
}

} // namespace

ThreadPool::ThreadPool(Index threads) {
    const Index helpers = (threads == 0 ? platform::usableCores() : threads) - 1;
    try {
        while (helpers_.size() < helpers) {
            helpers_.emplace_back([this] { help(); });
        }
    } catch (const std::system_error&) {
        // The system allows no more threads. The pool works with those it has, and the result is the same.
    }
}

ThreadPool::~ThreadPool() {
    {
        const std::lock_guard lock(mutex_);
        closing_ = true;
    }
    changed_.notify_all();
    for (std::thread& helper : helpers_) {
        helper.join();
    }
}

void ThreadPool::run(Index count, const std::function<void(Index)>& task) {
    std::unique_lock lock(mutex_);
    task_ = &task;
    count_ = count;
    next_ = 0;
    ++round_;
    lock.unlock();
    if (count > 1) {
        changed_.notify_all();
    }
    takeTasks();

    const auto finished = [this] { return busyHelpers_ == 0; };
    spinBriefly(finished);
    lock.lock();
    changed_.wait(lock, finished);
    task_ = nullptr;
    if (failure_) {
        std::rethrow_exception(std::exchange(failure_, nullptr));
    }
}

void ThreadPool::help() {
    Index lastRound = 0;
    while (true) {
        spinBriefly([&] { return round_ != lastRound; });
        std::unique_lock lock(mutex_);
        changed_.wait(lock, [&] { return closing_ || round_ != lastRound; });
        if (closing_) {
            return;
        }
        lastRound = round_;
        if (task_ == nullptr) {
            continue;
        }
        ++busyHelpers_;
        lock.unlock();
        takeTasks();
        lock.lock();
        --busyHelpers_;
        changed_.notify_all();
    }
}

void ThreadPool::takeTasks() {
    const platform::FlushDenormals flush;
    try {
        for (Index index = next_++; index < count_; index = next_++) {
            (*task_)(index);
        }
    } catch (...) {
        next_ = count_;
        const std::lock_guard lock(mutex_);
        if (!failure_) {
            failure_ = std::current_exception();
        }
    }
}

} // namespace tessera
