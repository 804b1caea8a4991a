#include "core/methods/mosaic/hits/LiveHits.h"

#include "core/methods/mosaic/hits/Panels.h"
#include "core/methods/mosaic/hits/Playing.h"

namespace tessera::mosaic::hits {
namespace {

/// The quietest gives way beyond this.
constexpr Index mostRinging = 24;
const BandLayout pictureLayout{1024.0 / 22050, 512.0 / 22050};

} // namespace

LiveHits::LiveHits(const Job& job, const std::vector<LoadedFile>& sources, const LiveSetup& setup, Context& context)
    : matching_(job.matching), kit_(kitFor(job, sources, setup, context)),
      heardSources_(live::heardSourcesOf(*job.material, setup)), dampsTails_(job.options.dampsTails),
      offset_(kit_->rateHz), onsets_(kit_->rateHz), clickMeter_(kit_->rateHz), drummer_(*kit_, job.options),
      input_(onsets_.hopSamples()), output_(input_.size(), job.material->channels),
      inputSpectrum_(pictureLayout, kit_->rateHz), picture_(job.material, pictureLayout, kit_->rateHz),
      kitPanel_(patternsPanel(kit_->patterns, kit_->rateHz, context)) {
    ringing_.reserve(mostRinging);
    kitPanel_.subject = job.material->nameOfSources();
    if (kit_->hits.size() < kit_->allHits) {
        kitPanel_.subject += join(", the ", kit_->hits.size(), " most different of ", kit_->allHits);
    }
    if (const auto* former = dynamic_cast<const LiveHits*>(setup.playing.get())) {
        picture_.carryOn(former->picture_);
    }
}

std::shared_ptr<const ReadyKit> LiveHits::kitFor(const Job& job, const std::vector<LoadedFile>& sources,
                                                 const LiveSetup& setup, Context& context) {
    const int rate = setup.rateHz.value_or(job.material->rateHz);
    const auto* former = dynamic_cast<const LiveHits*>(setup.playing.get());
    const bool fits = former != nullptr && former->matching_ == job.matching && former->rateHz() == rate &&
                      former->kit_->hits.front().samples.n_cols == job.material->channels;
    return fits ? former->kit_ : share(ReadyKit(job, sources, rate, context));
}

/// Whatever the input holds when it begins seems to be struck. That hit, and the former processor's, have time to
/// decay.
Index LiveHits::warmUpSamples() const {
    constexpr double warmUpSeconds = 0.3;
    return static_cast<Index>(warmUpSeconds * rateHz());
}

void LiveHits::process(std::span<const float> input, std::span<float> stereo) {
    for (Index n = 0, row = position_ % input_.size(); n < input.size(); ++n) {
        input_[row] = offset_.next(input[n]);
        inputSpectrum_.take(input_[row]);
        stereo[2 * n] = output_.at(row, 0);
        stereo[2 * n + 1] = output_.at(row, output_.n_cols - 1);
        picture_.takeOutput(stereo[2 * n], stereo[2 * n + 1]);
        ++position_;
        if (++row == input_.size()) {
            row = 0;
            takeHop();
        }
    }
}

void LiveHits::takeHop() {
    if (const std::optional<Index> since = onsets_.take(input_)) {
        awaited_ = position_ - std::min(*since, position_);
    }
    constexpr float levelHops = 5;
    inputPower_ += (onsets_.power() + 1e-30F - inputPower_) / levelHops;
    if (awaited_ && position_ >= *awaited_ + clickMeter_.samplesAfter()) {
        strike(*std::exchange(awaited_, std::nullopt));
    }
    output_.zeros();
    for (auto ringing = ringing_.begin(); ringing != ringing_.end();) {
        ringing = ring(*ringing) ? ringing + 1 : ringing_.erase(ringing);
    }
    if (static_cast<double>(position_) >= static_cast<double>(columns_) * pictureLayout.hopSeconds * rateHz()) {
        drawColumn();
    }
}

void LiveHits::strike(Index onset) {
    const Matrix& recent = onsets_.recent();
    const Index row = recent.n_rows - (position_ - onset);
    const auto [lowest, highest] = std::ranges::minmax(columnOf(recent, 0).subspan(row));
    const auto triggers = drummer_.answer(clickMeter_.measure(recent, row), std::max(-lowest, highest),
                                          static_cast<double>(onset) / rateHz());
    for (Ringing& earlier : ringing_) {
        earlier.choked =
            earlier.choked || (dampsTails_ && std::ranges::any_of(triggers, [&](const Drummer::Trigger& trigger) {
                                   return kit_->areOfOneKind(trigger.hit, earlier.hit);
                               }));
    }
    for (const Drummer::Trigger& trigger : triggers) {
        const ReadyHit& hit = kit_->hits[trigger.hit];
        if (!heardSources_[hit.voice.hit.file]) {
            continue;
        }
        if (ringing_.size() == mostRinging) {
            ringing_.erase(
                std::ranges::min_element(ringing_, {}, [this](const Ringing& each) { return levelOf(each); }));
        }
        const Index due = onset + latencySamples();
        ringing_.push_back({trigger.hit, std::max(due, position_ + hit.leadSamples) - hit.leadSamples, trigger.gain});
    }
}

float LiveHits::levelOf(const Ringing& ringing) const {
    const std::vector<float>& levels = kit_->hits[ringing.hit].levels;
    const auto age = static_cast<double>(position_ - std::min(ringing.start, position_));
    const auto step = static_cast<Index>(age / rateHz() / ReadyKit::levelStepSeconds);
    return ringing.heardGain() * levels[std::min<Index>(step, levels.size() - 1)];
}

bool LiveHits::ring(Ringing& ringing) {
    const ReadyHit& hit = kit_->hits[ringing.hit];
    const Index hop = output_.n_rows;
    const float from = ringing.heardGain();
    if (dampsTails_ && position_ > ringing.start + hit.leadSamples + static_cast<Index>(undampedSeconds * rateHz())) {
        // A hand takes some 20 ms to damp a drum. Anything quicker would click.
        constexpr float leastKeptPerHop = 0.7F;
        const float allowed = static_cast<float>(tailAllowance) * std::sqrt(inputPower_);
        ringing.damping *= std::clamp(allowed / (levelOf(ringing) + 1e-30F), leastKeptPerHop, 1.0F);
    }
    if (ringing.choked) {
        ringing.choking = std::max(0.0F, ringing.choking - static_cast<float>(hop / (chokeSeconds * rateHz())));
    }
    const float slope = (ringing.heardGain() - from) / static_cast<float>(hop);
    const Index end = ringing.start + hit.samples.n_rows;
    for (Index channel = 0; channel < output_.n_cols; ++channel) {
        for (Index sample = std::max(position_, ringing.start); sample < std::min(position_ + hop, end); ++sample) {
            const Index row = sample - position_;
            output_.at(row, channel) +=
                (from + slope * static_cast<float>(row)) * hit.samples.at(sample - ringing.start, channel);
        }
    }
    return position_ + hop < end && ringing.heardGain() > inaudibleGainShare * ringing.gain;
}

void LiveHits::drawColumn() {
    for (const Ringing& ringing : ringing_) {
        picture_.notePlayed(kit_->hits[ringing.hit].voice.hit.file, voiceGrid.placeOf(static_cast<double>(ringing.hit)),
                            levelOf(ringing));
    }
    inputSpectrum_.listen();
    picture_.addColumn(inputSpectrum_);
    ++columns_;
}

View LiveHits::view(Context& context) const {
    return picture_.view(kitPanel_, kit_->hits.size(), context);
}

} // namespace tessera::mosaic::hits
