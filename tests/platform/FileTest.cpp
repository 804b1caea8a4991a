#include "core/platform/GrowingFile.h"
#include "tests/platform/Files.h"
#include "tests/support/Sandbox.h"

#include <atomic>
#include <thread>

namespace tessera::test {
namespace {

namespace fs = std::filesystem;
using platform::Durability;
using platform::File;
using platform::FileKind;

class PlatformFile : public testing::Test {
protected:
    Folder folder;
    fs::path path = writeText(folder / "zvuk č.bin", "0123456789");
};

} // namespace

TEST_F(PlatformFile, IsReadAtAnyPlaceAndRunsShortOnlyAtItsEnd) {
    const File file = File::toRead(path);
    EXPECT_EQ(bytesAt(file, 6, 3), "678");
    EXPECT_EQ(bytesAt(file, 0, 2), "01");
    EXPECT_EQ(bytesAt(file, 8, 5), "89");
    EXPECT_EQ(bytesAt(file, 10, 5), "");
    // An offset that was cut to 32 bits would land on the "1".
    EXPECT_EQ(bytesAt(file, (1ULL << 32U) + 1, 5), "");
}

TEST_F(PlatformFile, IsReadByManyThreadsAtOnce) {
    const File file = File::toRead(path);
    std::atomic<int> rightReadings = 0;
    std::vector<std::thread> readers;
    for (const std::uint64_t digit : {1, 4, 7}) {
        readers.emplace_back([&, digit] {
            for (int reading = 0; reading < 1000; ++reading) {
                rightReadings += bytesAt(file, digit, 1) == std::to_string(digit) ? 1 : 0;
            }
        });
    }
    for (std::thread& reader : readers) {
        reader.join();
    }
    EXPECT_EQ(rightReadings, 3000);
}

TEST_F(PlatformFile, IsFilledWithEveryByteAsItIs) {
    // A stream in text mode would change the line ends, and stop at Ctrl+Z.
    const std::string bytes("a\nb\r\n\x1a\0z", 8);
    File::toFill(path).write(bytes);
    EXPECT_EQ(contentOf(path), bytes);
    EXPECT_EQ(bytesAt(File::toRead(path), 0, 100), bytes);
}

TEST_F(PlatformFile, ThatIsMissingIsNamedAsSuchAndNotMade) {
    const auto isMissing = throwsSystemError(std::errc::no_such_file_or_directory);
    EXPECT_THAT([&] { File::toRead(folder / "none"); }, isMissing);
    EXPECT_THAT([&] { File::toWrite(folder / "none"); }, isMissing);
    EXPECT_THAT([&] { File::toFill(folder / "none/file"); }, isMissing);
    EXPECT_THAT([&] { platform::replaceFile(folder / "none/file", {"new"}, Durability::Durable); }, isMissing);
    EXPECT_FALSE(platform::statusOf(folder / "none"));
    EXPECT_EQ(platform::realPathOf(folder / "none"), fs::path());
}

TEST_F(PlatformFile, StatusTellsKindSizeAndTimeAndNoticesAReplacement) {
    const platform::FileStatus first = platform::statusOf(path).value();
    EXPECT_EQ(first.kind, FileKind::Regular);
    EXPECT_EQ(first.bytes, 10);
    EXPECT_EQ(first, File::toRead(path).status());
    EXPECT_EQ(platform::statusOf(folder.path()).value().kind, FileKind::Folder);

    // Whole seconds, since that is all that every C++ library can set.
    const auto time = std::chrono::floor<std::chrono::seconds>(last_write_time(path));
    last_write_time(path, time - std::chrono::seconds(10));
    const std::int64_t earlierNs = platform::statusOf(path).value().modifiedNs;
    last_write_time(path, time);
    const platform::FileStatus before = platform::statusOf(path).value();
    EXPECT_EQ(before.modifiedNs - earlierNs, 10'000'000'000);

    platform::replaceFile(path, {"9876543210"}, Durability::Disposable);
    last_write_time(path, time);
    EXPECT_NE(platform::statusOf(path), before);
}

TEST_F(PlatformFile, FolderHasOneRealPathHoweverItIsReached) {
    create_directory(folder / "inner");
    EXPECT_EQ(platform::realPathOf(folder / "inner/.."), platform::realPathOf(folder.path()));
    EXPECT_NE(platform::realPathOf(folder / "inner"), platform::realPathOf(folder.path()));
}

TEST_F(PlatformFile, IsReplacedByItsPiecesAndNothingElseIsLeft) {
    for (const Durability durability : {Durability::Durable, Durability::Disposable}) {
        writeText(path, "a longer text than the new one");
        platform::replaceFile(path, {"one ", "", "two"}, durability);
        EXPECT_EQ(contentOf(path), "one two");
        EXPECT_THAT(entriesOf(folder.path()), testing::ElementsAre("zvuk č.bin"));
    }
    platform::replaceFile(folder / "new", {}, Durability::Durable);
    EXPECT_EQ(file_size(folder / "new"), 0);
}

TEST_F(PlatformFile, IsReplacedWhileItIsOpenAndItsReaderKeepsTheOldContent) {
    const File reader = File::toRead(path);
    platform::replaceFile(path, {"new"}, Durability::Durable);
    EXPECT_EQ(contentOf(path), "new");
    EXPECT_EQ(bytesAt(reader, 0, 100), "0123456789");
}

TEST_F(PlatformFile, ThatCannotTakeItsPlaceLeavesNothingBehind) {
    const fs::path kept = writeText(folder / "taken/kept", "kept");
    EXPECT_THROW(platform::replaceFile(folder / "taken", {"new"}, Durability::Durable), std::system_error);
    EXPECT_EQ(contentOf(kept), "kept");
    EXPECT_THAT(entriesOf(folder.path()), testing::UnorderedElementsAre("zvuk č.bin", "taken"));
}

TEST_F(PlatformFile, MovesOverAnotherOrToAFreeName) {
    platform::moveOver(writeText(folder / "staged", "new"), path);
    EXPECT_EQ(contentOf(path), "new");
    platform::moveOver(path, folder / "free");
    EXPECT_THAT(entriesOf(folder.path()), testing::ElementsAre("free"));
}

TEST_F(PlatformFile, SaysBeforehandWhyItCannotBeWritten) {
    EXPECT_FALSE(platform::whyNotWritableFile(path));
    EXPECT_FALSE(platform::whyNotWritableFile(folder / "new"));
    EXPECT_FALSE(platform::whyNotWritableFolder(folder.path()));
    EXPECT_EQ(platform::whyNotWritableFile(folder / "none/new"), std::errc::no_such_file_or_directory);
    EXPECT_EQ(platform::whyNotWritableFolder(path), std::errc::not_a_directory);
    EXPECT_EQ(contentOf(path), "0123456789");
    EXPECT_THAT(entriesOf(folder.path()), testing::SizeIs(1));
}

TEST_F(PlatformFile, ThatGrowsCanBeReadAndMendedWhileItIsWritten) {
    platform::GrowingFile file(path);
    EXPECT_EQ(file_size(path), 0);
    file.writeAt(0, "size=? data");
    EXPECT_EQ(bytesAt(File::toRead(path), 0, 100), "size=? data");
    file.writeAt(5, "9");
    file.writeAt(file.bytes(), " more");
    file.makeDurable();
    EXPECT_EQ(file.bytes(), 16);
    EXPECT_EQ(bytesAt(File::toRead(path), 0, 100), "size=9 data more");
}

} // namespace tessera::test
