#pragma once

#include <algorithm>
#include <compare>

namespace tessera {

/// Counts and indexes samples, frames and bins. The same type as Armadillo's.
using Index = unsigned long long;

/// The indexes from `begin` up to, and not including, `end`.
struct Range {
    Index begin = 0;
    Index end = 0;

    [[nodiscard]] Index size() const { return end - begin; }
    [[nodiscard]] bool contains(Index index) const { return index >= begin && index < end; }

    /// This range with `margin` more on each side, as far as `bounds` allows.
    [[nodiscard]] Range widened(Index margin, Range bounds) const {
        return {begin > bounds.begin + margin ? begin - margin : bounds.begin,
                end + margin < bounds.end ? end + margin : bounds.end};
    }

    /// Empty where the two do not meet.
    [[nodiscard]] Range commonPart(Range other) const {
        const Index first = std::max(begin, other.begin);
        return {first, std::max(first, std::min(end, other.end))};
    }

    auto operator<=>(const Range&) const = default;
};

struct Cell {
    Index row = 0;
    Index column = 0;

    bool operator==(const Cell&) const = default;
};

/// A stretch of an axis, in that axis's unit.
struct Interval {
    double low = 0;
    double high = 0;

    [[nodiscard]] double length() const { return high - low; }
    /// Its length is negative where the two do not meet.
    [[nodiscard]] Interval commonPart(Interval other) const {
        return {std::max(low, other.low), std::min(high, other.high)};
    }

    auto operator<=>(const Interval&) const = default;
};

constexpr Index divideRoundingUp(Index value, Index divisor) {
    return (value + divisor - 1) / divisor;
}

} // namespace tessera
