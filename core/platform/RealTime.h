#pragma once

namespace tessera::platform {

/// While it lives, this thread runs ahead of all ordinary ones. Except on Windows, so does any thread that it starts,
/// for good. Where the user may not have real-time priority, or the thread has it already, nothing changes.
class RealTimePriority {
public:
    /// Both lie under the priorities that sound servers usually take, since the sound has to pass through those too.
    enum class Rank { Processing = 3, Device = 4 };

    explicit RealTimePriority(Rank rank);
    ~RealTimePriority();
    RealTimePriority(const RealTimePriority&) = delete;
    RealTimePriority& operator=(const RealTimePriority&) = delete;

private:
    bool raised_ = false;
};

} // namespace tessera::platform
