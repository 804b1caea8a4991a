#include "core/methods/mosaic/hits/Job.h"

namespace tessera::mosaic::hits {
namespace {

/// It leaves out the rules and the seed, so moving those repeats no search.
struct MatchingKey {
    SoundIdentity target;
    std::vector<SoundIdentity> sources;
    MatchOptions options;
    std::vector<SourcePreferences> preferences;

    auto operator<=>(const MatchingKey&) const = default;
};

Settings resolvedForHits(Settings settings, const Recording& target) {
    settings.resolve("rate", std::clamp(target.rateHz(), 1000, 192000));
    // The frames are not the user's to choose. With these two, r can be shown as a time.
    settings.values["hop"] = std::round(frameSeconds(target) * settings.number("rate"));
    settings.values["window"] = settings.number("hop");
    settings.resolve("pitch-range", 0);
    settings.resolve("repetition", 12);
    settings.resolve("polyphony", std::round(1 + 3 * settings.number("balance")));
    settings.resolve("continuity", 0);
    settings.resolve("shortlist", 24);
    // Hits have no filter, and their patterns are plain magnitudes.
    settings.resolve("filter", 0);
    settings.resolve("filter-share", 0);
    settings.resolve("peak-power", 1);
    settings.resolve("settle", 3);
    settings.resolve("iterations", 10 + settings.number("settle"));
    return settings;
}

Options optionsForHits(const Settings& settings) {
    return {.match = {.rateHz = static_cast<int>(settings.count("rate")),
                      .shortlistHits = settings.count("shortlist"),
                      .rangeSemitones = static_cast<int>(settings.count("pitch-range"))},
            .repetitionFrames = settings.count("repetition"),
            .polyphony = settings.count("polyphony"),
            .iterations = settings.count("iterations"),
            .settlingIterations = settings.count("settle"),
            .dampsTails = settings.choice<bool>("tails", {{"damped", true}, {"whole", false}}),
            .seed = settings.count("seed")};
}

SharedMatrix rankWeightsOf(const std::vector<Voice>& voices) {
    constexpr float favour = 4;
    Matrix weights(voices.size(), 1);
    std::ranges::transform(voices, weights.begin(), [](const Voice& voice) {
        return static_cast<float>(voice.hit.weight) * (voice.hit.favoured ? favour : 1);
    });
    return weights.max() > 1 || weights.min() < 1 ? share(std::move(weights)) : nullptr;
}

} // namespace

Job jobOf(const LoadedInputs& inputs, const Settings& given, Cache& cache, Context& context) {
    const LoadedFile& target = inputs.at("target").front();
    const std::vector<LoadedFile>& sources = inputs.at("source");
    Job job{.settings = resolvedForHits(given, *target.recording)};
    job.options = optionsForHits(job.settings);
    job.material = std::make_shared<const Material>(inputs, job.settings);
    const MatchingKey key{target.identity, identitiesOf(sources), job.options.match, preferencesOf(sources)};
    job.matching = cache.get(key, [&] { return share(match(target, sources, key.options, context)); });
    job.rankWeights = rankWeightsOf(job.matching->voices);
    return job;
}

} // namespace tessera::mosaic::hits
