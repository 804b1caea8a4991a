#include "core/recipe/Parameter.h"

#include "core/base/Error.h"
#include "core/base/Text.h"

#include <algorithm>
#include <cmath>

namespace tessera {

Value Parameter::parse(const std::string& text) const {
    Value value = text;
    if (!highestWord.empty() && text == highestWord) {
        value = range.high;
    } else if (const auto number = parseNumber(text); number && choices.empty()) {
        value = *number;
    }
    check(value);
    return value;
}

void Parameter::check(const Value& value) const {
    bool allowed = false;
    if (const auto* number = std::get_if<double>(&value)) {
        allowed = choices.empty() && *number >= range.low && *number <= range.high &&
                  (!whole || *number == std::floor(*number));
    } else {
        const auto& text = std::get<std::string>(value);
        const auto isChoice = [this](const std::string& word) {
            return std::ranges::count(choices, word, &Choice::key) > 0;
        };
        allowed = (takesList ? std::ranges::all_of(wordsOfList(text), isChoice) : isChoice(text)) ||
                  (!automatic.empty() && value == automaticValue);
    }
    if (!allowed) {
        throw UsageError(join("--", key, " cannot be ", inQuotes(format(value)), ". Give ", describeRange(), "."));
    }
}

std::string Parameter::format(const Value& value) const {
    if (const auto* number = std::get_if<double>(&value)) {
        return !highestWord.empty() && *number == range.high ? highestWord : formatExact(*number);
    }
    return std::get<std::string>(value);
}

std::string Parameter::describeRange() const {
    if (choices.empty()) {
        return join(whole ? "a whole number" : "a number", " from ", range.low, " to ", range.high,
                    highestWord.empty() ? "" : ", or " + highestWord,
                    automatic.empty() ? "" : ", or auto for " + automatic);
    }
    std::vector<std::string> keys;
    for (const Choice& choice : choices) {
        keys.push_back(choice.key);
    }
    return formatAlternatives(keys) + (takesList ? ", or several with commas between them" : "");
}

std::vector<Choice> offOrOn() {
    return {{"off", "Off"}, {"on", "On"}};
}

std::vector<std::string> wordsOfList(const std::string& list) {
    std::vector<std::string> words(1);
    for (const char letter : list) {
        if (letter == ',') {
            words.emplace_back();
        } else if (letter != ' ') {
            words.back() += letter;
        }
    }
    return words;
}

Settings defaultSettings(const std::vector<Parameter>& parameters) {
    Settings settings;
    for (const Parameter& parameter : parameters) {
        settings.values[parameter.key] = parameter.defaultValue;
    }
    return settings;
}

} // namespace tessera
