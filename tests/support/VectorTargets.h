#pragma once

#include "core/kernels/Targets.h"

#include <gtest/gtest.h>
#include <hwy/targets.h>

namespace tessera::test {

/// The instruction sets that the kernels were built for and this machine has, the best first.
inline std::vector<std::int64_t> vectorTargets() {
    const std::vector<std::int64_t> targets = hwy::SupportedAndGeneratedTargets();
    // Highway may find none on an ARM processor that lacks AES. The kernels then run in the compiler's own.
    return targets.empty() ? std::vector<std::int64_t>{HWY_STATIC_TARGET} : targets;
}

/// Runs `body` once in each of them.
template <typename Body>
void forEachVectorTarget(const Body& body) {
    for (const std::int64_t target : vectorTargets()) {
        SCOPED_TRACE(hwy::TargetName(target));
        hwy::SetSupportedTargetsForTest(target);
        body();
    }
    hwy::SetSupportedTargetsForTest(0);
}

} // namespace tessera::test
