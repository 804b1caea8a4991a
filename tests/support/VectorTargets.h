#pragma once

#include <gtest/gtest.h>
#include <hwy/targets.h>

namespace tessera::test {

/// Runs `body` once for each instruction set that the kernels were built for and this machine has.
template <typename Body>
void forEachVectorTarget(const Body& body) {
    for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
        SCOPED_TRACE(hwy::TargetName(target));
        hwy::SetSupportedTargetsForTest(target);
        body();
    }
    hwy::SetSupportedTargetsForTest(0);
}

} // namespace tessera::test
