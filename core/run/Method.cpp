#include "core/run/Method.h"

#include "core/base/Error.h"
#include "core/base/Text.h"

namespace tessera {
namespace {

bool isValid(const Parameter& parameter, const Value& value) {
    try {
        parameter.check(value);
        return true;
    } catch (const UsageError&) {
        return false;
    }
}

} // namespace

Parameter Method::presetParameter() const {
    Parameter parameter{.key = "preset",
                        .label = "Preset",
                        .help = "Sets the defaults of the other settings.",
                        .defaultValue = presets.front().key};
    for (const Preset& preset : presets) {
        parameter.choices.push_back({preset.key, preset.label});
    }
    return parameter;
}

Recipe Method::recipe(const std::string& presetKey) const {
    const std::string chosen = presetKey.empty() ? presets.front().key : presetKey;
    presetParameter().check(chosen);
    const Settings& overrides = std::ranges::find(presets, chosen, &Preset::key)->settings;
    return {.method = key, .preset = chosen, .settings = defaultSettings(parameters).overriddenBy(overrides)};
}

void Method::check(const Recipe& recipe) const {
    checkEach(recipe);
    checkTogether(recipe.settings);
}

void Method::checkSettings(const Settings& settings) const {
    for (const auto& setting : settings.values) {
        const auto parameter = std::ranges::find(parameters, setting.first, &Parameter::key);
        if (parameter == parameters.end()) {
            throw UsageError(join("--", setting.first, " is not a setting of ", key, ". Leave it out."));
        }
        parameter->check(setting.second);
    }
}

void Method::checkEach(const Recipe& recipe) const {
    checkSettings(recipe.settings);
    for (const auto& given : recipe.inputs) {
        if (std::ranges::count(inputs, given.first, &InputRole::key) == 0) {
            throw UsageError(join("--", given.first, " is not an input of ", key, ". Leave it out."));
        }
    }
    for (const InputRole& role : inputs) {
        const Index count = recipe.inputsOf(role.key).size();
        if (count == 0 && role.required) {
            throw UsageError(join("--", role.key, " is missing. Give ", role.help, "."));
        }
        if (count > 1 && !role.many) {
            throw UsageError(join("--", role.key, " is given ", count, " times. Give one file."));
        }
    }
}

std::pair<Recipe, Recipe> Method::contrasted(const Recipe& recipe) const {
    std::pair<Recipe, Recipe> both{recipe, recipe};
    both.first.settings = recipe.settings.overriddenBy(contrast.value().first);
    if (both.first == recipe) {
        const Settings defaults = defaultSettings(parameters);
        for (const auto& setting : contrast.value().first.values) {
            both.second.settings.values[setting.first] = defaults.values.at(setting.first);
        }
    }
    return both;
}

Settings Method::viewSettings(const Settings& changed) const {
    Settings settings = defaultSettings(viewOptions);
    for (const Parameter& option : viewOptions) {
        if (const auto given = changed.values.find(option.key);
            given != changed.values.end() && isValid(option, given->second)) {
            settings.values[option.key] = given->second;
        }
    }
    return settings;
}

std::string Method::describeSettings(const Recipe& recipe, const Settings& resolved) const {
    const Settings preset = this->recipe(recipe.preset).settings;
    const Settings shown = recipe.settings.overriddenBy(resolved);
    std::string text = join(label, ", preset ", recipe.preset);
    for (const Parameter& parameter : parameters) {
        const Value& value = recipe.settings.values.at(parameter.key);
        const bool matters = !parameter.matters || parameter.matters(recipe.settings);
        if (matters &&
            (parameter.group.empty() || parameter.key == "seed" || value != preset.values.at(parameter.key))) {
            text += join(", ", parameter.symbol.empty() ? parameter.key : parameter.symbol, " = ",
                         parameter.format(shown.values.at(parameter.key)));
        }
    }
    return text;
}

} // namespace tessera
