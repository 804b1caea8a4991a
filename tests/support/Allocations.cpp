#include "tests/support/Allocations.h"

#include <atomic>
#include <cstdlib>
#include <new>

// The linker sends our own calls here (see --wrap in tests/CMakeLists.txt), which leaves the sanitizers their
// allocators. NOLINTBEGIN(bugprone-reserved-identifier, readability-identifier-naming)
namespace {
std::atomic<std::uint64_t> allocations = 0;
} // namespace

extern "C" {
void* __real__Znwm(std::size_t bytes);
void* __real_aligned_alloc(std::size_t alignment, std::size_t bytes);

void* __wrap__Znwm(std::size_t bytes) {
    ++allocations;
    return __real__Znwm(bytes);
}

void* __wrap_aligned_alloc(std::size_t alignment, std::size_t bytes) {
    ++allocations;
    return __real_aligned_alloc(alignment, bytes);
}
}
// NOLINTEND(bugprone-reserved-identifier, readability-identifier-naming)

std::uint64_t tessera::test::allocationCount() {
    return allocations;
}
