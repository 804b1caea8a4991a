#pragma once

#include "core/base/Memory.h"
#include "core/base/Shared.h"

#include <vector>

namespace tessera {

/// A live chain's output, gathered piece by piece.
class LiveRecording {
public:
    explicit LiveRecording(int rateHz) : rateHz_(rateHz) {}

    void append(std::vector<float> pairs);
    [[nodiscard]] int rateHz() const { return rateHz_; }
    [[nodiscard]] double seconds() const { return static_cast<double>(length_) / rateHz_; }
    /// Whether the memory would hardly hold more, and the copies that writing it takes.
    [[nodiscard]] bool isFull() const;
    [[nodiscard]] Sound sound() const;

private:
    int rateHz_;
    Index length_ = 0;
    double mostBytes_ = availableBytes() / 4;
    std::vector<std::vector<float>> pieces_;
};

} // namespace tessera
