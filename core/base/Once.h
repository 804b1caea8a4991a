#pragma once

#include "core/base/Matrix.h"

#include <mutex>

namespace tessera {

/// A value that is computed when it is first wanted, by any thread. It only saves time: `make` must always give the
/// same.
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
        }
        return value_;
    }

private:
    mutable std::mutex mutex_;
    mutable std::shared_ptr<const Value> value_;
};

} // namespace tessera
