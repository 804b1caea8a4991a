#pragma once

#include "core/base/SpscQueue.h"
#include "core/methods/mosaic/grains/Tracing.h"
#include "core/methods/mosaic/live/PageCache.h"
#include "core/methods/mosaic/live/RecentFrames.h"

#include <thread>

namespace tessera::mosaic::live {

/// What the prefetcher is told after each frame.
struct PrefetchRequest {
    static constexpr Index mostBands = 3 * bandSemitones;

    Index frame = 0;
    float level = 0;
    std::array<std::uint8_t, mostBands> codes{};
    /// The rows that sound. The places that are left over have no source.
    std::array<Row, grains::mostVoices> sounding{};
    /// Of the best row in the page cache.
    float bestLikeness = 0;
    double effort = 1;
};

/// Keeps a page cache filled. It searches the whole library for what was just heard, and reads those pages, and the
/// ones that the sounding rows are about to reach. It owns all pages, and does all the allocating, freeing and reading.
/// If it falls behind, it skips to the newest request, and the page cache plays on with what it has.
class Prefetcher {
public:
    /// `job` must outlive it.
    Prefetcher(const Job& job, const Timing& timing);
    ~Prefetcher();
    Prefetcher(const Prefetcher&) = delete;
    Prefetcher& operator=(const Prefetcher&) = delete;

    // For the processing thread. Neither waits.

    void send(const PrefetchRequest& request) { requests_.put(request); }
    /// Puts the pages that have been read in the page cache, and takes back those that make room for them.
    void restock(PageCache& pageCache, Index frame);

    // For one other thread.

    /// Does the newest request, on the calling thread. Throws an Error when a source cannot be read.
    void work(const Context& context);
    /// From now on a thread of its own calls `work`.
    void workInBackground();

    /// Why that thread has given up on a source, or nothing.
    [[nodiscard]] std::string warning() const;

private:
    [[nodiscard]] bool isWorthSearching(const PrefetchRequest& request);
    [[nodiscard]] std::vector<grains::ScoredRow> bestRowsFor(const PrefetchRequest& request, const Context& context);
    /// False when the page is there already or cannot be had.
    bool fetch(const Row& row, const Context& context);

    const Job* job_;
    Timing timing_;
    RecentFrames recent_;
    /// The loudest that the input has been lately.
    float loudness_ = 0;
    Index nextSearchFrame_ = 0;
    /// Those in the page cache and those on their way, by their first row.
    std::map<Row, Page> pages_;
    std::set<std::uint32_t> unreadableSources_;

    SpscQueue<PrefetchRequest> requests_;
    SpscQueue<const Page*> arrivals_;
    SpscQueue<const Page*> returns_;

    mutable std::mutex warningMutex_;
    std::string warning_;
    std::atomic<bool> stopping_ = false;
    std::jthread thread_;
};

} // namespace tessera::mosaic::live
