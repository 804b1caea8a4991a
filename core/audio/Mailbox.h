#pragma once

#include <array>
#include <atomic>

namespace tessera {

/// Hands the latest value from one thread to another, with no lock and no allocation. Older values are overwritten.
template <typename Value>
class Mailbox {
public:
    void post(const Value& value) {
        slots_[writing_] = value;
        writing_ = spare_.exchange(writing_ | fresh) & ~fresh;
    }

    /// Null when nothing has been posted since the last call. Valid until the next.
    const Value* collect() {
        if ((spare_ & fresh) == 0) {
            return nullptr;
        }
        reading_ = spare_.exchange(reading_) & ~fresh;
        return &slots_[reading_];
    }

private:
    static constexpr unsigned fresh = 4;

    std::array<Value, 3> slots_{};
    unsigned writing_ = 0;
    unsigned reading_ = 1;
    std::atomic<unsigned> spare_ = 2;
};

} // namespace tessera
