#pragma once

#include "core/base/Context.h"
#include "core/recipe/FactorEdit.h"

#include <filesystem>
#include <optional>

// The files of somebody's own W and H, which have names such as W3.npy.
namespace tessera {

struct FactorName {
    Factor factor = Factor::Templates;
    std::optional<double> iteration;
    /// The word after the number.
    std::string symbol;
};

/// Empty when the name says no factor.
std::optional<FactorName> factorNameOf(const std::filesystem::path& file);

/// Whether a file of that name counts in a folder, which also holds code and plots such as update_W.py.
bool isFactorFile(const std::filesystem::path& file);

/// Those that lie directly in the folder.
std::vector<std::filesystem::path> factorFilesIn(const std::filesystem::path& folder, const Context& context);

} // namespace tessera
