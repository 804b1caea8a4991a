#include "core/platform/Allocator.h"
#include "core/platform/Processor.h"
#include "core/platform/RealTime.h"
#include "core/platform/windows/Win32.h"

#include <timeapi.h>

#include <algorithm>
#include <bit>
#include <limits>

// This process's share of the memory and the processor.
namespace tessera::platform {

void preferHugePages(void* /*block*/, std::size_t /*bytes*/) {
    // Windows keeps them for users with a special privilege.
}

double roomInMemory() {
    MEMORYSTATUSEX memory{.dwLength = sizeof memory};
    return GlobalMemoryStatusEx(&memory) != FALSE
               ? static_cast<double>(std::min(memory.ullAvailPhys, memory.ullAvailPageFile))
               : std::numeric_limits<double>::infinity();
}

unsigned usableCores() {
    DWORD_PTR ours = 0;
    DWORD_PTR all = 0;
    GetProcessAffinityMask(GetCurrentProcess(), &ours, &all);
    return static_cast<unsigned>(std::max(1, std::popcount(ours)));
}

RealTimePriority::RealTimePriority(Rank /*rank*/)
    : raised_(GetThreadPriority(GetCurrentThread()) == THREAD_PRIORITY_NORMAL &&
              SetThreadPriority(GetCurrentThread(), THREAD_PRIORITY_TIME_CRITICAL) != FALSE) {
    // Otherwise a sleeping thread wakes only every 16 ms.
    timeBeginPeriod(1);
}

RealTimePriority::~RealTimePriority() {
    timeEndPeriod(1);
    if (raised_) {
        SetThreadPriority(GetCurrentThread(), THREAD_PRIORITY_NORMAL);
    }
}

} // namespace tessera::platform
