#pragma once

#include "core/run/Settings.h"

#include <filesystem>
#include <vector>

namespace tessera {

/// A file, a folder, or one of the catalogue's built-in sounds.
struct Input {
    std::filesystem::path path;
    std::string builtIn;

    /// The file's or folder's own name, or the built-in sound's.
    [[nodiscard]] std::string name() const {
        if (!builtIn.empty()) {
            return builtIn;
        }
        return (path.has_filename() ? path : path.parent_path()).filename().string();
    }

    bool operator==(const Input&) const = default;
};

/// All that a run is computed from.
struct Recipe {
    std::string method;
    /// Where the settings started from. They are all spelled out, so it changes no result.
    std::string preset;
    /// By the key of their role, such as "target" or "source".
    std::map<std::string, std::vector<Input>> inputs;
    Settings settings;

    [[nodiscard]] std::vector<Input> inputsOf(const std::string& role) const {
        return inputs.contains(role) ? inputs.at(role) : std::vector<Input>();
    }

    bool operator==(const Recipe&) const = default;
};

} // namespace tessera
