#pragma once

#include "core/base/Index.h"

#include <atomic>
#include <filesystem>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

namespace tessera {

/// Bytes by key, in a folder, one file an entry. It only saves time: an entry that is damaged, gone or could not be
/// written is simply not found. Any number of threads and processes may use one folder at once.
class DiskCache {
public:
    struct Usage {
        Index entries = 0;
        Index bytes = 0;
    };

    static constexpr Index defaultLimitMegabytes = 2000;
    static constexpr Index largestLimitMegabytes = 10'000'000;

    /// The limit is kept in a file outside the folder, so that it outlasts the cache and holds for every process.
    /// With an empty `folder` nothing is kept.
    DiskCache(std::filesystem::path folder, std::filesystem::path limitFile);
    /// The user's own, in the system's folders.
    DiskCache();
    ~DiskCache();
    DiskCache(const DiskCache&) = delete;
    DiskCache& operator=(const DiskCache&) = delete;

    [[nodiscard]] const std::filesystem::path& folder() const { return folder_; }

    /// Counts as a use of the entry.
    [[nodiscard]] std::optional<std::string> find(std::string_view key) const;
    /// The entry is `pieces` end to end. Returns whether it was written.
    bool put(std::string_view key, const std::vector<std::string_view>& pieces);

    /// Drops the least recently used entries if the limit is passed. It is quick otherwise.
    void keepToLimit();

    [[nodiscard]] Usage usage() const;
    [[nodiscard]] Index limitMegabytes() const;
    /// These two are asked for by the user, so they throw an Error when they fail.
    void setLimit(Index megabytes);
    void clear();

private:
    [[nodiscard]] std::filesystem::path pathOf(std::string_view key) const;
    Index dropOldest(Index limitBytes);

    std::filesystem::path folder_;
    std::filesystem::path limitFile_;
    std::atomic<Index> limitBytes_;
    /// Written since the tally in the folder was brought up to date.
    std::atomic<Index> untalliedBytes_ = 0;
    std::mutex tallyMutex_;
};

} // namespace tessera
