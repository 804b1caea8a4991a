#include "core/platform/Processor.h"

#include <sched.h>
#if defined(__SSE__)
#include <xmmintrin.h>
#endif

namespace tessera::platform {
namespace {

#if defined(__SSE__)
constexpr unsigned flushBits = 0x8040;

unsigned readFlags() {
    return _mm_getcsr();
}

void writeFlags(unsigned flags) {
    _mm_setcsr(flags);
}
#elif defined(__aarch64__) && !defined(__clang__)
constexpr unsigned flushBits = 1U << 24U;

unsigned readFlags() {
    return __builtin_aarch64_get_fpcr();
}

void writeFlags(unsigned flags) {
    __builtin_aarch64_set_fpcr(flags);
}
#else
constexpr unsigned flushBits = 0;

unsigned readFlags() {
    return 0;
}

void writeFlags(unsigned /*flags*/) {}
#endif

} // namespace

unsigned usableCores() {
    cpu_set_t cores;
    return sched_getaffinity(0, sizeof cores, &cores) == 0 ? static_cast<unsigned>(CPU_COUNT(&cores)) : 1;
}

FlushDenormals::FlushDenormals() : saved_(readFlags()) {
    writeFlags(saved_ | flushBits);
}

FlushDenormals::~FlushDenormals() {
    writeFlags(saved_);
}

} // namespace tessera::platform
