#pragma once

#include <cstdint>
#include <functional>
#include <ostream>

namespace tessera::test {

/// How many times memory has been allocated so far, by any code and on all threads.
std::uint64_t allocationCount();

/// The calls that an audio callback must not make, because any of them can wait for another thread.
struct BlockingCalls {
    /// By `new`, `malloc` or its relatives, in our code or in a library.
    std::uint64_t allocations = 0;
    std::uint64_t frees = 0;
    /// Of a mutex or a shared mutex, in our own code.
    std::uint64_t locks = 0;

    bool operator==(const BlockingCalls&) const = default;
};

std::ostream& operator<<(std::ostream& stream, const BlockingCalls& calls);

/// What `work` does on the calling thread.
BlockingCalls blockingCallsOf(const std::function<void()>& work);

} // namespace tessera::test
