#pragma once

namespace tessera {

/// How much of its search a live processor can afford, judged by the time that its blocks take. The share falls at once
/// when time is short, and rises slowly.
class Effort {
public:
    /// No single block should take longer than `slackSeconds`.
    Effort(double blockSeconds, double slackSeconds) : blockSeconds_(blockSeconds), slackSeconds_(slackSeconds) {}

    void noteBlock(double busySeconds);
    /// From 0 to 1.
    [[nodiscard]] double share() const { return share_; }

private:
    double blockSeconds_;
    double slackSeconds_;
    double share_ = 1;

    // Since the share was last judged.
    double heardSeconds_ = 0;
    double busySeconds_ = 0;
    double longestSeconds_ = 0;
};

} // namespace tessera
