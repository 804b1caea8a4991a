#include "core/library/DiskCache.h"
#include "core/base/Text.h"
#include "core/library/RecentBlocks.h"
#include "tests/support/Sandbox.h"
#include "tests/support/Signals.h"
#include "tests/support/Unix.h"

namespace tessera::test {
namespace {

namespace fs = std::filesystem;

class CacheOnDisk : public testing::Test {
protected:
    [[nodiscard]] std::vector<fs::path> entries() const {
        std::vector<fs::path> found;
        for (const auto& entry : fs::recursive_directory_iterator(cache.folder())) {
            if (entry.is_regular_file() && entry.path().parent_path() != cache.folder()) {
                found.push_back(entry);
            }
        }
        return found;
    }

    void letAnHourPass() const {
        for (const fs::path& entry : entries()) {
            last_write_time(entry, last_write_time(entry) - std::chrono::hours(1));
        }
    }

    Folder folder;
    DiskCache cache{folder / "cache", folder / "limit"};
};

} // namespace

TEST_F(CacheOnDisk, GivesAnotherProcessWhatWasPutUntilItIsCleared) {
    ASSERT_TRUE(cache.put("key", {"one", "two"}));
    ASSERT_TRUE(cache.put("empty", {}));
    DiskCache other(folder / "cache", folder / "limit");
    EXPECT_EQ(other.find("key"), "onetwo");
    EXPECT_EQ(other.find("empty"), "");
    EXPECT_EQ(other.find("other key"), std::nullopt);
    EXPECT_EQ(other.usage().entries, 2);
    other.clear();
    EXPECT_EQ(cache.find("key"), std::nullopt);
}

TEST_F(CacheOnDisk, AnEntryThatIsCutOrChangedAnywhereIsNotFound) {
    cache.put("key", {"some twenty bytes in all"});
    const fs::path path = entries().front();
    const std::string whole = contentOf(path);
    for (Index at = 0; at < whole.size(); ++at) {
        std::string changed = whole;
        changed[at] ^= 4;
        for (const std::string& damaged : {changed, whole.substr(0, at)}) {
            writeText(path, damaged);
            EXPECT_EQ(cache.find("key"), std::nullopt) << at;
        }
    }
    cache.put("key", {"mended"});
    EXPECT_EQ(cache.find("key"), "mended");
}

TEST_F(CacheOnDisk, TheLeastRecentlyUsedGoesFirst) {
    cache.setLimit(1);
    const std::string large(280'000, 'x');
    for (const char* key : {"a", "b", "c"}) {
        cache.put(key, {large});
        letAnHourPass();
    }
    ASSERT_TRUE(cache.find("a"));
    cache.put("d", {large});
    EXPECT_FALSE(cache.find("b"));
    EXPECT_TRUE(cache.find("a") && cache.find("c") && cache.find("d"));
    EXPECT_FALSE(cache.put("larger than the limit", {large, large, large, large}));
    DiskCache(folder / "cache", folder / "limit").setLimit(0);
    EXPECT_EQ(cache.usage().entries, 0);
}

TEST_F(CacheOnDisk, ManyShortRunsKeepToTheLimitTogether) {
    cache.setLimit(1);
    for (int run = 0; run < 100; ++run) {
        DiskCache(folder / "cache", folder / "limit").put(join(run), {std::string(20'000, 'x')});
    }
    EXPECT_THAT(cache.usage().bytes, testing::AllOf(testing::Gt(800'000), testing::Le(1'000'000)));
}

TEST_F(CacheOnDisk, AFullDiskIsNoFailure) {
    NEEDS_UNIX_FOR("a limit on the size of files");
    cache.put("key", {"old"});
    const bool written = [&] {
        const Limit fullDisk = Limit::onFileSize(1000);
        return cache.put("key", {std::string(5000, 'x')});
    }();
    EXPECT_FALSE(written);
    EXPECT_EQ(cache.find("key"), "old");
    EXPECT_EQ(entries().size(), 1);
}

TEST_F(CacheOnDisk, AnUnusableFolderIsNoFailure) {
    for (const fs::path& place : {writeText(folder / "file", "") / "cache", fs::path()}) {
        DiskCache unusable(place, folder / "limit");
        EXPECT_FALSE(unusable.put("key", {"value"}));
        EXPECT_EQ(unusable.find("key"), std::nullopt);
        EXPECT_EQ(unusable.usage().entries, 0);
    }
}

TEST_F(CacheOnDisk, TwoAtOnceSeeWholeEntriesOrNone) {
    cache.setLimit(1);
    std::atomic<int> found = 0;
    const auto use = [&](char letter) {
        DiskCache own(folder / "cache", folder / "limit");
        for (int turn = 0; turn < 150; ++turn) {
            own.put(join(turn % 40), {std::string(30'000, letter)});
            if (const auto value = own.find(join((turn + 39) % 40))) {
                EXPECT_TRUE(*value == std::string(30'000, 'a') || *value == std::string(30'000, 'b'));
                ++found;
            }
        }
    };
    std::thread other(use, 'a');
    use('b');
    other.join();
    EXPECT_GT(found, 0);
}

TEST(RecentBlocks, KeepsTheLatestWithinItsBudget) {
    RecentBlocks blocks(sizeof(float) * 250);
    blocks.put({1, 0}, share(Matrix(100, 1)));
    blocks.put({1, 1}, share(Matrix(100, 1)));
    ASSERT_TRUE(blocks.find({1, 0}));
    blocks.put({2, 0}, share(Matrix(100, 1)));
    EXPECT_FALSE(blocks.find({1, 1}));
    EXPECT_TRUE(blocks.find({1, 0}) && blocks.find({2, 0}));
}

} // namespace tessera::test
