#include "core/methods/mosaic/live/LiveMosaic.h"

#include "core/methods/mosaic/grains/Panels.h"

namespace tessera::mosaic::live {

LiveMosaic::LiveMosaic(std::shared_ptr<const Job> job, const LiveSetup& setup, const Context& context)
    : job_(std::move(job)),
      timing_(job_->problem.options().layout, setup.rateHz.value_or(job_->problem.material().rateHz)),
      heardSources_(heardSourcesOf(job_->problem.material(), setup)), offset_(timing_.rateHz),
      inputSpectrum_(job_->problem.options().layout, timing_.rateHz), level_(timing_), chooser_(*job_),
      shaper_(job_->problem, timing_), mixer_(timing_, job_->problem.material().channels),
      picture_({job_, &job_->problem.material()}, job_->problem.options().layout, timing_.rateHz),
      prefetcher_(*job_, timing_) {
    if (const auto* former = dynamic_cast<const LiveMosaic*>(setup.playing.get())) {
        picture_.carryOn(former->picture_);
    }
    heardVoices_.reserve(grains::mostVoices);
    requestPages();
    prefetcher_.work(context);
}

/// The window fills, and then the prefetcher has a frame to answer in.
Index LiveMosaic::warmUpSamples() const {
    return static_cast<Index>(job_->problem.options().layout.windowSeconds * timing_.rateHz) + timing_.startOf(2);
}

void LiveMosaic::process(std::span<const float> input, std::span<float> stereo) {
    for (Index done = 0; done < input.size();) {
        if (position_ == timing_.startOf(frame_)) {
            takeFrame();
        }
        const Index count = std::min<Index>(input.size() - done, timing_.startOf(frame_) - position_);
        const Matrix& hop = mixer_.piece();
        for (Index row = position_ - timing_.startOf(frame_ - 1), end = done + count; done < end; ++row, ++done) {
            const float sample = offset_.next(input[done]);
            inputSpectrum_.take(sample);
            const float level = level_.next(sample);
            stereo[2 * done] = level * hop.at(row, 0);
            stereo[2 * done + 1] = level * hop.at(row, hop.n_cols - 1);
            picture_.takeOutput(stereo[2 * done], stereo[2 * done + 1]);
        }
        position_ += count;
    }
}

void LiveMosaic::takeFrame() {
    inputSpectrum_.listen();
    prefetcher_.restock(pageCache_, frame_);
    chooser_.choose(frame_, inputSpectrum_.spectrum(), pageCache_, effort_);
    requestPages();
    play();
    for (const Voice& voice : heardVoices_) {
        picture_.notePlayed(voice.row.source, grains::sourceAxisSecondsOf(job_->problem, voice.row),
                            voice.share * inputSpectrum_.spectrum().level);
    }
    picture_.addColumn(inputSpectrum_);
    ++frame_;
}

void LiveMosaic::requestPages() {
    PrefetchRequest request{.frame = frame_,
                            .level = inputSpectrum_.spectrum().level,
                            .bestLikeness = chooser_.bestLikeness(),
                            .effort = effort_};
    std::ranges::copy(inputSpectrum_.spectrum().codes, request.codes.begin());
    std::ranges::transform(chooser_.voices(), request.sounding.begin(), &Voice::row);
    prefetcher_.send(request);
}

/// Muted voices have their say in the filter and the gain, so the others sound as they do in the whole.
void LiveMosaic::play() {
    const Cue& cue = shaper_.shape(frame_, chooser_.voices(), inputSpectrum_.spectrum(), pageCache_, mixer_);
    heardVoices_.clear();
    std::ranges::copy_if(cue.voices, std::back_inserter(heardVoices_),
                         [this](const Voice& voice) { return heardSources_[voice.row.source]; });
    if (heardVoices_.size() < cue.voices.size()) {
        mixer_.mix(frame_, heardVoices_, pageCache_);
        mixer_.filter(cue.bandGains);
    }
    mixer_.finish(cue.gain);
}

View LiveMosaic::view(Context& context) const {
    constexpr Index drawnRows = 120;
    Panel sources = *job_->survey->picture.get([&] { return grains::libraryPanel(job_->problem, context); });
    sources.title = "Source W";
    return picture_.view(std::move(sources), drawnRows, context);
}

} // namespace tessera::mosaic::live
