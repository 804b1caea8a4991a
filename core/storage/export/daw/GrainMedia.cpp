#include "core/storage/export/daw/GrainMedia.h"

#include "core/arrangement/Filter.h"
#include "core/arrangement/Render.h"
#include "core/storage/export/daw/Names.h"

namespace tessera::daw {
namespace {

/// A medium is rendered in memory, so it is full at about a minute and a half.
constexpr Index mostMediumSamples = 1U << 22U;
/// Silence between two clips, so that a DAW which resamples reads nothing of the neighbour.
constexpr Index gapSamples = 256;
/// Ardour has no shorter fades. They stay in the file.
constexpr Index shortestFadeSamples = 64;
/// Where a clip's fade is under this, it is not divided out in full, which costs less than -60 dB of the fade's energy.
constexpr float faintestFade = 0.02F;

/// A filter rings on both sides of a grain for up to a window, and a clip holds this share of that. What is
/// left out is about 60 dB under the mix. With a third it would be 46 dB.
constexpr double ringingShare = 0.5;

SamplePlace ringingSamplesOf(const Grain& grain, int rateHz) {
    return !grain.filter || grain.filter->bandSteps.empty()
               ? 0
               : std::llround(ringingShare * grain.filter->layout.windowSeconds * rateHz);
}

std::string clipNameOf(const Arrangement& arrangement, const Grain& grain) {
    std::string name = join(displayName(arrangement.sounds->at(grain.sound).name), " at ",
                            formatFixed(std::max(grain.sourceSeconds, 0.0), 2), " s");
    if (grain.semitones != 0) {
        name += join(", ", grain.semitones > 0 ? "+" : "", formatSignificant(grain.semitones));
    }
    return name;
}

/// Its samples are empty for a grain that lies outside the piece.
Clip clipOf(const Arrangement& arrangement, const Grain& grain, Fades fades) {
    const auto placeOf = [&](const EnvelopePoint& point) {
        return std::llround(grain.targetSeconds * arrangement.rateHz) +
               std::llround(static_cast<double>(point.seconds) * arrangement.rateHz);
    };
    const std::vector<EnvelopePoint>& points = grain.envelope;
    const SamplePlace first = placeOf(points.front()) - ringingSamplesOf(grain, arrangement.rateHz);
    const SamplePlace end = placeOf(points.back()) + ringingSamplesOf(grain, arrangement.rateHz);
    const auto length = static_cast<SamplePlace>(arrangement.lengthSamples);
    const auto within = [length](SamplePlace place) {
        return static_cast<Index>(std::clamp<SamplePlace>(place, 0, length));
    };
    Clip clip{clipNameOf(arrangement, grain), {within(first), within(end)}};
    if (fades == Fades::Baked || points.size() < 3) {
        return clip;
    }
    // A fade that an end of the piece cuts off is no straight line from silence, and stays in the file too.
    const auto fadeOf = [](Index samples, bool whole) { return whole && samples >= shortestFadeSamples ? samples : 0; };
    clip.fadeInSamples = fadeOf(within(placeOf(points[1])) - clip.samples.begin, first >= 0 && points[0].gain == 0);
    clip.fadeOutSamples =
        fadeOf(clip.samples.end - within(placeOf(points[points.size() - 2])), end <= length && points.back().gain == 0);
    return clip;
}

/// The samples that give the grain, with its filter, once the DAW has applied the clip's fades.
Matrix samplesUnderFades(const Arrangement& arrangement, const Grain& grain, const Clip& clip, const Context& context) {
    const Arrangement alone{
        arrangement.rateHz, arrangement.channels, arrangement.lengthSamples, arrangement.sounds, {grain}};
    const Index length = clip.samples.size();
    Matrix samples = Renderer(alone).stretch(static_cast<SamplePlace>(clip.samples.begin), length, context);
    Vector fade(length, arma::fill::ones);
    for (Index sample = 0; sample < clip.fadeInSamples; ++sample) {
        fade[sample] = static_cast<float>(sample) / static_cast<float>(clip.fadeInSamples);
    }
    for (Index left = 1; left <= clip.fadeOutSamples; ++left) {
        fade[length - left] = static_cast<float>(left) / static_cast<float>(clip.fadeOutSamples);
    }
    samples.each_col() /= arma::clamp(fade, faintestFade, 1);
    return samples;
}

/// `grains` has the number of each clip's grain.
Medium withRendering(Medium medium, const SharedArrangement& arrangement, std::vector<Index> grains) {
    medium.render = [arrangement, grains = std::move(grains), clips = medium.clips,
                     length = medium.lengthSamples](const Snapshot& snapshot) {
        Matrix samples(length, arrangement->channels);
        snapshot.context().forEach(clips.size(), [&](Index number) {
            const Clip& clip = clips[number];
            samples.rows(clip.firstOfMedium, clip.firstOfMedium + clip.samples.size() - 1) =
                samplesUnderFades(*arrangement, arrangement->grains[grains[number]], clip, snapshot.context());
        });
        return samples;
    };
    return medium;
}

} // namespace

std::vector<Medium> mediaOfGrains(const SharedArrangement& arrangement, const std::vector<Index>& sounds, Fades fades) {
    std::vector<Medium> media;
    Medium medium;
    std::vector<Index> grains;
    const auto finishMedium = [&] {
        if (!grains.empty()) {
            media.push_back(withRendering(std::exchange(medium, {}), arrangement, std::exchange(grains, {})));
        }
    };
    for (Index number = 0; number < arrangement->grains.size(); ++number) {
        const Grain& grain = arrangement->grains[number];
        Clip clip = std::ranges::binary_search(sounds, grain.sound) ? clipOf(*arrangement, grain, fades) : Clip();
        if (clip.samples.size() == 0) {
            continue;
        }
        if (medium.lengthSamples + clip.samples.size() > mostMediumSamples) {
            finishMedium();
        }
        clip.firstOfMedium = medium.lengthSamples;
        medium.lengthSamples += clip.samples.size() + gapSamples;
        medium.clips.push_back(std::move(clip));
        grains.push_back(number);
    }
    finishMedium();
    return media;
}

} // namespace tessera::daw
