// What the platform promises of things that Windows does not have: permission bits, named pipes, signals and limits.
#ifndef _WIN32

#include "core/platform/Allocator.h"
#include "core/platform/GrowingFile.h"
#include "core/platform/Process.h"
#include "core/platform/RealTime.h"
#include "core/platform/posix/Extras.h"
#include "tests/platform/Files.h"
#include "tests/support/Emulator.h"
#include "tests/support/Sandbox.h"

#include <fcntl.h>
#include <pthread.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include <csignal>
#include <thread>

namespace tessera::test {
namespace {

namespace fs = std::filesystem;
using platform::Durability;
using platform::File;

class PlatformOnUnix : public testing::Test {
protected:
    /// Runs `holds` in a process of its own, where it may change signals, streams and the environment for good.
    static void expectInOwnProcess(const std::function<bool()>& holds) {
        EXPECT_EXIT(std::_Exit(holds() ? 0 : 1), testing::ExitedWithCode(0), "");
    }

    Folder folder;
    fs::path path = folder / "file";
};

/// No error when `work` succeeds.
std::error_code failureOf(const std::function<void()>& work) {
    try {
        work();
        return {};
    } catch (const std::system_error& failure) {
        return failure.code();
    }
}

std::pair<int, int> policyAndPriority() {
    int policy = 0;
    sched_param parameters{};
    pthread_getschedparam(pthread_self(), &policy, &parameters);
    return {policy, parameters.sched_priority};
}

bool mayHaveRealTimePriority(int priority) {
    bool allowed = false;
    std::thread([&] {
        const sched_param parameters{.sched_priority = priority};
        allowed = pthread_setschedparam(pthread_self(), SCHED_FIFO, &parameters) == 0;
    }).join();
    return allowed;
}

} // namespace

TEST_F(PlatformOnUnix, ReplacedFileKeepsItsPermissions) {
    // No umask gives a new file these.
    const fs::perms unusual = fs::perms::owner_all | fs::perms::group_read;
    permissions(writeText(path, "old"), unusual);
    platform::replaceFile(path, {"new"}, Durability::Durable);
    EXPECT_EQ(status(path).permissions(), unusual);
    platform::moveOver(writeText(folder / "staged", "newer"), path);
    EXPECT_EQ(status(path).permissions(), unusual);
}

TEST_F(PlatformOnUnix, WriteThatFailsHalfwayLeavesTheOldFileAlone) {
    writeText(path, "old");
    expectInOwnProcess([this] {
        platform::surviveFailedWrites();
        const rlimit limit{4, 4};
        setrlimit(RLIMIT_FSIZE, &limit);
        return failureOf([this] {
                   platform::replaceFile(path, {"new", " and too long"}, Durability::Durable);
               }) == std::errc::file_too_large;
    });
    EXPECT_EQ(contentOf(path), "old");
    EXPECT_THAT(entriesOf(folder.path()), testing::ElementsAre("file"));
}

TEST_F(PlatformOnUnix, FullDiskIsToldFromOtherFailures) {
    EXPECT_TRUE(platform::isOutOfRoom(failureOf([] { File::toWrite("/dev/full").write("x"); })));
    EXPECT_FALSE(platform::isOutOfRoom(failureOf([this] { File::toWrite(path); })));
}

TEST_F(PlatformOnUnix, LinksAreFollowed) {
    create_directory_symlink(folder.path(), folder / "link");
    EXPECT_EQ(platform::realPathOf(folder / "link/link"), platform::realPathOf(folder.path()));
    create_symlink(writeText(path, "text"), folder / "alias");
    EXPECT_EQ(platform::statusOf(folder / "alias").value(), platform::statusOf(path).value());
}

TEST_F(PlatformOnUnix, PipeOpensWithoutAWriterAndGetsEachByteOfAGrowingFileOnce) {
    ASSERT_EQ(mkfifo(path.c_str(), 0600), 0);
    const File reader = File::toRead(path);
    EXPECT_EQ(reader.status().kind, platform::FileKind::Other);
    {
        platform::GrowingFile file(path);
        file.writeAt(0, "size=? data");
        file.writeAt(5, "9");
        file.writeAt(7, "data more");
        file.makeDurable();
    }
    EXPECT_EQ(nextBytesOf(reader, 100), "size=? data more");
}

TEST_F(PlatformOnUnix, NoOpenFileIsPassedOnToAChild) {
    const auto isKeptBack = [](const File& file) { return fcntl(file.handle(), F_GETFD) == FD_CLOEXEC; };
    EXPECT_TRUE(isKeptBack(File::toFill(path)));
    EXPECT_TRUE(isKeptBack(File::toRead(path)));
    EXPECT_TRUE(isKeptBack(File::toWrite(path)));
    EXPECT_TRUE(isKeptBack(platform::scratchFile()));
    for (const File& end : platform::makePipe()) {
        EXPECT_TRUE(isKeptBack(end));
    }
}

TEST_F(PlatformOnUnix, OutputWhoseReaderHasGoneIsNoticedAndEndsNoProcess) {
    expectInOwnProcess([] {
        platform::surviveFailedWrites();
        std::array<File, 2> ends = platform::makePipe();
        dup2(ends[1].handle(), STDOUT_FILENO);
        const bool hadReader = !platform::outputHasNoReader();
        ends[0] = {};
        return hadReader && platform::outputHasNoReader() &&
               failureOf([&] { ends[1].write("x"); }) == std::errc::broken_pipe;
    });
}

TEST_F(PlatformOnUnix, FirstStopSignalSetsTheFlagAndTheSecondEndsTheProcess) {
    for (const int signal : {SIGINT, SIGTERM}) {
        const auto stopTwice = [signal] {
            const platform::StopSignals stop;
            std::fputs(*stop.received() ? "set" : "clear", stderr);
            std::raise(signal);
            std::fputs(*stop.received() ? ", then set" : ", then clear", stderr);
            std::raise(signal);
        };
        EXPECT_EXIT(stopTwice(), testing::KilledBySignal(signal), "clear, then set");
    }
}

TEST_F(PlatformOnUnix, AHangUpOnlyEverSetsTheFlagAndUnderNohupNotEvenThat) {
    const auto hangUpTwice = [](void (*before)(int)) {
        std::signal(SIGHUP, before);
        const platform::StopSignals stop;
        std::raise(SIGHUP);
        std::raise(SIGHUP);
        std::_Exit(*stop.received() ? 1 : 0);
    };
    EXPECT_EXIT(hangUpTwice(SIG_DFL), testing::ExitedWithCode(1), "");
    EXPECT_EXIT(hangUpTwice(SIG_IGN), testing::ExitedWithCode(0), "");
}

TEST_F(PlatformOnUnix, StopSignalEndsTheProcessOnceNobodyWatchesForIt) {
    const auto stopLate = [] {
        { const platform::StopSignals stop; }
        std::raise(SIGTERM);
    };
    EXPECT_EXIT(stopLate(), testing::KilledBySignal(SIGTERM), "");
}

TEST_F(PlatformOnUnix, UsersFoldersComeFromAbsolutePathsInTheEnvironmentOnly) {
    expectInOwnProcess([] {
        setenv("HOME", "/home/a", 1);
        setenv("XDG_CACHE_HOME", "/cache", 1);
        setenv("XDG_CONFIG_HOME", "relative", 1);
        unsetenv("XDG_DATA_HOME");
        return platform::userCacheFolder() == "/cache" && platform::userSettingsFolder() == "/home/a/.config" &&
               platform::userDataFolder() == "/home/a/.local/share";
    });
    expectInOwnProcess([] {
        unsetenv("HOME");
        unsetenv("XDG_CACHE_HOME");
        return platform::userCacheFolder().empty();
    });
}

// A sanitizer reserves terabytes of addresses, so it cannot work under such a limit.
#ifndef TESSERA_SANITIZER_ALLOCATES
TEST_F(PlatformOnUnix, RoomInMemoryKeepsWithinTheLimitOnTheProcess) {
    NEEDS_REAL_PROCESSOR_FOR("a limit on memory");
    expectInOwnProcess([] {
        const auto bytes = static_cast<rlim_t>(platform::roomInMemory() / 2);
        const rlimit limit{bytes, bytes};
        setrlimit(RLIMIT_AS, &limit);
        return platform::roomInMemory() <= static_cast<double>(bytes);
    });
}
#endif

TEST_F(PlatformOnUnix, RealTimePriorityIsTakenWhereItIsAllowedAndGivenBack) {
    using Rank = platform::RealTimePriority::Rank;
    const std::pair usual = policyAndPriority();
    const int priority = static_cast<int>(Rank::Processing);
    const bool rises = usual.first == SCHED_OTHER && mayHaveRealTimePriority(priority);
    {
        const platform::RealTimePriority outer(Rank::Processing);
        { const platform::RealTimePriority inner(Rank::Device); }
        EXPECT_EQ(policyAndPriority(), rises ? std::pair(SCHED_FIFO, priority) : usual);
    }
    EXPECT_EQ(policyAndPriority(), usual);
}

} // namespace tessera::test

#endif
