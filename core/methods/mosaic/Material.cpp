#include "core/methods/mosaic/Material.h"

#include "core/base/Text.h"
#include "core/dsp/Condition.h"
#include "core/dsp/Resample.h"
#include "core/methods/CommonParameters.h"

namespace tessera::mosaic {
namespace {

ArrangedSound arrangedSoundOf(const LoadedFile& file) {
    return {file.name, file.path, file.place, file.recording};
}

Grain wholeSoundAt(double targetSeconds, Index sound, const Recording& recording) {
    // A float cannot hold a long length to the sample, so the envelope goes on into the silence after the end.
    return {.sound = sound,
            .targetSeconds = targetSeconds,
            .envelope = {{0, 1}, {static_cast<float>(recording.seconds() + 0.01), 1}},
            .keepsSubsonics = true};
}

} // namespace

Material::Material(const LoadedInputs& inputs, const Settings& settings)
    : rateHz(static_cast<int>(settings.count("rate"))), channels(channelCount(settings, inputs.at("source"))),
      target(arrangedSoundOf(inputs.at("target").front())),
      targetSeconds(inputs.at("target").front().keptStretch()), sourceStartSeconds{0} {
    std::vector<ArrangedSound> sounds;
    for (const LoadedFile& file : inputs.at("source")) {
        sounds.push_back(arrangedSoundOf(file));
        edits.push_back(file.edit);
        sourceStartSeconds.push_back(sourceStartSeconds.back() + file.recording->seconds());
    }
    sources = share(std::move(sounds));
}

Index Material::lengthSamples() const {
    const int ownRateHz = target.recording->rateHz();
    return resampledLength(static_cast<Index>(std::llround(targetSeconds.length() * ownRateHz)), ownRateHz, rateHz);
}

std::string Material::nameOfSources() const {
    return sources->size() == 1 ? sources->front().name
                                : join(sources->front().name, " and ", sources->size() - 1, " more");
}

Arrangement Material::emptyArrangement() const {
    return {rateHz, channels, lengthSamples(), sources};
}

Arrangement Material::arrangedTarget() const {
    return {rateHz,
            std::min<Index>(target.recording->channels(), 2),
            lengthSamples(),
            share(std::vector{target}),
            {wholeSoundAt(-targetSeconds.low, 0, *target.recording)}};
}

Arrangement Material::arrangedSources() const {
    const double seconds = std::min(sourceStartSeconds.back(), mostHeardSourceSeconds);
    Arrangement all{rateHz, channels, static_cast<Index>(std::ceil(seconds * rateHz)), sources};
    for (Index source = 0; source < sources->size() && sourceStartSeconds[source] < seconds; ++source) {
        all.grains.push_back(wholeSoundAt(sourceStartSeconds[source], source, *(*sources)[source].recording));
    }
    return all;
}

std::vector<SourcePreferences> preferencesOf(const std::vector<LoadedFile>& sources) {
    std::vector<SourcePreferences> preferences(sources.size());
    std::ranges::transform(sources, preferences.begin(), [](const LoadedFile& file) {
        return SourcePreferences{file.edit.banned, file.edit.favoured, file.edit.weight, file.edit.semitones};
    });
    return preferences;
}

float hissLevelUnder(float loudest) {
    constexpr double hissDb = -50;
    // In steps of 6 dB, so that adding or removing a file hardly ever moves it.
    return std::max(silenceRms,
                    static_cast<float>(std::exp2(std::floor(std::log2(loudest))) * decibelsToRatio(hissDb)));
}

std::vector<std::string> warnOfTargetAmongSources(const LoadedInputs& inputs) {
    const LoadedFile& target = inputs.at("target").front();
    std::vector<std::string> sentences;
    for (const LoadedFile& source : inputs.at("source")) {
        if (source.recording->fingerprint() == target.recording->fingerprint()) {
            sentences.push_back(
                join("The source ", inQuotes(source.name),
                     " is the target itself, so the mosaic may simply copy it. Leave that source out."));
        }
    }
    return sentences;
}

} // namespace tessera::mosaic
