#pragma once

#include "core/base/Matrix.h"

#include <atomic>
#include <mutex>
#include <stdexcept>

namespace tessera {

/// A value that is computed when it is first wanted, by any thread.
template <typename Value>
class Once {
public:
    /// Two threads may both call `make`, since one that waited for the other could not be cancelled.
    template <typename Make>
    std::shared_ptr<const Value> get(const Make& make) const {
        std::unique_lock lock(mutex_);
        if (!value_) {
            lock.unlock();
            std::shared_ptr<const Value> fresh = share<Value>(make());
            lock.lock();
            value_ = value_ ? value_ : fresh;
            made_ = value_.get();
        }
        return value_;
    }

    /// For callers that come after a `get`. It takes no lock.
    [[nodiscard]] const Value& made() const {
        const Value* value = made_;
        if (value == nullptr) {
            throw std::logic_error("A value was read before it was made.");
        }
        return *value;
    }

private:
    mutable std::mutex mutex_;
    mutable std::shared_ptr<const Value> value_;
    mutable std::atomic<const Value*> made_ = nullptr;
};

} // namespace tessera
