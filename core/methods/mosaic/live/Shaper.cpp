#include "core/methods/mosaic/live/Shaper.h"

#include "core/base/Sound.h"
#include "core/kernels/Cells.h"
#include "core/methods/mosaic/grains/Tracing.h"

#include <numeric>

namespace tessera::mosaic::live {
namespace {

grains::ShapingOptions shapingFor(const Problem& problem, const Timing& timing) {
    grains::ShapingOptions options = problem.options().shaping;
    options.layout = timing.filterLayout;
    return options;
}

} // namespace

void Shaper::Colour::follow(float pull) {
    // It keeps the mean of an empty band clear of slow denormal numbers.
    constexpr float leastShare = 1e-20F;
    for (Index band = 0; band < now.size(); ++band) {
        mean[band] += pull * (now[band] + leastShare - mean[band]);
    }
}

Shaper::Shaper(const Problem& problem, const Timing& timing)
    : filters_(problem.options().shaping.mostGainDb > 0),
      meanPull_(static_cast<float>(1 / (1 + problem.options().shaping.colourSeconds / 2 / problem.hopSeconds()))),
      shareOfCode_(grains::codeTable(2)),
      bandGains_(shapingFor(problem, timing)), input_{std::vector<float>(problem.bands()),
                                                      std::vector<float>(problem.bands())},
      mix_(input_), cue_{.bandGains = std::vector<float>(problem.bands(), 1)} {
    formerVoices_.reserve(grains::mostVoices);
    cue_.voices.reserve(grains::mostVoices);
}

const Cue& Shaper::shape(Index frame, std::span<const Voice> voices, const CodedSpectrum& heard,
                         const PageCache& pageCache, Mixer& mixer) {
    chooseSigns(frame, voices, pageCache, mixer);
    mixer.mix(frame, cue_.voices, pageCache);
    mixer.measureBands(mix_.now);
    const float power = kernels::sum(mix_.now);
    kernels::scale(mix_.now.data(), 1 / (power + kernels::tiny), mix_.now);
    if (filters_) {
        std::ranges::transform(heard.codes, input_.now.begin(),
                               [this](std::uint8_t code) { return shareOfCode_[code]; });
        input_.follow(meanPull_);
        mix_.follow(meanPull_);
        std::ranges::copy(bandGains_.towards({input_.now, input_.mean}, {mix_.now, mix_.mean}), cue_.bandGains.begin());
    }
    mixer.filter(cue_.bandGains);
    cue_.gain = gainFor(mixer.piece(), power);
    return cue_;
}

/// A voice keeps its sign for as long as it goes on. A new one is turned over where it would cancel the others.
void Shaper::chooseSigns(Index frame, std::span<const Voice> voices, const PageCache& pageCache, const Mixer& mixer) {
    std::swap(formerVoices_, cue_.voices);
    cue_.voices.clear();
    const auto formerOf = [this](const Voice& voice) {
        return std::ranges::find(formerVoices_, voice.row.movedBy(-1), &Voice::row);
    };
    for (const Voice& voice : voices) {
        if (const auto former = formerOf(voice); former != formerVoices_.end()) {
            cue_.voices.push_back({voice.row, voice.share, std::copysign(voice.gain, former->gain)});
        }
    }
    for (const Voice& voice : voices) {
        if (formerOf(voice) == formerVoices_.end()) {
            const std::span<const float> own = mixer.samplesOf(voice.row, frame, pageCache);
            float agreement = 0;
            for (const Voice& other : cue_.voices) {
                agreement +=
                    other.gain * std::transform_reduce(own.begin(), own.end(),
                                                       mixer.samplesOf(other.row, frame, pageCache).begin(), 0.0F);
            }
            cue_.voices.push_back({voice.row, voice.share, agreement < 0 ? -voice.gain : voice.gain});
        }
    }
}

/// A piece that holds a lone click, or a gap between two sounds, stays under the level rather than be blown up.
float Shaper::gainFor(const Matrix& piece, float unfilteredPower) const {
    constexpr float mostCrest = 5;
    constexpr float mostLift = 4;
    float keptShare = 0;
    for (Index band = 0; band < mix_.now.size(); ++band) {
        keptShare += mix_.now[band] * cue_.bandGains[band] * cue_.bandGains[band];
    }
    const float level = std::max({static_cast<float>(rootMeanSquare(piece)), peakOf(piece) / mostCrest,
                                  std::sqrt(keptShare * unfilteredPower) / mostLift});
    return level > kernels::tiny ? 1 / level : 0;
}

} // namespace tessera::mosaic::live
