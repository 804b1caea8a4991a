#include "core/platform/Allocator.h"
#include "core/platform/Processor.h"
#include "core/platform/SharedLibraries.h"

#include <gtest/gtest.h>

#include <bit>
#include <cstring>
#include <future>
#include <limits>
#include <thread>

namespace tessera::test {
namespace {

constexpr float leastNormal = std::numeric_limits<float>::min();
constexpr float leastDenormal = std::numeric_limits<float>::denorm_min();

/// Multiplies at run time, here and now. It looks at the bits, since a comparison would flush its operands too.
bool productIsZero(float a, float b) {
    const volatile float factor = a;
    const volatile float product = factor * b;
    return std::bit_cast<std::uint32_t>(float{product}) == 0;
}

} // namespace

TEST(PlatformProcessor, FlushesDenormalResultsAndOperandsButNoOtherNumber) {
    const platform::FlushDenormals flush;
    EXPECT_TRUE(productIsZero(leastNormal, 0.25F));
    EXPECT_TRUE(productIsZero(leastDenormal, 1e30F));
    EXPECT_FALSE(productIsZero(2 * leastNormal, 0.5F));
}

TEST(PlatformProcessor, FlushesUntilTheOutermostGuardEnds) {
    {
        const platform::FlushDenormals outer;
        { const platform::FlushDenormals inner; }
        EXPECT_TRUE(productIsZero(leastNormal, 0.25F));
    }
    EXPECT_FALSE(productIsZero(leastNormal, 0.25F));
    EXPECT_FALSE(productIsZero(leastDenormal, 1e30F));
}

TEST(PlatformProcessor, FlushesOnItsOwnThreadOnly) {
    std::promise<void> flushing;
    std::future<bool> flushedElsewhere = std::async(std::launch::async, [begun = flushing.get_future()] {
        begun.wait();
        return productIsZero(leastNormal, 0.25F);
    });
    const platform::FlushDenormals flush;
    flushing.set_value();
    EXPECT_FALSE(flushedElsewhere.get());
}

TEST(PlatformProcessor, HasAtLeastOneCoreAndNoMoreThanTheMachine) {
    EXPECT_GE(platform::usableCores(), 1);
    EXPECT_LE(platform::usableCores(), std::thread::hardware_concurrency());
}

TEST(PlatformMemory, BlockIsAlignedAndKnowsItsSize) {
    for (const std::size_t alignment : {std::size_t{16}, std::size_t{64}, platform::hugePageBytes}) {
        const std::size_t bytes = 3 * alignment;
        void* block = platform::allocate(bytes, alignment);
        ASSERT_NE(block, nullptr);
        std::memset(block, 0xff, bytes);
        EXPECT_EQ(reinterpret_cast<std::uintptr_t>(block) % alignment, 0);
        EXPECT_GE(platform::sizeOfBlock(block), bytes);
        EXPECT_LT(platform::sizeOfBlock(block), 2 * bytes);
        platform::release(block);
    }
}

TEST(PlatformMemory, SizeThatWouldWrapAroundGetsNoBlock) {
    void* block = platform::allocate(std::numeric_limits<std::size_t>::max() - 63, 64);
    EXPECT_EQ(block, nullptr);
    EXPECT_EQ(platform::sizeOfBlock(block), 0);
    platform::release(block);
}

TEST(PlatformMemory, RoomIsCountedInBytes) {
    // No machine that builds Tessera has less than 30 MB free, and none has a petabyte. A count of pages or of
    // kilobytes would lie under the first bound on all but the largest.
    EXPECT_GT(platform::roomInMemory(), 3e7);
    EXPECT_LT(platform::roomInMemory(), 1e15);
}

TEST(PlatformLibrary, ThatIsNotInstalledIsNull) {
    EXPECT_EQ(platform::loadLibrary("tessera-no-such-library", 1), nullptr);
}

#ifdef __GLIBC__
TEST(PlatformLibrary, IsFoundByItsNameAndVersionAndGivesItsFunctions) {
    EXPECT_EQ(platform::loadLibrary("m", 99), nullptr);
    void* library = platform::loadLibrary("m", 6);
    ASSERT_NE(library, nullptr);
    EXPECT_EQ(platform::findFunction(library, "noSuchFunction"), nullptr);
    const auto roundDown = reinterpret_cast<double (*)(double)>(platform::findFunction(library, "floor"));
    ASSERT_NE(roundDown, nullptr);
    EXPECT_EQ(roundDown(2.5), 2);
}
#endif

} // namespace tessera::test
