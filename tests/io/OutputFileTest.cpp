#include "core/storage/files/OutputFile.h"
#include "core/base/Error.h"
#include "core/storage/export/Results.h"
#include "tests/support/Sandbox.h"
#include "tests/support/Signals.h"
#include "tests/support/Unix.h"

namespace tessera::test {

namespace fs = std::filesystem;

TEST(OutputFile, FailureHalfwayLeavesTheOldFileAndNothingElse) {
    NEEDS_UNIX_FOR("a limit on the size of files");
    const Folder folder;
    const auto path = writeText(folder / "take.wav", "old");
    std::string message;
    try {
        const Limit fullDisk = Limit::onFileSize(1000);
        writeAtomically(path, {std::string(5000, 'x')});
    } catch (const Error& failure) {
        message = failure.what();
    }
    EXPECT_THAT(message, testing::ContainsRegex("take.wav.*too large.*limit"));
    EXPECT_EQ(contentOf(path), "old");
    EXPECT_EQ(std::distance(fs::directory_iterator(folder.path()), {}), 1);
}

TEST(OutputFile, WritesThroughALinkAndKeepsPermissions) {
    NEEDS_UNIX_FOR("links and permissions");
    const Folder folder;
    const auto real = writeText(folder / "real", "old");
    permissions(real, fs::perms::owner_read | fs::perms::owner_write);
    create_symlink(real, folder / "link");
    writeAtomically(folder / "link", {"ne", "w"});
    EXPECT_TRUE(is_symlink(folder / "link"));
    EXPECT_EQ(contentOf(real), "new");
    EXPECT_EQ(status(real).permissions(), fs::perms::owner_read | fs::perms::owner_write);
}

TEST(OutputFile, BadPlacesAreRefusedBeforehand) {
    const Folder folder;
    const auto file = writeText(folder / "file", "");
    EXPECT_THAT([&] { requireWritableFile(folder / "nowhere/a.wav"); }, failsWith<Error>("nowhere", "Make its folder"));
    EXPECT_THAT([&] { requireWritableFile(folder.path()); }, failsWith<Error>("is a directory"));
    EXPECT_THAT([&] { requireWritableFolder(file / "stems"); }, failsWith<Error>("not a directory"));
    EXPECT_NO_THROW(requireWritableFolder(folder / "new/stems"));
}

TEST(Npy, HasNumPysHeaderAndTheCellsByColumn) {
    const Folder folder;
    const Matrix matrix{{1, 2, 3}, {4, 5, 6}};
    writeMatrices(folder.path(), {{"m", share(matrix)}}, {}, Context());
    const std::string bytes = contentOf(folder / "m.npy");
    EXPECT_THAT(bytes, testing::StartsWith(std::string("\x93NUMPY\1\0\x76\0", 10) +
                                           "{'descr': '<f4', 'fortran_order': True, 'shape': (2, 3), }"));
    EXPECT_EQ(bytes.substr(127), "\n" + std::string(reinterpret_cast<const char*>(matrix.memptr()), 24));
}

} // namespace tessera::test
