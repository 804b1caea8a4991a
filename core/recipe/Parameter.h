#pragma once

#include "core/recipe/Settings.h"

#include <functional>
#include <vector>

namespace tessera {

struct Choice {
    std::string key;
    std::string label;
};

/// One setting, declared once. Its flag, its control and its entry in a project all come from here.
struct Parameter {
    /// The long flag, and the name in projects and reports.
    std::string key;
    /// The paper's letter, which is also the short flag.
    std::string symbol;
    std::string label;
    std::string unit;
    /// What one will hear or see.
    std::string help;
    /// The heading that it folds away under. The few parameters without one are always in sight.
    std::string group;
    Value defaultValue;
    /// For a number.
    Interval range;
    bool whole = true;
    /// Where a slider ends, if it has one. Higher values can be typed.
    double sliderEnd = 0;
    /// The word for the top of the range, where that means "no limit".
    std::string highestWord;
    /// Where the number may be left to the method, what it then takes: "the target's rate".
    std::string automatic;
    /// For a choice.
    std::vector<Choice> choices;
    /// Whether the value may be several of the choices, with commas between them.
    bool takesList = false;
    /// The value in other terms, such as "139 ms".
    std::function<std::string(const Settings&)> gloss;

    /// Where given, whether the other settings leave this one any effect. The form hides it when not.
    std::function<bool(const Settings&)> matters;

    /// These two throw a UsageError that names the flag and what it takes.
    [[nodiscard]] Value parse(const std::string& text) const;
    void check(const Value& value) const;

    [[nodiscard]] std::string format(const Value& value) const;

    /// "a whole number from 0 to 100" or "mono or stereo".
    [[nodiscard]] std::string describeRange() const;
};

std::vector<Choice> offOrOn();

/// The choices in the value of a parameter that takes a list.
std::vector<std::string> wordsOfList(const std::string& list);

Settings defaultSettings(const std::vector<Parameter>& parameters);

} // namespace tessera
