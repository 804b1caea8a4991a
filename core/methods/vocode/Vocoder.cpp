#include "core/methods/vocode/Vocoder.h"

#include "core/kernels/Cells.h"

namespace tessera::vocode {

Vocoder::Vocoder(std::shared_ptr<const Corpus> corpus, const Options& options, Index logFrames)
    : corpus_(std::move(corpus)), segmentFrames_(options.corpus.segmentFrames), followsPath_(options.readsAlongPath),
      input_(corpus_->framing.stft.windowSamples()), filled_(input_.n_elem / 2), buffers_(input_.n_elem),
      magnitudes_(corpus_->framing.stft.bins()), segment_(corpus_->bank.filters(), segmentFrames_),
      bands_(corpus_->bank.bands(), {Vector(corpus_->groupedLengths.n_elem * corpus_->longestFrames),
                                     Dtw(segmentFrames_, corpus_->longestFrames)}),
      voices_(corpus_->framing.stft, corpus_->bank, corpus_->sound.samples) {
    const Index segments = divideRoundingUp(logFrames, segmentFrames_);
    log_ = {arma::umat(bands_.size(), segments), Matrix(bands_.size(), segments),
            Matrix(segment_.n_rows, segments * segmentFrames_)};
    if (options.mostWarpSemitones > 0) {
        warp_.emplace(options.mostWarpSemitones);
        recentSpectra_.zeros(magnitudes_.n_elem, segmentFrames_);
    }
}

void Vocoder::replay(const arma::umat& picks, std::vector<bool> heard) {
    givenPicks_ = &picks;
    heard_ = std::move(heard);
}

void Vocoder::goLive(const LiveSetup& setup, const std::vector<Part>& parts) {
    std::map<Index, SoundPlace> places;
    for (const Part& part : parts) {
        heard_.push_back(!setup.mutes || !setup.mutes(part.id));
        if (heard_.back()) {
            places[heard_.size() - 1] = part.id.sound;
        }
    }
    highPasses_.assign(2, LiveSubsonicFilter(rateHz()));
    picture_.emplace(corpus_, segmentFrames_, std::move(places));
    if (const auto* former = dynamic_cast<const Vocoder*>(setup.playing.get()); former != nullptr && former->picture_) {
        picture_->carryOn(*former->picture_);
    }
}

Index Vocoder::latencySamples() const {
    return input_.n_elem + (segmentFrames_ - 1) * corpus_->framing.stft.hopSamples();
}

void Vocoder::process(std::span<const float> input, std::span<float> stereo, Context* context) {
    const Index kept = input_.n_elem - corpus_->framing.stft.hopSamples();
    for (Index n = 0; n < input.size(); ++n) {
        stereo[2 * n] = hop_ == nullptr ? 0 : (*hop_)(filled_ - kept, 0);
        stereo[2 * n + 1] = hop_ == nullptr ? 0 : (*hop_)(filled_ - kept, hop_->n_cols - 1);
        for (Index channel = 0; channel < highPasses_.size(); ++channel) {
            stereo[2 * n + channel] = highPasses_[channel].next(stereo[2 * n + channel]);
        }
        input_[filled_++] = input[n];
        if (filled_ == input_.n_elem) {
            takeFrame(context);
            std::copy(input_.end() - kept, input_.end(), input_.begin());
            filled_ = kept;
        }
    }
}

void Vocoder::takeFrame(Context* context) {
    const Index row = log_.frames % segmentFrames_;
    if (row == 0) {
        constexpr double leastEffort = 1.0 / 8;
        const auto groups = static_cast<double>(corpus_->groupsOf(0).groups);
        skippedGroups_ = static_cast<Index>(groups * (1 - std::clamp(effort_, leastEffort, 1.0)));
    }
    corpus_->framing.stft.analyseAt(columnOf(input_, 0), input_.n_elem / 2, buffers_);
    kernels::magnitudes(buffers_.bins().data(), columnOf(magnitudes_, 0));
    if (warp_) {
        std::ranges::copy(magnitudes_, recentSpectra_.colptr(row));
    }
    corpus_->bank.apply(columnOf(magnitudes_, 0), columnOf(segment_, row));
    std::ranges::copy(columnOf(segment_, row), log_.features.colptr(log_.frames % log_.features.n_cols));
    if (context != nullptr) {
        context->forEach(bands_.size(), [this](Index band) { match(band); });
    } else {
        for (Index band = 0; band < bands_.size(); ++band) {
            match(band);
        }
    }
    if (log_.frames + 1 >= segmentFrames_) {
        playFrame((row + 1) % segmentFrames_);
    }
    if (picture_) {
        picture_->addFrame(columnOf(magnitudes_, 0), hop_);
        if (row + 1 == segmentFrames_) {
            picture_->addPicks({log_.picks.colptr(log_.frames / segmentFrames_ % log_.picks.n_cols), bands_.size()});
        }
    }
    ++log_.frames;
}

kernels::SegmentGroups Vocoder::searchedGroups(Index band) const {
    kernels::SegmentGroups groups = corpus_->groupsOf(band);
    const Index skipped = skippedGroups_ * kernels::segmentsPerGroup;
    groups.features += skipped * groups.frames * groups.dimensions;
    groups.lengths += skipped;
    groups.groups -= skippedGroups_;
    return groups;
}

void Vocoder::match(Index band) {
    Band& own = bands_[band];
    const Index row = log_.frames % segmentFrames_;
    const Range filters = corpus_->bank.filtersOf(band);
    if (givenPicks_ == nullptr) {
        kernels::advanceWarping(searchedGroups(band), segment_.colptr(row) + filters.begin, row == 0,
                                own.costs.memptr());
    }
    if (row + 1 == segmentFrames_) {
        const Index column = log_.frames / segmentFrames_ % log_.picks.n_cols;
        own.pick = givenPicks_ == nullptr ? skippedGroups_ * kernels::segmentsPerGroup +
                                                kernels::cheapestSegment(searchedGroups(band), own.costs.memptr())
                                          : (*givenPicks_)(band, column);
        log_.picks(band, column) = own.pick;
        log_.costs(band, column) = own.match.compare(
            {&segment_, {0, segmentFrames_}}, {corpus_->features.get(), corpus_->segments[own.pick].frames}, filters);
    }
}

void Vocoder::playFrame(Index row) {
    if (warp_) {
        warp_->aimAt(columnOf(recentSpectra_, row));
    }
    for (Index band = 0; band < bands_.size(); ++band) {
        const Band& own = bands_[band];
        if (corpus_->isRest(own.pick)) {
            continue;
        }
        const Corpus::Segment& segment = corpus_->segments[own.pick];
        const Range paired = own.match.pairedWith(row);
        const double middle = followsPath_
                                  ? static_cast<double>(paired.begin + paired.end) / 2
                                  : (static_cast<double>(row) + 0.5) * static_cast<double>(segment.frames.size()) /
                                        static_cast<double>(segmentFrames_);
        const double frame = static_cast<double>(segment.frames.begin) + middle - 0.5;
        voices_.addBand(
            band, static_cast<Index>(std::llround(frame * static_cast<double>(corpus_->framing.stft.hopSamples()))),
            heard_.empty() || heard_[segment.file], warp_ ? &*warp_ : nullptr);
    }
    hop_ = &voices_.finishFrame();
}

View Vocoder::view(Context& context) const {
    return picture_ ? picture_->view(context) : View();
}

std::map<SoundPlace, double> Vocoder::shares() const {
    return picture_ ? picture_->shares() : std::map<SoundPlace, double>();
}

} // namespace tessera::vocode
