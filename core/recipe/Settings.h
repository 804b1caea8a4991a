#pragma once

#include "core/base/Index.h"

#include <map>
#include <string>
#include <variant>

namespace tessera {

/// A number, or the key of a choice.
using Value = std::variant<double, std::string>;

/// Leaves a number to the method.
inline const Value automaticValue = "auto";

/// Values by their parameter's key. Reading a key that is not there is a programming error.
struct Settings {
    std::map<std::string, Value> values;

    [[nodiscard]] double number(const std::string& key) const { return std::get<double>(values.at(key)); }
    [[nodiscard]] Index count(const std::string& key) const { return static_cast<Index>(number(key)); }
    [[nodiscard]] const std::string& word(const std::string& key) const {
        return std::get<std::string>(values.at(key));
    }
    [[nodiscard]] bool isOn(const std::string& key) const { return word(key) == "on"; }

    [[nodiscard]] bool isAutomatic(const std::string& key) const { return values.at(key) == automaticValue; }

    /// Puts `number` where the value is automatic.
    void resolve(const std::string& key, double number) {
        if (isAutomatic(key)) {
            values[key] = number;
        }
    }

    [[nodiscard]] Settings overriddenBy(Settings overrides) const {
        overrides.values.insert(values.begin(), values.end());
        return overrides;
    }

    bool operator==(const Settings&) const = default;
};

} // namespace tessera
