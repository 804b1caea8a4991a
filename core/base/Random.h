#pragma once

#include <cstdint>

namespace tessera {

/// SplitMix64's finaliser: every bit of `value` affects every bit of the result.
constexpr std::uint64_t scramble(std::uint64_t value) {
    value = (value ^ (value >> 30U)) * 0xbf58476d1ce4e5b9ULL;
    value = (value ^ (value >> 27U)) * 0x94d049bb133111ebULL;
    return value ^ (value >> 31U);
}

/// Random numbers that are the same on every platform. Each stream of a seed is independent of the others,
/// so blocks of work can draw their own in any order.
class Random {
public:
    explicit Random(std::uint64_t seed, std::uint64_t stream = 0) : state_(scramble(scramble(seed + 1) + stream)) {}

    /// Uniform in (0, 1].
    float unit() {
        state_ += 0x9e3779b97f4a7c15ULL;
        return static_cast<float>(static_cast<std::int32_t>(scramble(state_) >> 40U) + 1) * 0x1p-24F;
    }

    double between(double low, double high) { return low + (high - low) * unit(); }

private:
    std::uint64_t state_;
};

} // namespace tessera
