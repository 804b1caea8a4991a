#include "core/library/DiskCache.h"

#include "core/base/Error.h"
#include "core/base/Text.h"
#include "core/library/Bytes.h"
#include "core/platform/File.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <chrono>

namespace tessera {
namespace {

namespace fs = std::filesystem;
using namespace std::chrono_literals;

constexpr Index bytesPerMegabyte = 1'000'000;

/// Holds the sum of the entries' sizes, so that adding one entry does not mean looking at all.
constexpr const char* tallyName = "tally";

struct StoredEntry {
    std::int64_t usedNs = 0;
    Index bytes = 0;
    std::string path;
};

/// A file takes whole blocks of the disk.
Index roomFor(Index bytes) {
    constexpr Index blockBytes = 4096;
    return divideRoundingUp(bytes, blockBytes) * blockBytes;
}

std::int64_t nowNs() {
    return std::chrono::nanoseconds(std::chrono::system_clock::now().time_since_epoch()).count();
}

bool isOlderThan(std::int64_t timeNs, std::chrono::nanoseconds age) {
    return std::abs(nowNs() - timeNs) > age.count();
}

fs::path inFolder(const fs::path& folder, const char* name) {
    return folder.empty() ? folder : folder / name;
}

/// Empty when it cannot be read, or has more than `mostBytes`.
std::string contentIfAny(const fs::path& path, Index mostBytes, std::int64_t* modifiedNs = nullptr) {
    // Most look-ups of a first scan find nothing, and an exception for each would be slow.
    const std::optional<platform::FileStatus> status = platform::statusOf(path);
    if (!status || status->kind != platform::FileKind::Regular || status->bytes > mostBytes) {
        return {};
    }
    if (modifiedNs != nullptr) {
        *modifiedNs = status->modifiedNs;
    }
    try {
        std::string content(status->bytes, '\0');
        content.resize(platform::File::toRead(path).readAt(0, content));
        return content;
    } catch (const std::system_error&) {
        return {};
    }
}

/// Leftovers of a killed writer are among them. Links are not followed, so nothing outside is ever removed.
std::vector<StoredEntry> entriesIn(const fs::path& folder) {
    std::vector<StoredEntry> entries;
    std::error_code failure;
    for (fs::recursive_directory_iterator at(folder, fs::directory_options::skip_permission_denied, failure), end;
         !failure && at != end; at.increment(failure)) {
        const auto status = at.depth() == 1 ? platform::statusOf(at->path()) : std::nullopt;
        if (status && status->kind == platform::FileKind::Regular) {
            entries.push_back({status->modifiedNs, roomFor(status->bytes), at->path().string()});
        }
    }
    return entries;
}

bool writeIfPossible(const fs::path& path, const std::vector<std::string_view>& pieces) {
    try {
        platform::replaceFile(path, pieces, platform::Durability::Disposable);
        return true;
    } catch (const std::system_error&) {
        return false;
    }
}

} // namespace

DiskCache::DiskCache(fs::path folder, fs::path limitFile)
    : folder_(std::move(folder)), limitFile_(std::move(limitFile)), limitBytes_(limitMegabytes() * bytesPerMegabyte) {}

DiskCache::DiskCache()
    : DiskCache(inFolder(platform::userCacheFolder(), "tessera/library"),
                inFolder(platform::userSettingsFolder(), "Tessera/cache-limit")) {}

DiskCache::~DiskCache() {
    try {
        if (untalliedBytes_ > 0) {
            keepToLimit();
        }
    } catch (const std::bad_alloc&) {
        // The next process will see to it.
    }
}

fs::path DiskCache::pathOf(std::string_view key) const {
    std::array<char, 16> digits{};
    // With its top bit set the name always has sixteen digits. The last two choose one of 256 folders.
    std::to_chars(digits.begin(), digits.end(), checksumOf(key) | (1ULL << 63U), 16);
    const std::string_view name(digits.data(), digits.size());
    return join(folder_.string(), "/", name.substr(14), "/", name);
}

std::optional<std::string> DiskCache::find(std::string_view key) const {
    if (folder_.empty()) {
        return std::nullopt;
    }
    const fs::path path = pathOf(key);
    std::int64_t usedNs = 0;
    std::string content = contentIfAny(path, limitBytes_, &usedNs);
    ByteReader reader(content);
    std::uint64_t checksum = 0;
    std::string storedKey;
    reader.get(checksum, storedKey);
    if (content.empty() || storedKey != key || checksum != checksumOf(reader.rest())) {
        return std::nullopt;
    }
    // The order of use need not be known to the minute, and noting it costs a write.
    if (std::error_code ignored; isOlderThan(usedNs, 1min)) {
        fs::last_write_time(path, fs::file_time_type::clock::now(), ignored);
    }
    content.erase(0, content.size() - reader.rest().size());
    return content;
}

bool DiskCache::put(std::string_view key, const std::vector<std::string_view>& pieces) {
    std::string value;
    for (const std::string_view piece : pieces) {
        value += piece;
    }
    ByteWriter head;
    head.put(checksumOf(value), key);
    const Index room = roomFor(head.bytes().size() + value.size());
    if (folder_.empty() || room > limitBytes_) {
        return false;
    }
    const fs::path path = pathOf(key);
    if (std::error_code ignored; !platform::statusOf(path.parent_path())) {
        // Entries hold the names of the user's files and some of their sound.
        if (fs::create_directories(folder_, ignored)) {
            fs::permissions(folder_, fs::perms::owner_all, ignored);
        }
        fs::create_directory(path.parent_path(), ignored);
    }
    if (!writeIfPossible(path, {head.bytes(), value})) {
        return false;
    }
    if ((untalliedBytes_ += room) > limitBytes_ / 32) {
        keepToLimit();
    }
    return true;
}

void DiskCache::keepToLimit() {
    const std::lock_guard lock(tallyMutex_);
    limitBytes_ = limitMegabytes() * bytesPerMegabyte;
    const Index added = untalliedBytes_.exchange(0);
    if (!platform::statusOf(folder_)) {
        return;
    }
    const std::string stored = contentIfAny(folder_ / tallyName, 100);
    Index bytes = 0;
    std::int64_t countedNs = 0;
    std::uint64_t check = 0;
    ByteReader(stored).get(bytes, countedNs, check);
    // A kill, or two processes at once, can make the tally miss some entries. So they are counted again each day.
    if (check != ~bytes || countedNs < 0 || isOlderThan(countedNs, 24h) || bytes + added > limitBytes_) {
        bytes = dropOldest(limitBytes_);
        countedNs = nowNs();
    } else if (added == 0) {
        return;
    } else {
        bytes += added;
    }
    ByteWriter tally;
    tally.put(bytes, countedNs, ~bytes);
    writeIfPossible(folder_ / tallyName, {tally.bytes()});
}

Index DiskCache::dropOldest(Index limitBytes) {
    std::vector<StoredEntry> entries = entriesIn(folder_);
    Index bytes = 0;
    for (const StoredEntry& entry : entries) {
        bytes += entry.bytes;
    }
    // A tenth is left free, or each new entry would start another count.
    const Index goal = bytes > limitBytes ? limitBytes / 10 * 9 : bytes;
    std::ranges::sort(entries, {}, &StoredEntry::usedNs);
    for (auto oldest = entries.begin(); bytes > goal; ++oldest) {
        std::error_code ignored;
        fs::remove(oldest->path, ignored);
        bytes -= oldest->bytes;
    }
    return bytes;
}

DiskCache::Usage DiskCache::usage() const {
    Usage total;
    for (const StoredEntry& entry : entriesIn(folder_)) {
        ++total.entries;
        total.bytes += entry.bytes;
    }
    return total;
}

Index DiskCache::limitMegabytes() const {
    const std::string text = contentIfAny(limitFile_, 100);
    const double megabytes = parseNumber(text.substr(0, text.find('\n'))).value_or(-1);
    return megabytes >= 0 && megabytes <= largestLimitMegabytes ? static_cast<Index>(megabytes) : defaultLimitMegabytes;
}

void DiskCache::setLimit(Index megabytes) {
    try {
        fs::create_directories(limitFile_.parent_path());
        platform::replaceFile(limitFile_, {join(megabytes, "\n")}, platform::Durability::Durable);
    } catch (const std::system_error& failure) {
        throw Error(join("Cannot keep the cache's limit in ", inQuotes(limitFile_.string()), ": ",
                         lowerCase(failure.code().message()), ". Check that folder."));
    }
    keepToLimit();
}

void DiskCache::clear() {
    const std::lock_guard lock(tallyMutex_);
    for (const StoredEntry& entry : entriesIn(folder_)) {
        if (std::error_code failure; !fs::remove(entry.path, failure) && failure) {
            throw Error(join("Cannot clear the cache in ", inQuotes(folder_.string()), ": ",
                             lowerCase(failure.message()), ". Check that folder."));
        }
    }
    if (std::error_code ignored; !folder_.empty()) {
        fs::remove(folder_ / tallyName, ignored);
    }
}

} // namespace tessera
