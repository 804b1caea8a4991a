#include "core/methods/mosaic/live/RecentFrames.h"

#include "core/kernels/Products.h"
#include "core/methods/mosaic/grains/Search.h"

namespace tessera::mosaic::live {

RecentFrames::RecentFrames(const Job& job)
    : problem_(&job.problem), columns_(job.problem.bands(), 1 + std::min(job.continuityFrames, mostFramesBack)),
      template_(columns_.n_rows) {}

void RecentFrames::push(Index frame, const CodedSpectrum& spectrum) {
    frame_ = frame;
    problem_->fillColumn(spectrum, 0, columnOf(columns_, frame % columns_.n_cols));
}

float RecentFrames::cosineOf(const Row& row, Index framesBack) {
    const Row earlier = row.movedBy(-static_cast<std::int64_t>(framesBack));
    if (problem_->preferenceFor(earlier) == 0) {
        return 0;
    }
    problem_->fillTemplate(earlier, columnOf(template_, 0));
    const Index column = (frame_ + columns_.n_cols - framesBack) % columns_.n_cols;
    return kernels::dot(template_.memptr(), columns_.colptr(column), template_.n_elem);
}

float RecentFrames::likenessOf(const Row& row) {
    const Index reach = columns_.n_cols - 1;
    const float now = cosineOf(row);
    float past = reach == 0 ? now : 0;
    for (Index back = 1; back <= reach; ++back) {
        past += cosineOf(row, back) / static_cast<float>(reach);
    }
    return (now + past) / 2 * std::sqrt(problem_->preferenceFor(row)) *
           grains::biasOf(*problem_, row, static_cast<std::int64_t>(frame_));
}

} // namespace tessera::mosaic::live
