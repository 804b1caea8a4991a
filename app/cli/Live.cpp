#include "app/cli/Live.h"

#include "app/cli/Render.h"
#include "core/audio/AudioEngine.h"
#include "core/audio/LiveChain.h"
#include "core/audio/LiveParameters.h"
#include "core/audio/LiveRecording.h"
#include "core/base/Text.h"
#include "core/storage/export/InputsInUse.h"

namespace tessera::cli {
namespace {

void requireOnlyLiveFlags(const Call& call, const Method& method, const Outputs& outputs) {
    for (const auto& given : call.flags) {
        if (given.first == method.inputs.front().key || given.first == "selection" ||
            (given.first != "output" && outputs.paths.contains(given.first))) {
            throw UsageError(join("--", given.first, " does not go with --live. Leave it out."));
        }
    }
}

/// The microphone takes the place of the first input, for which the example's stands in while the run is made.
Project liveProject(const Call& call, const Method& method, const Catalogue& catalogue) {
    const std::string& replaced = method.inputs.front().key;
    Project project{method.recipe(method.livePresets.front())};
    project.recipe.inputs[replaced] = catalogue.exampleOf(method.key).recipe.inputsOf(replaced);
    project = call.appliedTo(project, catalogue);
    if (std::ranges::count(method.livePresets, project.recipe.preset) == 0) {
        throw UsageError(join("--preset ", project.recipe.preset, " cannot run live. Give ",
                              formatAlternatives(method.livePresets), "."));
    }
    return project;
}

/// Returns once `samples` have been played, the user has had enough, or a device or the recording has failed.
void listen(const AudioEngine& audio, Index samples, const LiveRecording* recording, Terminal& terminal) {
    const LiveChain& chain = *audio.live();
    std::string warned;
    try {
        while (chain.processedSamples() < samples && audio.isRunning() &&
               (recording == nullptr || !recording->hasFailed())) {
            std::this_thread::sleep_for(std::chrono::milliseconds(20));
            if (const std::string warning = chain.processor()->warning();
                std::exchange(warned, warning) != warning && !warning.empty()) {
                terminal.warn(warning);
            }
            terminal.showStatus(join("Live. ", describeTiming(chain), ". Ctrl+C stops."));
            terminal.context().throwIfCancelled();
        }
    } catch (const Cancelled&) {
        // Ctrl+C is the usual way to end.
    }
}

} // namespace

Parameter secondsFlag() {
    return {.key = "seconds",
            .help = "Ends a live run after so long.",
            .defaultValue = 1e6,
            .range = {0.1, 1e6},
            .whole = false,
            .highestWord = "never"};
}

void runLive(const Call& call, const Catalogue& catalogue, Terminal& terminal) {
    const Method& method = catalogue.method(call.command);
    Outputs outputs(call);
    requireOnlyLiveFlags(call, method, outputs);
    Project project = liveProject(call, method, catalogue);
    addInputsOf(project, outputs.inUse);
    Settings settings;
    for (const Parameter& parameter : liveParameters()) {
        settings.values[parameter.key] = call.value(parameter);
    }
    const double seconds = std::get<double>(call.value(secondsFlag()));
    const double bufferSeconds = std::get<double>(call.value(bufferParameter())) / 1000;
    const Prepared prepared = prepare(project, outputs, catalogue, terminal);
    const auto* streaming = prepared.run->facet<Streaming>();
    if (streaming == nullptr) {
        throw UsageError("These settings cannot run live. Keep the preset's way of working.");
    }

    terminal.advise("A microphone that can hear the speakers will howl. Use headphones.");
    AudioEngine audio;
    audio.open({call.text("output-device"), AudioEngine::Listening{call.text("input-device"), bufferSeconds}});
    const std::shared_ptr<LiveChain> chain = audio.live();
    std::unique_ptr<LiveProcessor> processor = streaming->live({.rateHz = chain->rateHz()}, terminal.context());
    const auto samples = static_cast<Index>(seconds * chain->rateHz());
    std::unique_ptr<LiveRecording> recording;
    if (outputs.paths.contains("output")) {
        recording = std::make_unique<LiveRecording>(chain, outputs.paths.at("output"), outputs.sound.depth, samples);
        if (const std::filesystem::path& input = recording->inputPath();
            !input.empty() && !input.stem().string().ends_with("-input")) {
            terminal.warn(
                join("The input is recorded as ", inQuotes(input.string()), ", since its usual name is taken."));
        }
    }
    chain->adjust(settings);
    chain->swapProcessor(std::move(processor));
    listen(audio, samples, recording.get(), terminal);

    const bool deviceWent = !audio.isRunning();
    const Index dropOuts = chain->dropOuts();
    // The recording comes first, since closing a device whose server has gone can take long.
    if (recording) {
        recording->finish();
    }
    audio.close();
    if (deviceWent) {
        throw Error(join("The audio device has gone away. Connect it and start again.",
                         recording ? " The recording up to there has been written." : ""));
    }
    if (dropOuts > 0) {
        terminal.warn(join("The sound had ", formatCount(static_cast<double>(dropOuts), "drop-out"),
                           ". A larger --buffer rides out more."));
    }
}

} // namespace tessera::cli
