#include "app/cli/Arguments.h"

#include "app/cli/CacheCommand.h"
#include "app/cli/ComparisonFlags.h"
#include "app/cli/HandoutCommand.h"
#include "app/cli/Live.h"
#include "app/cli/OfferedOutputs.h"
#include "app/cli/Outputs.h"
#include "core/audio/LiveParameters.h"
#include "core/base/Error.h"
#include "core/base/Text.h"

#include <CLI/CLI.hpp>

namespace tessera::cli {
namespace {

/// Indents each description under its flag and wraps it, which CLI11 does not.
class WrappingFormatter : public CLI::Formatter {
public:
    std::string make_option(const CLI::Option* option, bool positional) const override {
        std::string text = "  " + make_option_name(option, positional) +
                           (option->get_expected_max() == 0 || positional ? "" : " " + option->get_type_name());
        constexpr std::size_t widthLetters = 80;
        std::size_t column = widthLetters;
        std::istringstream words(option->get_description());
        for (std::string word; words >> word; column += word.size() + 1) {
            if (column + word.size() >= widthLetters) {
                text += "\n     ";
                column = 5;
            }
            text += " " + word;
        }
        return text + "\n";
    }
};

CLI::Option* addValue(CLI::App& command, const std::string& names, const std::string& kind, const std::string& help,
                      const std::string& group) {
    return command.add_option(names)
        ->description(help)
        ->type_name(kind)
        ->group(group)
        ->expected(1)
        ->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
}

void addParameter(CLI::App& command, const Parameter& parameter, const std::string& group) {
    if (command.get_option_no_throw("--" + parameter.key) != nullptr) {
        return;
    }
    std::string range = parameter.describeRange();
    range.front() = static_cast<char>(parameter.choices.empty() ? 'A' : range.front());
    addValue(command, (parameter.symbol.empty() ? "--" : "-" + parameter.symbol + ",--") + parameter.key,
             parameter.choices.empty() ? "N" : "WORD",
             join(parameter.help, parameter.unit.empty() ? "" : " In " + parameter.unit + ".",
                  parameter.choices.empty() ? " " : " One of ", range,
                  ". Default: ", parameter.format(parameter.defaultValue), "."),
             group);
}

/// With `listed` false the flags work and the help leaves them out, for the commands that take any method's.
void addMethod(CLI::App& command, const Method& method, bool listed) {
    const auto group = [listed](const std::string& name) { return listed ? name : std::string(); };
    for (const InputRole& role : method.inputs) {
        if (command.get_option_no_throw("--" + role.key) == nullptr) {
            const char* single = role.kind == InputKind::Numbers ? "PATH" : "FILE";
            addValue(command, "--" + role.key, role.many ? "PATH..." : single, "Give " + role.help + ".",
                     group("Inputs"))
                ->allow_extra_args(role.many);
        }
    }
    addParameter(command, method.presetParameter(), group("Settings"));
    for (const Parameter& parameter : method.parameters) {
        addParameter(command, parameter, group(parameter.group.empty() ? "Settings" : parameter.group));
    }
    for (const Parameter& option : method.viewOptions) {
        addParameter(command, option, group("Figures"));
    }
}

void addWorkFlags(CLI::App& command) {
    addParameter(command, threadsFlag(), "Options");
    command.add_flag("--quiet")->description("Print no progress and no warnings.");
}

void addComparisonFlags(CLI::App& command, bool ofProject) {
    const std::string group = "Comparing";
    for (const OutputFlag& flag : comparisonFlags(ofProject)) {
        if (flag.kind.empty()) {
            command.add_flag("--" + flag.key)->description(flag.help)->group(group)->disable_flag_override();
        } else {
            addValue(command, "--" + flag.key, flag.kind, flag.help, group)
                ->allow_extra_args(flag.kind.ends_with("..."));
        }
    }
    for (const Parameter& parameter : comparisonChoices()) {
        addParameter(command, parameter, group);
    }
}

void addOutputs(CLI::App& command) {
    for (const OutputFlag& flag : outputFlags()) {
        if (flag.kind.empty()) {
            command.add_flag("--" + flag.key)->description(flag.help)->group(flag.group)->disable_flag_override();
        } else {
            addValue(command, flag.key == "output" ? "-o,--output" : "--" + flag.key, flag.kind, flag.help, flag.group);
        }
    }
    for (const auto& [group, parameter] : outputChoices()) {
        addParameter(command, parameter, group);
    }
    addWorkFlags(command);
}

void addLiveFlags(CLI::App& command) {
    CLI::Option* live =
        command.add_flag("--live")
            ->description("Listens to the microphone in place of a target, and plays. --output records it, and the "
                          "input beside it: take.wav and take-input.wav.")
            ->group("Live");
    addValue(command, "--input-device", "NAME", "The name of a device, as `tessera devices` lists it.", "Live");
    addValue(command, "--output-device", "NAME", "The name of a device, as `tessera devices` lists it.", "Live");
    addParameter(command, secondsFlag(), "Live");
    addParameter(command, bufferParameter(), "Live");
    for (const Parameter& parameter : liveParameters()) {
        addParameter(command, parameter, "Live");
    }
    for (CLI::Option* option : command.get_options()) {
        if (option != live && option->get_group() == "Live") {
            option->needs(live);
        }
    }
}

void addHandoutCommand(CLI::App& program, std::string& operand) {
    CLI::App& command = *program.add_subcommand("handout", "Write a lesson or a run as one page for any browser");
    command.add_option("file", operand, "A .lesson or a .tessera project.");
    addValue(command, "--lesson", "N", "Takes a built-in lesson in place of a file, by its place in the Lessons menu.",
             "Options");
    addValue(command, "-o,--output", "FILE", "The handout, as .html.", "Options")->required();
    addParameter(command, handoutStepsFlag(), "Options");
    addValue(command, "--hear", "LIST",
             "The iterations whose sound it holds, such as 1,5,20, besides each page's own step. Default: the start "
             "and the end.",
             "Options");
    addWorkFlags(command);
}

void addCommands(CLI::App& program, const Catalogue& catalogue, std::string& operand) {
    program.add_option("project", operand,
                       "A .tessera project or a .lesson to open in the window. Without one it shows the demo.");
    addValue(program, "--method", "WORD",
             "The method for the window to start with. Its inputs and settings can be given too: --target FILE "
             "--source PATH...",
             "Options");
    addParameter(program, threadsFlag(), "Options");
    for (const Method& method : catalogue.methods) {
        CLI::App& command = *program.add_subcommand(method.key, method.summary);
        addMethod(command, method, true);
        if (method.runs.offers<Streaming>()) {
            addLiveFlags(command);
        }
        addOutputs(command);
        addComparisonFlags(command, false);
        for (CLI::Option* option : command.get_options()) {
            if (!appliesTo(option->get_single_name(), method)) {
                option->group("");
            }
        }
    }
    CLI::App& render = *program.add_subcommand("render", "Write the outputs of a project");
    render
        .add_option("project", operand,
                    "A .tessera file. The flags of its method's command may be given too, and overrule its settings.")
        ->required();
    addOutputs(render);
    addComparisonFlags(render, true);
    for (const Method& method : catalogue.methods) {
        addMethod(program, method, false);
        addMethod(render, method, false);
    }
    addHandoutCommand(program, operand);
    CLI::App& info = *program.add_subcommand("info", "Print a sound's rate, channels, seconds and RMS");
    info.add_option("path", operand, "A file or a folder.")->required();
    info.add_flag("--json")->description("Print one object for a file, and an array of them for a folder.");
    program.add_subcommand("demo", "Write the built-in sounds and the example projects")
        ->add_option("folder", operand, "Where to put them.")
        ->required();
    CLI::App& cache = *program.add_subcommand("cache", "Show, limit or clear the cache of analysed sounds");
    addParameter(cache, cacheLimitFlag(), "Options");
    cache.add_flag("--clear")->description("Empties the cache. Sounds are analysed again when they are next used.");
    program.add_subcommand("devices", "List the audio devices")
        ->add_flag("--json")
        ->description("Print an array with one object for each device.");
}

void collectFlags(const CLI::App& command, Call& call) {
    for (const CLI::Option* option : command.get_options()) {
        if (option->count() > 0 && !option->get_lnames().empty()) {
            call.flags[option->get_lnames().front()] = option->results();
        }
    }
}

} // namespace

std::optional<Call> parseArguments(std::vector<std::string> arguments, const Catalogue& catalogue, std::ostream& out) {
    CLI::App program("Tessera makes audio mosaics and shows how they are made. With no command it opens its window.",
                     "tessera");
    program.formatter(std::make_shared<WrappingFormatter>());
    program.set_version_flag("--version", "Tessera " TESSERA_VERSION, "Print the version and exit");
    program.require_subcommand(0, 1);
    Call call;
    addCommands(program, catalogue, call.operand);
    try {
        std::ranges::reverse(arguments);
        program.parse(arguments);
    } catch (const CLI::Success& done) {
        program.exit(done, out, out);
        return std::nullopt;
    } catch (const CLI::ParseError& failure) {
        throw UsageError(join(failure.what(), ". See --help."));
    }
    collectFlags(program, call);
    for (const CLI::App* command : program.get_subcommands()) {
        call.command = command->get_name();
        collectFlags(*command, call);
    }
    return call;
}

} // namespace tessera::cli
