#include "app/cli/CacheCommand.h"

#include "core/base/Text.h"
#include "core/library/DiskCache.h"

#include <ostream>

namespace tessera::cli {

Parameter cacheLimitFlag() {
    return {.key = "limit",
            .unit = "MB",
            .help = "Sets how large the cache may grow, from now on and for the window too. 0 keeps nothing.",
            .defaultValue = static_cast<double>(DiskCache::defaultLimitMegabytes),
            .range = {0, static_cast<double>(DiskCache::largestLimitMegabytes)}};
}

void runCacheCommand(const Call& call, std::ostream& out) {
    DiskCache cache;
    if (call.has("limit")) {
        cache.setLimit(static_cast<Index>(std::get<double>(call.value(cacheLimitFlag()))));
    }
    if (call.has("clear")) {
        cache.clear();
    }
    const DiskCache::Usage usage = cache.usage();
    out << join("Folder: ", cache.folder().empty() ? "none" : onOneLine(cache.folder().string()),
                "\nEntries: ", usage.entries, "\nSize: ", formatFixed(static_cast<double>(usage.bytes) / 1e6, 1),
                " MB\nLimit: ", cache.limitMegabytes(), " MB\n");
}

} // namespace tessera::cli
