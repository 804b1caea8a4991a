#include "core/methods/mosaic/live/PageCache.h"

#include "core/arrangement/Render.h"

namespace tessera::mosaic::live {

Page::Page(const Problem& problem, const Timing& timing, const Row& row, const Context& context)
    : first(firstFor(row)), templates(problem.bands(), rows) {
    for (Index number = 0; number < rows; ++number) {
        const Row own = first.movedBy(static_cast<std::int64_t>(number));
        weights.at(number) = std::sqrt(problem.preferenceFor(own));
        if (weights.at(number) > 0) {
            problem.fillTemplate(own, columnOf(templates, number));
        }
    }
    Arrangement arrangement = problem.material().emptyArrangement();
    arrangement.rateHz = timing.rateHz;
    // A window's centre lies a quarter of a hop after its row.
    const Index margin = timing.filterWindowSamples / 2 + timing.longestHopSamples() / 2;
    sound = {timing.samplesIn(first.step) - static_cast<SamplePlace>(margin),
             Matrix(timing.startOf(rows - 1) + 2 * margin, arrangement.channels)};
    const auto pastTheEnd = static_cast<float>(sound.end()) / static_cast<float>(timing.rateHz) + 1;
    addGrain(arrangement,
             {.sound = row.source,
              .semitones = static_cast<double>(row.semitones),
              .envelope = {{0, 1}, {pastTheEnd, 1}},
              .offset = problem.sources()[row.source].offset()},
             sound, context);
}

std::ptrdiff_t PageCache::placeFor(const Row& row) const {
    return std::ranges::lower_bound(slots_, Page::firstFor(row), {},
                                    [](const Slot& slot) { return slot.page->first; }) -
           slots_.begin();
}

const Page* PageCache::put(const Page& page, Index frame) {
    const Page* removed = nullptr;
    if (slots_.size() == mostPages) {
        const auto stalest = std::ranges::min_element(slots_, {}, &Slot::lastWantedFrame);
        removed = stalest->page;
        slots_.erase(stalest);
    }
    slots_.insert(slots_.begin() + placeFor(page.first), {&page, frame});
    return removed;
}

PageCache::Slot* PageCache::find(const Row& row) {
    const auto slot = slots_.begin() + placeFor(row);
    return slot != slots_.end() && slot->page->first == Page::firstFor(row) ? &*slot : nullptr;
}

const Page& PageCache::pageOf(const Row& row) const {
    return *slots_[static_cast<Index>(placeFor(row))].page;
}

} // namespace tessera::mosaic::live
