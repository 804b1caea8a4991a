#include "core/kernels/Targets.h"
#include "tests/support/VectorTargets.h"

#include <gmock/gmock.h>

#include <set>

namespace tessera::test {

TEST(Kernels, RunInTheBestInstructionSetThatTheProcessorHas) {
    EXPECT_STREQ(kernels::targetInUse(), hwy::TargetName(vectorTargets().front()));
#ifdef __aarch64__
    EXPECT_THAT(kernels::targetInUse(), testing::StartsWith("NEON"));
#endif
}

TEST(Kernels, FollowATestToEveryInstructionSet) {
    std::set<std::string> used;
    forEachVectorTarget([&used] { used.insert(kernels::targetInUse()); });
    EXPECT_EQ(used.size(), vectorTargets().size());
}

} // namespace tessera::test
