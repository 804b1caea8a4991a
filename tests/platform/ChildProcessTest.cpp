#include "core/platform/ChildProcess.h"
#include "tests/platform/Files.h"
#include "tests/support/Emulator.h"
#include "tests/support/Sandbox.h"

namespace tessera::test {
namespace {

class PlatformChild : public testing::Test {
protected:
    /// Starts child/main.cpp.
    platform::ChildProcess start(const std::vector<std::string>& arguments, const std::string& input = "") const {
        std::vector<std::string> words = emulatorCommand();
        words.emplace_back(TESSERA_CHILD_PROGRAM);
        words.insert(words.end(), arguments.begin(), arguments.end());
        return {words, platform::File::toRead(writeText(folder / "input", input))};
    }

    Folder folder;
};

} // namespace

TEST_F(PlatformChild, GetsEachArgumentAsItIs) {
    platform::ChildProcess child = start({"list", "two words", "", R"(say "so")", R"(C:\end\)", R"(\")", "$a;%b%"});
    EXPECT_EQ(nextBytesOf(child.output(), 100), R"([two words][][say "so"][C:\end\][\"][$a;%b%])");
    EXPECT_TRUE(child.wait());
}

TEST_F(PlatformChild, ReadsItsInputAndWritesMoreThanAPipeHolds) {
    const std::string input = std::string(200'000, 'x') + "end";
    platform::ChildProcess child = start({"copy"}, input);
    EXPECT_TRUE(nextBytesOf(child.output(), input.size() + 1) == input);
    EXPECT_TRUE(child.wait());
    EXPECT_EQ(child.errors(), "");
}

TEST_F(PlatformChild, ThatFailsSaysSoAndIsNotHeldUpByItsOwnErrors) {
    platform::ChildProcess child = start({"unknown"});
    EXPECT_EQ(nextBytesOf(child.output(), 100), "");
    EXPECT_FALSE(child.wait());
    EXPECT_FALSE(child.wait());
    EXPECT_EQ(child.errors().substr(0, 13), "No such task!");
}

// If the child were not killed, this test would last an hour and run out of time.
TEST_F(PlatformChild, ThatNobodyWaitsForIsKilled) {
    const platform::ChildProcess child = start({"linger"});
    EXPECT_EQ(nextBytesOf(child.output(), 4), "here");
}

TEST_F(PlatformChild, ThatIsNotInstalledDoesNotStart) {
    NEEDS_REAL_PROCESSOR_FOR("a child that tells its parent why it did not start");
    const platform::File input = platform::File::toRead(writeText(folder / "input", ""));
    EXPECT_THAT([&] { platform::ChildProcess({"tessera-no-such-program"}, input); },
                throwsSystemError(std::errc::no_such_file_or_directory));
}

} // namespace tessera::test
