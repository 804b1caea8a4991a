#pragma once

#include "core/base/Index.h"

#include <algorithm>
#include <atomic>
#include <optional>
#include <span>
#include <vector>

namespace tessera {

/// A queue between one thread that pushes and one that pops, with no lock and no allocation.
template <typename Value>
class SpscQueue {
public:
    explicit SpscQueue(Index capacity) : values_(capacity) {}

    [[nodiscard]] Index size() const { return pushed_ - popped_; }
    [[nodiscard]] Index room() const { return values_.size() - size(); }
    [[nodiscard]] bool isFull() const { return room() == 0; }
    /// These two count from the start, and skipped values count as popped.
    [[nodiscard]] Index pushed() const { return pushed_; }
    [[nodiscard]] Index popped() const { return popped_; }

    /// These three move as many as they can, and return the count.
    Index push(std::span<const Value> from) {
        const Index count = std::min<Index>(from.size(), room());
        for (Index n = 0, at = pushed_; n < count; ++n) {
            values_[(at + n) % values_.size()] = from[n];
        }
        pushed_ += count;
        return count;
    }

    Index pop(std::span<Value> into) {
        const Index count = std::min<Index>(into.size(), size());
        for (Index n = 0, at = popped_; n < count; ++n) {
            into[n] = values_[(at + n) % values_.size()];
        }
        popped_ += count;
        return count;
    }

    Index skip(Index wanted) {
        const Index count = std::min(wanted, size());
        popped_ += count;
        return count;
    }

    /// Pushes one value, or drops it when the queue is full.
    void put(const Value& value) { push({&value, 1}); }

    [[nodiscard]] std::optional<Value> take() {
        Value value{};
        return pop({&value, 1}) == 1 ? std::optional(value) : std::nullopt;
    }

private:
    std::vector<Value> values_;
    std::atomic<Index> pushed_ = 0;
    std::atomic<Index> popped_ = 0;
};

} // namespace tessera
