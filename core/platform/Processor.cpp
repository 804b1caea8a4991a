#include "core/platform/Processor.h"

#if defined(__SSE__)
#include <xmmintrin.h>
#endif

#include <cstdint>

namespace tessera::platform {
namespace {

#if defined(__SSE__)
/// FTZ for results and DAZ for operands, in the register MXCSR.
constexpr unsigned flushBits = 0x8040;

unsigned readFlags() {
    return _mm_getcsr();
}

void writeFlags(unsigned flags) {
    _mm_setcsr(flags);
}
#elif defined(__aarch64__)
/// FZ in the floating-point control register, which covers both operands and results.
constexpr unsigned flushBits = 1U << 24U;

// GCC and Clang share no built-in function for this register. Its upper half is reserved, and reads as zero.
unsigned readFlags() {
    std::uint64_t flags = 0;
    asm volatile("mrs %0, fpcr" : "=r"(flags));
    return static_cast<unsigned>(flags);
}

void writeFlags(unsigned flags) {
    asm volatile("msr fpcr, %0" : : "r"(std::uint64_t{flags}) : "memory");
}
#else
#warning "Denormal numbers are not flushed on this processor, so long runs will be slow."
constexpr unsigned flushBits = 0;

unsigned readFlags() {
    return 0;
}

void writeFlags(unsigned /*flags*/) {}
#endif

} // namespace

FlushDenormals::FlushDenormals() : saved_(readFlags()) {
    writeFlags(saved_ | flushBits);
}

FlushDenormals::~FlushDenormals() {
    writeFlags(saved_);
}

} // namespace tessera::platform
