#pragma once

#include "core/base/Index.h"

#include <algorithm>
#include <atomic>
#include <span>
#include <vector>

namespace tessera {

/// A queue of samples between one thread that pushes and one that pops, with no lock and no allocation.
class Ring {
public:
    explicit Ring(Index capacity) : samples_(capacity) {}

    [[nodiscard]] Index size() const { return pushed_ - popped_; }
    [[nodiscard]] Index room() const { return samples_.size() - size(); }
    /// These two count from the start, and skipped samples count as popped.
    [[nodiscard]] Index pushed() const { return pushed_; }
    [[nodiscard]] Index popped() const { return popped_; }

    /// These three move as many as they can, and return the count.
    Index push(std::span<const float> from) {
        const Index count = std::min<Index>(from.size(), room());
        for (Index n = 0, at = pushed_; n < count; ++n) {
            samples_[(at + n) % samples_.size()] = from[n];
        }
        pushed_ += count;
        return count;
    }

    Index pop(std::span<float> into) {
        const Index count = std::min<Index>(into.size(), size());
        for (Index n = 0, at = popped_; n < count; ++n) {
            into[n] = samples_[(at + n) % samples_.size()];
        }
        popped_ += count;
        return count;
    }

    Index skip(Index wanted) {
        const Index count = std::min(wanted, size());
        popped_ += count;
        return count;
    }

private:
    std::vector<float> samples_;
    std::atomic<Index> pushed_ = 0;
    std::atomic<Index> popped_ = 0;
};

} // namespace tessera
