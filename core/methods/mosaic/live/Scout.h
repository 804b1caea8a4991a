#pragma once

#include "core/base/Conveyor.h"
#include "core/methods/mosaic/grains/Tracing.h"
#include "core/methods/mosaic/live/RecentFrames.h"
#include "core/methods/mosaic/live/Shelf.h"

#include <thread>

namespace tessera::mosaic::live {

/// What the scout is told after each frame.
struct Errand {
    static constexpr Index mostBands = 3 * bandSemitones;

    Index frame = 0;
    float level = 0;
    std::array<std::uint8_t, mostBands> codes{};
    /// The rows that sound. The places that are left over have no source.
    std::array<Row, grains::mostVoices> sounding{};
    /// Of the best row on the shelf.
    float bestLikeness = 0;
    double effort = 1;
};

/// Keeps a shelf stocked. It searches the whole library for what was just heard, and reads those pages, and the ones
/// that the sounding rows are about to reach. It owns all pages, and does all the allocating, freeing and reading. If
/// it falls behind, it skips to the newest errand, and the shelf plays on with what it has.
class Scout {
public:
    /// `job` must outlive it.
    Scout(const Job& job, const Timing& timing);
    ~Scout();
    Scout(const Scout&) = delete;
    Scout& operator=(const Scout&) = delete;

    // For the processing thread. Neither waits.

    void send(const Errand& errand) { errands_.put(errand); }
    /// Puts the pages that have been read on the shelf, and takes back those that make room for them.
    void restock(Shelf& shelf, Index frame);

    // For one other thread.

    /// Does the newest errand, on the calling thread. Throws an Error when a source cannot be read.
    void work(const Context& context);
    /// From now on a thread of its own calls `work`.
    void workInBackground();

    /// Why that thread has given up on a source, or nothing.
    [[nodiscard]] std::string warning() const;

private:
    [[nodiscard]] bool isWorthSearching(const Errand& errand);
    [[nodiscard]] std::vector<grains::ScoredRow> bestRowsFor(const Errand& errand, const Context& context);
    /// False when the page is there already or cannot be had.
    bool fetch(const Row& row, const Context& context);

    const Job* job_;
    Timing timing_;
    RecentFrames recent_;
    /// The loudest that the input has been lately.
    float loudness_ = 0;
    Index nextSearchFrame_ = 0;
    /// Those on the shelf and those on their way, by their first row.
    std::map<Row, Page> pages_;
    std::set<std::uint32_t> unreadableSources_;

    Conveyor<Errand> errands_;
    Conveyor<const Page*> arrivals_;
    Conveyor<const Page*> returns_;

    mutable std::mutex warningMutex_;
    std::string warning_;
    std::atomic<bool> stopping_ = false;
    std::jthread thread_;
};

} // namespace tessera::mosaic::live
