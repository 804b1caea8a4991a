#pragma once

#include "core/arrangement/SignalExcerpt.h"
#include "core/methods/mosaic/live/Job.h"
#include "core/methods/mosaic/live/Timing.h"

namespace tessera::mosaic::live {

/// Some rows of W that follow each other, with their sound in memory and transposed already.
struct Page {
    static constexpr Index rows = 8;

    Row first;
    /// One column a row.
    Matrix templates;
    /// The root of each row's preference, so 0 where it may not play.
    std::array<float, rows> weights{};
    /// Its places count from the start of the transposed source. It holds the filter's window around each row.
    SignalExcerpt sound;

    /// Reads the page that holds `row`, which may wait for the disk.
    Page(const Problem& problem, const Timing& timing, const Row& row, const Context& context);

    [[nodiscard]] static Row firstFor(const Row& row) { return row.movedBy(-static_cast<std::int64_t>(numberOf(row))); }
    /// Within its page.
    [[nodiscard]] static Index numberOf(const Row& row) { return static_cast<Index>(row.step) % rows; }
};

/// The pages that can play at once. It owns none of them, and does not allocate once it is made.
class PageCache {
public:
    /// Over half a minute of sound.
    static constexpr Index mostPages = 96;

    struct Slot {
        const Page* page = nullptr;
        Index lastWantedFrame = 0;
        /// For each row, the first frame in which it no longer rests.
        std::array<Index, Page::rows> restedAt{};
    };

    PageCache() { slots_.reserve(mostPages); }

    /// Returns the page that had to make room, which is the one wanted longest ago, or null.
    [[nodiscard]] const Page* put(const Page& page, Index frame);

    /// Null when the row's page is not here.
    [[nodiscard]] Slot* find(const Row& row);
    /// The row's page must be here.
    [[nodiscard]] const Page& pageOf(const Row& row) const;
    [[nodiscard]] std::span<const Slot> allSlots() const { return slots_; }

private:
    [[nodiscard]] std::ptrdiff_t placeFor(const Row& row) const;

    /// By their first row.
    std::vector<Slot> slots_;
};

} // namespace tessera::mosaic::live
