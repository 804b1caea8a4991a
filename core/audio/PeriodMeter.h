#pragma once

#include <array>

namespace tessera {

/// Finds how much sound a device handles at a time. Its calls do not say, since one period may come as several calls
/// in a row, and so does the catching up after a stall.
class PeriodMeter {
public:
    /// For each call, with the length of its sound.
    void note(double nowSeconds, double soundSeconds);

    /// The median of the last few runs of calls. 0 until there have been three.
    [[nodiscard]] double periodSeconds() const { return periodSeconds_; }
    /// Where the sound of the latest call starts within its period.
    [[nodiscard]] double offsetSeconds() const { return offsetSeconds_; }

private:
    /// The latest is last, and may still grow.
    std::array<double, 5> runSeconds_{};
    double lastCallSeconds_ = 0;
    double periodSeconds_ = 0;
    double offsetSeconds_ = 0;
};

} // namespace tessera
