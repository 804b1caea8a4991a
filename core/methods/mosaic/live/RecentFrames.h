#pragma once

#include "core/methods/mosaic/live/Job.h"

namespace tessera::mosaic::live {

/// The latest columns of V. For one thread. It does not allocate once it is made.
class RecentFrames {
public:
    /// `job` must outlive it.
    explicit RecentFrames(const Job& job);

    void push(Index frame, const CodedSpectrum& spectrum);
    [[nodiscard]] const float* newest() const { return columns_.colptr(frame_ % columns_.n_cols); }

    /// Half of it is the row's cosine with the newest frame, and half the mean cosine along its diagonal into the past.
    /// It is 0 for a row that may not play.
    [[nodiscard]] float likenessOf(const Row& row);
    /// The first half alone, which is quicker.
    [[nodiscard]] float cosineOf(const Row& row, Index framesBack = 0);

private:
    const Problem* problem_;
    /// A ring.
    Matrix columns_;
    Index frame_ = 0;
    Vector template_;
};

} // namespace tessera::mosaic::live
