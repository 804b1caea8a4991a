#pragma once

#include "core/base/Index.h"

#include <map>
#include <optional>
#include <string>
#include <variant>

namespace tessera {

/// A number, or the key of a choice.
using Value = std::variant<double, std::string>;

/// Leaves a number to the method.
inline const Value automaticValue = "auto";

/// Values by their parameter's key. Reading a key that is not there is a programming error.
/// A method reads them once, into a struct of its own, and its computation sees only that struct.
struct Settings {
    std::map<std::string, Value> values;

    [[nodiscard]] double number(const std::string& key) const { return std::get<double>(values.at(key)); }
    [[nodiscard]] Index count(const std::string& key) const { return static_cast<Index>(number(key)); }
    [[nodiscard]] const std::string& word(const std::string& key) const {
        return std::get<std::string>(values.at(key));
    }
    /// What a choice means to the code. `meanings` must name every word, so that a misspelt one cannot go unnoticed.
    template <typename Meaning>
    [[nodiscard]] Meaning choice(const std::string& key, const std::map<std::string, Meaning>& meanings) const {
        return meanings.at(word(key));
    }
    [[nodiscard]] bool isOn(const std::string& key) const { return choice<bool>(key, {{"off", false}, {"on", true}}); }

    [[nodiscard]] bool isAutomatic(const std::string& key) const { return values.at(key) == automaticValue; }

    [[nodiscard]] std::optional<Index> countUnlessAutomatic(const std::string& key) const {
        return isAutomatic(key) ? std::nullopt : std::optional(count(key));
    }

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
