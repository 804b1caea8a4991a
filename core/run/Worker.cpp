#include "core/run/Worker.h"

#include "core/base/Error.h"

namespace tessera {

Worker::Worker(Index threads, Context::Listener listener)
    : context_(threads, &cancelled_, std::move(listener)), thread_([this] { serve(); }) {}

Worker::~Worker() {
    {
        const std::lock_guard lock(mutex_);
        closing_ = true;
        cancelled_ = true;
    }
    changed_.notify_one();
    thread_.join();
}

void Worker::enqueue(Job job, FailureHandler onFailure) {
    const std::lock_guard lock(mutex_);
    waiting_.emplace_back(std::move(job), std::move(onFailure));
    changed_.notify_one();
}

void Worker::cancel() {
    const std::lock_guard lock(mutex_);
    waiting_.clear();
    cancelled_ = true;
}

void Worker::serve() {
    while (true) {
        std::unique_lock lock(mutex_);
        changed_.wait(lock, [this] { return closing_ || !waiting_.empty(); });
        if (closing_) {
            return;
        }
        const auto [job, onFailure] = std::move(waiting_.front());
        waiting_.pop_front();
        cancelled_ = false;
        lock.unlock();
        try {
            job(context_);
        } catch (const Cancelled&) {
            // A cancel is no failure, and its caller needs no reply.
        } catch (const std::exception& failure) {
            onFailure(describe(failure));
        }
    }
}

} // namespace tessera
