#include "app/cli/Live.h"

#include "app/cli/Render.h"
#include "core/audio/AudioEngine.h"
#include "core/audio/LiveRecording.h"
#include "core/base/Sound.h"
#include "core/io/SoundOutput.h"

namespace tessera::cli {
namespace {

/// Returns why it ended early, or nothing.
std::string listen(const AudioEngine& audio, LiveChain& chain, double seconds, LiveRecording* recording,
                   Terminal& terminal) {
    const double rateHz = chain.rateHz();
    try {
        for (auto left = static_cast<Index>(seconds * rateHz); left > 0;) {
            std::this_thread::sleep_for(std::chrono::milliseconds(20));
            std::vector<float> pairs = chain.takeOutput();
            pairs.resize(std::min<Index>(pairs.size(), 2 * left));
            left -= pairs.size() / 2;
            if (recording != nullptr) {
                recording->append(std::move(pairs));
            }
            if (!audio.isRunning()) {
                return "The audio device has gone away. Connect it and start again.";
            }
            if (recording != nullptr && recording->isFull()) {
                return "There is not enough memory to record for longer. Record in parts.";
            }
            terminal.showStatus(join("Live, ", formatDuration(audio.latencySeconds()), " late, ",
                                     formatCount(static_cast<double>(audio.dropOuts()), "drop-out"),
                                     ". Ctrl+C stops."));
            terminal.context().throwIfCancelled();
        }
    } catch (const Cancelled&) {
        // Ctrl+C is the usual way to end.
    }
    return {};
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
    const std::string& replaced = method.inputs.front().key;
    const Outputs outputs(call);
    for (const auto& given : call.flags) {
        if (given.first == replaced || given.first == "selection" ||
            (given.first != "output" && outputs.paths.contains(given.first))) {
            throw UsageError(join("--", given.first, " does not go with --live. Leave it out."));
        }
    }
    // The microphone takes the place of the first input, for which the example's stands in while the run is made.
    Project project{method.recipe()};
    project.recipe.inputs[replaced] = catalogue.exampleOf(method.key).recipe.inputsOf(replaced);
    project = call.appliedTo(project, catalogue);
    Settings settings;
    for (const Parameter& parameter : liveParameters()) {
        settings.values[parameter.key] = call.value(parameter);
    }
    const double seconds = std::get<double>(call.value(secondsFlag()));
    const Prepared prepared = prepare(project, outputs, catalogue, terminal);

    terminal.advise("A microphone that can hear the speakers will howl. Use headphones.");
    const auto chain =
        std::make_shared<LiveChain>(prepared.run->as<Streaming>().live({}, terminal.context()), settings);
    AudioEngine audio(call.threads());
    audio.open({call.text("output-device"), call.text("input-device"), chain});
    LiveRecording recording(chain->rateHz());
    const bool records = outputs.paths.contains("output");
    const std::string failure = listen(audio, *chain, seconds, records ? &recording : nullptr, terminal);
    const Index dropOuts = audio.dropOuts();
    audio.close();
    if (records && recording.seconds() > 0) {
        writeSound(outputs.paths.at("output"), recording.sound(), outputs.sound.depth);
    }
    if (!failure.empty()) {
        throw Error(failure +
                    (records && recording.seconds() > 0 ? " The recording up to there has been written." : ""));
    }
    if (dropOuts > 0) {
        terminal.warn(join("The sound had ", formatCount(static_cast<double>(dropOuts), "drop-out"),
                           ". A shorter source or a longer --hop is less work."));
    }
}

} // namespace tessera::cli
