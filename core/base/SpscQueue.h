#pragma once

#include "core/base/Index.h"

#include <atomic>
#include <optional>
#include <vector>

namespace tessera {

/// Carries values in order from one thread to one other, with no lock and no allocation.
template <typename Value>
class SpscQueue {
public:
    explicit SpscQueue(Index capacity) : values_(capacity) {}

    [[nodiscard]] bool isFull() const { return put_ - taken_ == values_.size(); }

    /// Drops the value when it is full.
    void put(const Value& value) {
        if (!isFull()) {
            values_[put_ % values_.size()] = value;
            ++put_;
        }
    }

    [[nodiscard]] std::optional<Value> take() {
        if (put_ == taken_) {
            return std::nullopt;
        }
        const Value value = values_[taken_ % values_.size()];
        ++taken_;
        return value;
    }

private:
    std::vector<Value> values_;
    std::atomic<Index> put_ = 0;
    std::atomic<Index> taken_ = 0;
};

} // namespace tessera
