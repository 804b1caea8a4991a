#include "app/cli/ComparisonFlags.h"

#include "core/base/Text.h"
#include "core/compare/Answers.h"
#include "core/run/ComparisonChoices.h"

namespace tessera::cli {
namespace {

Sweep sweepOf(const Call& call, const Method& method) {
    if (call.flags.at("sweep").size() > 1) {
        throw UsageError("--sweep is given more than once. A sweep varies one setting.");
    }
    const std::string text = call.text("sweep");
    const std::size_t sign = text.find('=');
    if (sign == std::string::npos) {
        throw UsageError(
            join("--sweep cannot be ", inQuotes(text), ". Give a setting and its values, such as seed=1..8."));
    }
    try {
        const Parameter swept = sweptParameter(method, text.substr(0, sign));
        return {swept.key, parseSweptValues(swept, text.substr(sign + 1))};
    } catch (const UsageError& failure) {
        throw UsageError(join("--sweep cannot be ", inQuotes(text), ". ", failure.what()));
    }
}

CodeCheck checkOf(const Call& call) {
    CodeCheck check;
    for (const std::string& path : call.flags.at("check")) {
        check.files.emplace_back(path);
    }
    if (call.has("at")) {
        const auto iteration = static_cast<Index>(std::get<double>(call.value({.key = "at", .range = {0, 1e6}})));
        check.position = iteration == 0 ? startBookmark : Bookmark{.iteration = iteration};
    }
    return check;
}

std::vector<Take> takesOf(const Call& call, const Project& project) {
    std::vector<Take> takes;
    for (const std::string& name : call.flags.at("compare")) {
        const auto take = std::ranges::find(project.takes, name, &Take::name);
        if (take == project.takes.end()) {
            std::vector<std::string> names;
            for (const Take& kept : project.takes) {
                names.push_back(inQuotes(kept.name));
            }
            throw UsageError(join("--compare cannot be ", inQuotes(name), ". ",
                                  names.empty() ? "The project has no takes" : "Give " + formatAlternatives(names),
                                  "."));
        }
        takes.push_back(*take);
    }
    if (takes.size() > Comparison::mostTakes) {
        throw UsageError(join("--compare is given ", takes.size(), " takes. Give up to ", Comparison::mostTakes, "."));
    }
    if (takes.size() == 1) {
        takes.push_back({"Now", project.recipe});
    }
    return takes;
}

/// A flag with nothing to adjust would do nothing, and that is likelier a mistake.
void requireWhatFlagsAdjust(const Call& call, const Comparison& comparison) {
    const std::array<std::tuple<const char*, bool, const char*>, 4> needs{
        {{"table", !comparison.empty(), "--sweep, --check or a project's comparison"},
         {"measure", comparison.sweep || !comparison.takes.empty(), "--sweep or a comparison of takes"},
         {"sweep-panel", comparison.sweep.has_value(), "--sweep"},
         {"check-tolerance", comparison.check.has_value(), "--check"}}};
    for (const auto& [flag, isMet, needed] : needs) {
        if (call.has(flag) && !isMet) {
            throw UsageError(join("--", flag, " applies to ", needed, ". Give that too, or leave it out."));
        }
    }
}

} // namespace

std::vector<OutputFlag> comparisonFlags(bool ofProject) {
    std::vector<OutputFlag> flags{
        {"sweep", "SETTING=LIST",
         "Runs once for each value, such as seed=1..8, cost=kl,euclidean or sparsity=0..1:0.25, and prints the costs. "
         "The figure and the animation show all the runs."},
        {"check", "PATH...",
         "Compares your own W and H with Tessera's, and names the first step at which they differ. Give files or a "
         "folder, with names such as W3.npy and H3.csv for the end of iteration 3. The exit status is 3 if one "
         "differs."}};
    if (ofProject) {
        flags.push_back({"compare", "TAKE...", "Compares up to four of the project's takes, or one with its recipe."});
        flags.push_back({"alone", "", "Draws the project's own run, and not the comparison that it was saved with."});
    }
    return flags;
}

std::vector<Parameter> comparisonChoices() {
    return {measureParameter(), sweepPanelParameter(), checkToleranceParameter()};
}

bool asksForComparison(const Call& call) {
    return call.has("sweep") || call.has("check") || call.has("compare");
}

bool showsComparison(const std::string& outputFlag) {
    return outputFlag == "figure" || outputFlag == "animation" || outputFlag == "table";
}

Comparison comparisonOf(const Call& call, const Project& project, const Catalogue& catalogue) {
    std::vector<std::string> given;
    std::ranges::copy_if(std::array{"sweep", "check", "compare", "alone"}, std::back_inserter(given),
                         [&call](const char* flag) { return call.has(flag); });
    if (given.size() > 1) {
        throw UsageError(join("--", given[0], " and --", given[1], " do not go together. Give one of them."));
    }
    Comparison comparison = given.empty() ? project.view.compared : Comparison();
    if (call.has("sweep")) {
        comparison.sweep = sweepOf(call, catalogue.method(project.recipe.method));
    } else if (call.has("check")) {
        comparison.check = checkOf(call);
    } else if (call.has("compare")) {
        comparison.takes = takesOf(call, project);
    }
    requireWhatFlagsAdjust(call, comparison);
    if (call.has("measure")) {
        comparison.measure = std::get<std::string>(call.value(measureParameter()));
    }
    if (call.has("sweep-panel")) {
        comparison.sweep->panel = std::get<std::string>(call.value(sweepPanelParameter()));
    }
    if (call.has("check-tolerance")) {
        comparison.check->tolerancePercent = std::get<double>(call.value(checkToleranceParameter()));
    }
    return comparison;
}

} // namespace tessera::cli
