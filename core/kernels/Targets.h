#pragma once

// The instruction sets that the kernels are built for, which Highway calls targets. Include this before Highway.

// The kernels keep their sums in arrays of vectors, and lay out their tiles by a width that is known when they are
// compiled. SVE's vectors have no size until the program runs, so they allow neither. Every processor that has SVE has
// NEON too, and uses that.
#define HWY_DISABLED_TARGETS (HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128)

namespace tessera::kernels {

/// Highway's name for the instruction set that the kernels now run in, such as "AVX2" or "NEON".
const char* targetInUse();

} // namespace tessera::kernels
