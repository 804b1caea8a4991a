#include "core/run/ComparisonChoices.h"

#include "core/base/Text.h"
#include "core/recipe/ScoreOptions.h"

#include <algorithm>
#include <cmath>

namespace tessera {
namespace {

const std::string presetSetting = "preset";

/// Without the last bits that adding up tenths leaves behind.
double withoutRoundingError(double value) {
    return parseNumber(formatSignificant(value, 12)).value_or(value);
}

[[noreturn]] void refuseCountOfValues() {
    throw UsageError(join("A sweep takes from 2 to ", Sweep::mostRuns, " values."));
}

/// The numbers that "from..to" or "from..to:step" stands for.
std::vector<double> numbersInRange(const std::string& word) {
    const std::size_t dots = word.find("..");
    const std::size_t colon = word.find(':', dots);
    const auto from = parseNumber(word.substr(0, dots));
    const auto to = parseNumber(word.substr(dots + 2, colon - dots - 2));
    const auto step = colon == std::string::npos ? 1.0 : parseNumber(word.substr(colon + 1));
    if (!from || !to || !step || *step <= 0 || *to < *from) {
        throw UsageError(join(inQuotes(word), " is no range. Give one that rises, such as 1..8 or 0..1:0.25."));
    }
    const double steps = std::floor(withoutRoundingError((*to - *from) / *step));
    if (!(steps < Sweep::mostRuns)) {
        refuseCountOfValues();
    }
    std::vector<double> numbers(static_cast<Index>(steps) + 1);
    for (Index number = 0; number < numbers.size(); ++number) {
        numbers[number] = withoutRoundingError(*from + static_cast<double>(number) * *step);
    }
    return numbers;
}

void checkValues(const Parameter& parameter, const std::vector<Value>& values) {
    if (values.size() < 2 || values.size() > Sweep::mostRuns) {
        refuseCountOfValues();
    }
    for (const Value& value : values) {
        parameter.check(value);
        if (std::ranges::count(values, value) > 1) {
            throw UsageError(join("The sweep has ", parameter.format(value), " twice. Give each value once."));
        }
    }
}

std::vector<double> numbersAround(const Parameter& parameter, const Value& present) {
    const Interval range = parameter.range;
    if (parameter.key == "seed") {
        return {1, 2, 3, 4, 5, 6};
    }
    const auto* given = std::get_if<double>(&present);
    if (given != nullptr && *given > 0 && *given < range.high) {
        return {*given / 3, *given * 2 / 3, *given, *given * 3 / 2, *given * 2};
    }
    const double top = parameter.sliderEnd > 0 ? parameter.sliderEnd : std::min(range.high, range.low + 8);
    std::vector<double> numbers;
    for (const double share : {0.0, 0.25, 0.5, 0.75, 1.0}) {
        numbers.push_back(std::lerp(range.low, top, share));
    }
    return numbers;
}

} // namespace

Parameter measureParameter() {
    return {.key = "measure",
            .label = "Measure by",
            .help = "The cost that measures all the runs. Without it they take the one that they share, or else kl.",
            .defaultValue = "kl",
            .choices = {{"kl", "Kullback-Leibler"}, {"euclidean", "Euclidean"}, {"is", "Itakura-Saito"}}};
}

Parameter sweepPanelParameter() {
    return {.key = "sweep-panel",
            .label = "Each run shows",
            .help = "What each run of a sweep shows. Where W is not learned, the default is activations.",
            .defaultValue = "templates",
            .choices = {{"templates", "W"}, {"activations", "H"}, {"model", "WH"}, {"cost", "Costs only"}}};
}

Parameter checkToleranceParameter() {
    return {.key = "check-tolerance",
            .label = "Tolerance",
            .help = "How far a checked cell may be off, in per cent of its part's largest cell.",
            .defaultValue = CodeCheck().tolerancePercent,
            .range = {0.01, 50},
            .whole = false};
}

std::vector<Parameter> sweepableParameters(const Method& method) {
    std::vector<Parameter> parameters = method.parameters;
    parameters.push_back(method.presetParameter());
    return parameters;
}

Parameter sweptParameter(const Method& method, const std::string& setting) {
    for (const Parameter& parameter : sweepableParameters(method)) {
        if (!setting.empty() && (parameter.key == setting || parameter.symbol == setting)) {
            return parameter;
        }
    }
    throw UsageError(join(inQuotes(setting), " is no setting of ", method.key, ", so it cannot be swept."));
}

std::vector<Value> parseSweptValues(const Parameter& parameter, const std::string& text) {
    std::vector<Value> values;
    for (const std::string& word : wordsOfList(text)) {
        if (word.find("..") != std::string::npos) {
            std::ranges::copy(numbersInRange(word), std::back_inserter(values));
        } else if (!word.empty()) {
            values.push_back(parameter.parse(word));
        }
    }
    checkValues(parameter, values);
    return values;
}

std::string formatSweptValues(const Parameter& parameter, const std::vector<Value>& values) {
    std::string text;
    for (const Value& value : values) {
        text += join(text.empty() ? "" : ", ", parameter.format(value));
    }
    return text;
}

std::vector<Value> suggestedValues(const Parameter& parameter, const Value& present) {
    std::vector<Value> values;
    if (!parameter.choices.empty()) {
        std::ranges::transform(parameter.choices, std::back_inserter(values), &Choice::key);
        values.resize(std::min<Index>(values.size(), Sweep::mostRuns));
        return values;
    }
    for (const double number : numbersAround(parameter, present)) {
        const double rounded =
            parameter.whole ? std::round(number) : parseNumber(formatSignificant(number, 2)).value_or(number);
        values.emplace_back(std::clamp(rounded, parameter.range.low, parameter.range.high));
    }
    values.erase(std::unique(values.begin(), values.end()), values.end());
    return values;
}

void checkSweep(const Method& method, const Sweep& sweep) {
    checkValues(sweptParameter(method, sweep.setting), sweep.values);
    if (!sweep.panel.empty()) {
        sweepPanelParameter().check(sweep.panel);
    }
}

Recipe withSweptValue(Recipe recipe, const Method& method, const std::string& setting, const Value& value) {
    if (setting != presetSetting) {
        recipe.settings.values.at(setting) = value;
        return recipe;
    }
    recipe.preset = std::get<std::string>(value);
    const Settings former = std::exchange(recipe.settings, method.recipe(recipe.preset).settings);
    // How a score's file is laid out goes with that file, whatever the preset.
    for (const auto& ofScore : settingsForAnyScore().values) {
        if (former.values.contains(ofScore.first)) {
            recipe.settings.values[ofScore.first] = former.values.at(ofScore.first);
        }
    }
    return recipe;
}

Comparison afterEdit(Comparison comparison, const Recipe& before, const Recipe& after) {
    const auto endsSweep = [&](const std::string& setting) {
        return setting == presetSetting ? before.settings != after.settings
                                        : before.settings.values.at(setting) != after.settings.values.at(setting);
    };
    if (before != after && (!comparison.takes.empty() || before.method != after.method ||
                            (comparison.sweep && endsSweep(comparison.sweep->setting)))) {
        comparison.clear();
    }
    return comparison;
}

} // namespace tessera
