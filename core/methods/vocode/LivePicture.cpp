#include "core/methods/vocode/LivePicture.h"

#include "core/kernels/Cells.h"
#include "core/methods/vocode/Panels.h"

namespace tessera::vocode {
namespace {

Index segmentsIn(double seconds, const Framing& framing, Index segmentFrames) {
    constexpr double mostFrames = 2000;
    return divideRoundingUp(static_cast<Index>(std::min(framing.framesOf(seconds), mostFrames)), segmentFrames);
}

constexpr double shownSeconds = 5;

} // namespace

LivePicture::LivePicture(std::shared_ptr<const Corpus> corpus, Index segmentFrames, std::map<Index, SoundPlace> heard)
    : corpus_(std::move(corpus)), segmentFrames_(segmentFrames), heard_(std::move(heard)),
      window_(corpus_->framing.windowSamples), buffers_(window_.n_elem), magnitudes_(corpus_->framing.stft.bins()),
      numbers_(corpus_->bank.bands()),
      picks_(numbers_.size(), segmentsIn(shownSeconds, corpus_->framing, segmentFrames)),
      input_(magnitudes_.n_elem, picks_.columns() * segmentFrames), output_(magnitudes_.n_elem, input_.columns()) {}

void LivePicture::carryOn(const LivePicture& former) {
    input_.carryOn(former.input_);
    output_.carryOn(former.output_);
    if (former.corpus_->fileNames == corpus_->fileNames &&
        former.corpus_->segments.size() == corpus_->segments.size()) {
        picks_.carryOn(former.picks_);
    }
}

void LivePicture::addFrame(std::span<const float> inputMagnitudes, const Matrix* hop) {
    input_.append(inputMagnitudes);
    if (hop != nullptr) {
        float* newest = std::copy(window_.begin() + hop->n_rows, window_.end(), window_.begin());
        std::transform(hop->begin_col(0), hop->end_col(0), hop->begin_col(hop->n_cols - 1), newest,
                       [](float left, float right) { return (left + right) / 2; });
        corpus_->framing.stft.analyseAt(columnOf(window_, 0), window_.n_elem / 2, buffers_);
        kernels::magnitudes(buffers_.bins().data(), columnOf(magnitudes_, 0));
    }
    output_.append(columnOf(magnitudes_, 0));
}

void LivePicture::addPicks(std::span<const Index> picks) {
    std::ranges::transform(picks, numbers_.begin(), [](Index pick) { return static_cast<float>(pick + 1); });
    picks_.append(numbers_);
}

arma::umat LivePicture::latestPicks(Index count) const {
    // 0 wraps around.
    return arma::conv_to<arma::umat>::from(picks_.latest(count)) - 1;
}

View LivePicture::view(Context& context) const {
    const auto rasterOf = [&context](Matrix values) { return share(Raster(share(std::move(values)), context)); };
    // Time counts back from now, so the axis stands still.
    return viewOf(*corpus_, {"live", rasterOf(input_.latest()), rasterOf(output_.latest()), corpus_->raster->peak(),
                             rasterOf(pickMap(*corpus_, latestPicks(picks_.columns()))), segmentFrames_,
                             -static_cast<double>(input_.columns() - 1) * corpus_->framing.hopSeconds(), "live time"});
}

std::map<SoundPlace, double> LivePicture::shares() const {
    constexpr double momentSeconds = 0.2;
    const arma::umat picks = latestPicks(segmentsIn(momentSeconds, corpus_->framing, segmentFrames_));
    std::map<SoundPlace, double> energies;
    double total = 0;
    for (Index index = 0; index < picks.n_elem; ++index) {
        const Index pick = picks[index];
        if (pick < corpus_->segments.size() && heard_.contains(corpus_->segments[pick].file)) {
            const double energy = std::pow(levelOfPick(*corpus_, index % picks.n_rows, pick), 2);
            energies[heard_.at(corpus_->segments[pick].file)] += energy;
            total += energy;
        }
    }
    std::erase_if(energies, [](const auto& entry) { return entry.second == 0; });
    for (auto& [place, energy] : energies) {
        energy /= total;
    }
    return energies;
}

} // namespace tessera::vocode
