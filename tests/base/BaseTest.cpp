#include "core/base/Error.h"
#include "core/base/Text.h"
#include "core/base/TimeLeft.h"
#include "tests/support/Signals.h"

#include <rapidcheck/gtest.h>

namespace tessera::test {

TEST(Text, ParsesWholeFiniteNumbersOnly) {
    EXPECT_EQ(parseNumber("-2.5e1"), -25);
    for (const char* text : {"", "3 ", "1,5", "nan", "inf", "1e999", "0x10", "many"}) {
        EXPECT_EQ(parseNumber(text), std::nullopt) << text;
    }
}

RC_GTEST_PROP(Text, ExactFormReadsBack, (double value)) {
    RC_ASSERT(parseNumber(formatExact(value)) == value);
}

TEST(Text, NamesUnits) {
    EXPECT_EQ(formatDuration(0.1393), "139 ms");
    EXPECT_EQ(formatCount(1, "frame"), "1 frame");
    EXPECT_EQ(formatAlternatives({"a", "b", "c"}), "a, b or c");
    EXPECT_EQ(formatExact(1e6), "1000000");
    EXPECT_EQ(describe(Error("a\nb\033")), "a b ");
}

TEST(Context, VisitsEveryIndexOnceInBlocksThatIgnoreTheThreadCount) {
    for (const Index threads : {1, 2, 7}) {
        std::vector<Index> blockOf(103);
        Context(threads).forEachBlock({3, 103}, 10, [&](Range block) {
            for (Index index = block.begin; index < block.end; ++index) {
                blockOf[index] += block.begin;
            }
        });
        for (Index index = 3; index < blockOf.size(); ++index) {
            ASSERT_EQ(blockOf[index], (index - 3) / 10 * 10 + 3);
        }
    }
}

TEST(Context, PassesOnAFailureAndWorksAfterwards) {
    Context context(3);
    EXPECT_THAT(
        [&] { context.forEach(50, [](Index index) { std::ignore = index == 17 ? throw Error("seventeen") : 0; }); },
        failsWith<Error>("seventeen"));
    std::atomic<Index> sum = 0;
    context.forEach(5, [&](Index index) { sum += index; });
    EXPECT_EQ(sum, 10);
}

TEST(Context, StopsBetweenBlocksWhenCancelled) {
    std::atomic<bool> cancelled = false;
    Index done = 0;
    EXPECT_THROW(Context(1, &cancelled).forEach(100, [&](Index /*index*/) { cancelled = ++done == 3; }), Cancelled);
    EXPECT_EQ(done, 3);
}

TEST(Context, FlushesDenormalsInItsWorkOnly) {
    volatile float small = 1e-30F;
    Context(2).forEach(8, [&](Index /*index*/) { EXPECT_EQ(small * 1e-10F, 0); });
    EXPECT_GT(small * 1e-10F, 0);
}

TEST(TimeLeft, FollowsThePaceOfEachActivity) {
    TimeLeft left;
    const auto at = [](int seconds) { return TimeLeft::Clock::time_point(std::chrono::seconds(seconds)); };
    EXPECT_EQ(left.after({"Reading", 0}, at(100)), "");
    EXPECT_EQ(left.after({"Reading", 0.001}, at(101)), "");
    EXPECT_EQ(left.after({"Reading", 0.01}, at(103)), ", about 5 min left");
    EXPECT_EQ(left.after({"Reading", 0.75}, at(130)), ", about 10 s left");
    EXPECT_EQ(left.after({"Solving", 0.25}, at(140)), "");
    EXPECT_EQ(left.after({"Solving", 0.5}, at(142)), ", about 4 s left");
}

TEST(Memory, RefusesWithBothFiguresAndTheWaysOut) {
    EXPECT_NO_THROW(requireMemory(1e6, "A small job", ""));
    EXPECT_THAT([] { requireMemory(1e15, "The job", "Use less."); },
                failsWith<Error>("The job needs about", "memory", "is available", "Use less."));
}

TEST(Memory, LargeBlockIsReusedOnlyForItsOwnSize) {
    constexpr std::size_t bytes = 40 << 20;
    const auto firstByteThenMarked = [](std::size_t size) {
        auto* block = static_cast<char*>(allocateAligned(size));
        const char first = std::exchange(block[0], 'x');
        block[size - 1] = 'x';
        freeAligned(block);
        return first;
    };
    firstByteThenMarked(bytes);
    EXPECT_EQ(firstByteThenMarked(bytes), 'x');
    EXPECT_NE(firstByteThenMarked(2 * bytes), 'x');
    EXPECT_NE(firstByteThenMarked(bytes), 'x');
}

TEST(Sound, GainMatchesTheLevelUnlessThePeakWouldPass) {
    const Matrix click{{0.5F, 0, 0, 0}};
    EXPECT_FLOAT_EQ(matchingGain(click, 0.1), 0.4F);
    EXPECT_NEAR(0.5 * matchingGain(click, 0.9), 0.891, 1e-3);
    EXPECT_EQ(matchingGain(Matrix(4, 1), 0.1), 0);
}

} // namespace tessera::test
