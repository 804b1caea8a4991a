#pragma once

#include "core/methods/mosaic/grains/Listed.h"
#include "core/methods/mosaic/live/PageCache.h"
#include "core/methods/mosaic/live/RecentFrames.h"
#include "core/nmf/Shortlist.h"

namespace tessera::mosaic::live {

/// A row that sounds in one frame.
struct Voice {
    Row row;
    /// Its level beside the frame's loudest.
    float share = 0;
    /// What its samples are multiplied by. It is negative for a voice that is turned upside down.
    float gain = 0;
};

/// The cells of one frame that can be heard, by Studio's rule. It does not allocate if `voices` has room for all rows.
void fillVoices(const Problem& problem, std::span<const Row> rows, std::span<const float> cells,
                std::vector<Voice>& voices);

/// The NMF of one frame after the other, on the rows that are in the page cache. It does not allocate once it is made.
class Chooser {
public:
    /// `job` must outlive it.
    explicit Chooser(const Job& job);

    /// With less than full `effort` it looks at only some of the page cache, and compares fewer diagonals.
    void choose(Index frame, const CodedSpectrum& heard, PageCache& pageCache, double effort);

    /// The frame's shortlist, rising.
    [[nodiscard]] std::span<const Row> rows() const { return rows_; }
    /// A row for each place of the shortlist, and a column with its cells after each step of the outline.
    [[nodiscard]] const Matrix& cellsByStep() const { return cellsByStep_; }
    [[nodiscard]] std::span<const Voice> voices() const { return voices_; }
    /// Of the best row that the page cache had.
    [[nodiscard]] float bestLikeness() const { return bestLikeness_; }

private:
    void gatherCandidates(PageCache& pageCache, double effort);
    void listBest(PageCache& pageCache);
    void solve(PageCache& pageCache);
    [[nodiscard]] float continuityFactor(const Row& row) const;
    [[nodiscard]] float repetitionFactor(const Row& row, PageCache& pageCache) const;
    void restrictPolyphony(const Constraints& rules);

    const Job* job_;
    Index places_;
    Index frame_ = 0;
    RecentFrames recent_;
    FrameUpdate update_;
    std::vector<grains::ScoredRow> candidates_;
    float bestLikeness_ = 0;

    // One for each place of the shortlist.
    std::vector<Row> rows_;
    std::vector<float> cells_;
    std::vector<const float*> templates_;
    std::vector<float> templateSums_;
    std::vector<std::pair<float, Index>> ranking_;

    Matrix cellsByStep_;
    /// Those of the last frame, until this one is solved.
    std::vector<Voice> voices_;
};

} // namespace tessera::mosaic::live
