#pragma once

#include "core/storage/project/Project.h"

namespace tessera::cli {

/// The command line, split up and not yet interpreted.
struct Call {
    /// Empty for the window.
    std::string command;
    /// The project, file or folder that follows the command.
    std::string operand;
    /// The values of the flags that were given, by long name. A switch has one value.
    std::map<std::string, std::vector<std::string>> flags;

    [[nodiscard]] bool has(const std::string& flag) const { return flags.contains(flag); }
    /// The last value given, or `otherwise`.
    [[nodiscard]] std::string text(const std::string& flag, const std::string& otherwise = {}) const;
    /// The flag's value, or its default. Throws a UsageError.
    [[nodiscard]] Value value(const Parameter& flag) const;
    [[nodiscard]] Index threads() const;

    /// `project` with the inputs, settings and view options that the flags change. Throws a UsageError.
    [[nodiscard]] Project appliedTo(Project project, const Catalogue& catalogue) const;
};

/// A flag that is no setting of a method.
Parameter threadsFlag();

} // namespace tessera::cli
