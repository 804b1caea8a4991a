#include "core/methods/mosaic/live/Job.h"

#include "core/base/Text.h"
#include "core/methods/mosaic/live/Outline.h"

namespace tessera::mosaic::live {
namespace {

struct SurveyKey {
    std::vector<SoundIdentity> sources;
    std::vector<SourcePreferences> preferences;
    double hopSeconds = 0;
    double peakPower = 0;
    int rateHz = 0;

    auto operator<=>(const SurveyKey&) const = default;
};

Settings withAutomaticFrames(Settings settings) {
    settings.values["window"] = settings.values["hop"] = automaticValue;
    return settings;
}

/// Studio's own values serve for whatever is not set here.
Settings resolvedForLive(const Settings& given, double sourceSeconds) {
    Settings settings = withAutomaticFrames(given);
    if (!grains::followsWords(settings)) {
        settings.resolve("polyphony", std::round(alongBalance(given, 1, 2, 3)));
        settings.resolve("continuity", std::round(alongBalance(given, 8, 4, 2)));
        settings.resolve("repetition", 3);
        settings.resolve("peak-power", 0.8);
        settings.resolve("filter-share", std::round(alongBalance(given, 2, 10, 20)) / 100);
    }
    settings.resolve("shortlist", 8);
    settings.resolve("settle", 0);
    settings.resolve("iterations", 5 + std::min(settings.number("settle"), 10.0));
    return grains::resolved(settings, layoutOf(given), sourceSeconds);
}

/// Holds each setting whose work grows without bound to what a frame has time for.
std::vector<std::string> limitWork(Settings& settings) {
    std::vector<std::string> remarks;
    for (const auto& [key, most] : {std::pair("iterations", 20.0), {"shortlist", 64.0}, {"candidates", 256.0}}) {
        if (settings.number(key) > most) {
            settings.values[key] = most;
            remarks.push_back(join("A live mosaic must keep up with its input, so --", key, " is held to ", most, "."));
        }
    }
    return remarks;
}

} // namespace

BandLayout layoutOf(const Settings& settings) {
    return grains::layoutOf(withAutomaticFrames(settings), 1);
}

Job jobOf(const LoadedInputs& inputs, const Settings& given, Cache& cache, Context& context) {
    const auto material = std::make_shared<const Material>(inputs, given);
    Settings settings = resolvedForLive(given, material->sourceStartSeconds.back());
    std::vector<std::string> remarks = limitWork(settings);
    if (std::ranges::any_of(material->edits, [](const Edit& edit) { return !edit.painted.empty(); })) {
        remarks.emplace_back(
            "A live mosaic ignores what is painted on the activations. Use --preset studio to hear it.");
    }
    grains::Options options = grains::optionsOf(settings, layoutOf(settings));
    const Constraints rules = std::exchange(options.rules, {.polyphony = options.rules.polyphony});

    Job job{.settings = settings,
            .remarks = std::move(remarks),
            .problem = Problem(material, options, context),
            .repetitionFrames = rules.repetitionFrames,
            .continuityFrames = rules.continuityFrames,
            .outline = outlineOf(options, rules)};
    const std::vector<LoadedFile>& sources = inputs.at("source");
    job.survey = cache.get(SurveyKey{identitiesOf(sources), preferencesOf(sources), options.layout.hopSeconds,
                                     options.search.peakPower, material->rateHz},
                           [&] { return std::make_shared<const Survey>(job.problem, context); });
    return job;
}

} // namespace tessera::mosaic::live
