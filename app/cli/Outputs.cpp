#include "app/cli/Outputs.h"

#include "core/storage/export/InputsInUse.h"
#include "core/storage/export/daw/SessionExport.h"
#include "core/storage/files/OutputFile.h"
#include <set>

namespace tessera::cli {
namespace {

namespace fs = std::filesystem;

Parameter wordFlag(const std::string& key, const std::string& help, const std::string& defaultWord,
                   const std::vector<std::string>& words) {
    Parameter flag{.key = key, .help = help, .defaultValue = defaultWord};
    for (const std::string& word : words) {
        flag.choices.push_back({word, word});
    }
    return flag;
}

Interval parseSelection(const std::string& text) {
    const std::size_t dash = std::min(text.find('-'), text.size());
    const auto from = parseNumber(text.substr(0, dash));
    const auto to = parseNumber(text.substr(std::min(dash + 1, text.size())));
    if (!from || !to || *to <= *from) {
        throw UsageError(join("--selection cannot be ", inQuotes(text),
                              ". Give a start and a later end in seconds, such as 12.5-20."));
    }
    return {*from, *to};
}

/// A flag that adjusts outputs which are not asked for would do nothing, and that is likelier a mistake.
void requireWhatIsAdjusted(const Call& call) {
    std::map<std::string, std::vector<std::string>> adjusted{
        {"skip-silent", {"--stems"}}, {"group-by", {"--stems", "--daw"}}, {"selection", {"--output", "--stems"}},
        {"bake", {"--grains"}},       {"full-paths", {"--grains"}},       {"embed-project", {"--output"}}};
    // These have always been taken without a figure, and scripts may rely on that.
    const std::set<std::string> tolerated{"size", "panel", "strip", "style", "caption"};
    for (const OutputFlag& flag : figureFlags()) {
        if (!tolerated.contains(flag.key)) {
            adjusted[flag.key] = {"--figure", "--animation"};
        }
    }
    for (const auto& [flag, outputs] : adjusted) {
        if (call.has(flag) &&
            std::ranges::none_of(outputs, [&call](const std::string& output) { return call.has(output.substr(2)); })) {
            throw UsageError(
                join("--", flag, " applies to ", formatAlternatives(outputs), ". Give that too, or leave it out."));
        }
    }
}

void requireSuffixes(const Outputs& outputs) {
    for (const auto& [flag, path] : outputs.paths) {
        if (flag == "output" && suffixOf(path) != ".csv") {
            if (containerFor(path, outputs.sound.depth, "--output") != Container::Wav && outputs.sound.selection) {
                throw UsageError(join("--output cannot be ", inQuotes(path.string()),
                                      " with --selection, since only a WAV holds a time stamp. Write a WAV."));
            }
        } else if (flag == "daw") {
            daw::formatFor(path, "--daw");
        } else if (flag == "figure") {
            ui::figureFormatOf(path, "--figure");
        } else if (const std::string suffix = flag == "save" ? ".tessera" : ".gif";
                   (flag == "save" || flag == "animation") && suffixOf(path) != suffix) {
            throw UsageError(
                join("--", flag, " cannot be ", inQuotes(path.string()), ". Give a name that ends in ", suffix, "."));
        }
    }
}

void requireWritable(const Outputs& outputs) {
    std::map<fs::path, std::string> flagsByFile;
    for (const OutputFlag& flag : outputFlags()) {
        if (!outputs.paths.contains(flag.key)) {
            continue;
        }
        const fs::path& path = outputs.paths.at(flag.key);
        if (path.empty()) {
            throw UsageError(join("--", flag.key, " is empty. Give a name."));
        }
        if (flag.kind == "DIR") {
            requireWritableFolder(path);
            continue;
        }
        // An Ardour session is a folder, which is made if it is missing.
        if (std::error_code ignored;
            flag.key == "daw" && suffixOf(path) == ".ardour" && !exists(destinationOf(path).parent_path(), ignored)) {
            requireWritableFolder(destinationOf(path).parent_path());
        } else {
            requireWritableFile(path);
        }
        if (const auto [other, isNew] = flagsByFile.emplace(destinationOf(path), flag.key); !isNew) {
            throw UsageError(join("--", other->second, " and --", flag.key, " both name ", inQuotes(path.string()),
                                  ". Give each its own file."));
        }
    }
}

} // namespace

std::vector<OutputFlag> outputFlags() {
    std::vector<OutputFlag> flags{
        {"output", "FILE", "The result: a sound as .wav or .flac, or a table as .csv."},
        {"embed-project", "",
         "Puts the project into the sound's comment. Whoever gets the sound can then read the paths of its inputs."},
        {"figure", "FILE", "The figure, as .png at 300 dpi, .svg or .pdf."},
        {"animation", "FILE", "The figure, iteration by iteration, as .gif."},
        {"matrices", "DIR", "V.npy, W.npy, H0.npy and H.npy, in float32."},
        {"report", "FILE", "The method, its settings, the cost of each iteration and the seconds taken, as JSON."},
        {"table", "FILE", "The numbers of a sweep, a comparison or a check, as CSV."},
        {"stems", "DIR", "One WAV for each component, tile or source file. They sum to the sound."},
        {"skip-silent", "", "Leaves out the silent stems. The others keep their numbers."},
        {"selection", "FROM-TO",
         "Writes only these seconds of the sound and the stems, such as 12.5-20, with their place as a BWF time "
         "stamp."},
        {"daw", "FILE", "A session with its media, as .rpp for REAPER, .ardour or .dawproject."},
        {"grains", "FILE", "For a mosaic: which stretch of which file sounds when, as CSV."},
        {"full-paths", "",
         "Names the files of the grain list by their full paths, and not from their source's folder down."},
        {"bake", "",
         "Writes each grain as it sounds into a folder beside the grain list, whose rows then add up to the sound."},
        {"save", "FILE", "The project, as .tessera."},
        {"at", "N", "Takes the outputs from this iteration instead of the last."}};
    std::ranges::copy(figureFlags(), std::back_inserter(flags));
    return flags;
}

std::vector<std::pair<std::string, Parameter>> outputChoices() {
    return {
        {"Outputs", wordFlag("bits", "The sound's sample format.", "24", {"16", "24", "float"})},
        {"Outputs", wordFlag("group-by", "What gets a stem, or a track of a session.", "sound", {"sound", "folder"})}};
}

Outputs::Outputs(const Call& call) : figure(call) {
    for (const OutputFlag& flag : outputFlags()) {
        if (call.has(flag.key) && (flag.kind == "FILE" || flag.kind == "DIR")) {
            paths[flag.key] = call.text(flag.key);
        }
    }
    Settings chosen;
    for (const auto& [group, flag] : outputChoices()) {
        chosen.values[flag.key] = call.value(flag);
    }
    const std::map<std::string, Depth> depths{{"16", Depth::Bits16}, {"24", Depth::Bits24}, {"float", Depth::Float}};
    sound.depth = depths.at(chosen.word("bits"));
    if (call.has("selection")) {
        sound.selection = parseSelection(call.text("selection"));
    }
    grouping = chosen.word("group-by") == "folder" ? Grouping::ByFolder : Grouping::BySound;
    skipsSilent = call.has("skip-silent");
    bakesGrains = call.has("bake");
    grainNaming = call.has("full-paths") ? FileNaming::FullPath : FileNaming::FromSource;
    sound.embedsProject = call.has("embed-project");
    if (call.has("at")) {
        iteration = std::get<double>(call.value({.key = "at", .range = {0, 1e6}}));
    }
    requireWhatIsAdjusted(call);
    requireSuffixes(*this);
    requireWritable(*this);
}

void Outputs::requireHarmless(const Prepared& loaded, const Context& context) {
    addInputsOf(loaded, inUse);
    for (const auto& [flag, path] : paths) {
        if (flag == "matrices") {
            // The others depend on the method, and are looked at once it has run.
            OwnFiles(path, flag, context)
                .requireRoomFor({path / "V.npy", path / "W.npy", path / "H.npy", path / "H0.npy"}, inUse);
        } else if (flag != "stems") {
            inUse.requireApart({path}, flag);
        } else if (loaded.run) {
            const auto groups = grouped(loaded.run->as<MadeOfParts>().parts(), loaded.recipe, grouping);
            OwnFiles(path, flag, context).requireRoomFor(stemPaths(path, groups), inUse);
        }
    }
}

} // namespace tessera::cli
