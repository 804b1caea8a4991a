#pragma once

#include "core/recipe/Recipe.h"
#include "core/run/Step.h"

// What a project sets side by side. core/compare makes a run of it.
namespace tessera {

/// A result that the user has kept. Unless its recipe holds its grains, it is computed again when it is wanted.
struct Take {
    std::string name;
    Recipe recipe;
    Bookmark position;

    bool operator==(const Take&) const = default;
};

/// The project's recipe, once for each value of one setting.
struct Sweep {
    static constexpr Index mostRuns = 24;

    /// A parameter's key, or "preset".
    std::string setting;
    std::vector<Value> values;
    /// What each run shows, as a choice of sweepPanelParameter(). Empty leaves it to the runs.
    std::string panel;

    bool operator==(const Sweep&) const = default;
};

/// Somebody's own W and H, held against those of the project's recipe.
struct CodeCheck {
    /// Matrices, or folders of them. A name such as W3.npy says the factor and the iteration.
    std::vector<std::filesystem::path> files;
    /// The step of the files whose names have no number.
    Bookmark position;
    /// How far a cell may be off, in per cent of its part's largest cell.
    double tolerancePercent = 1;

    bool operator==(const CodeCheck&) const = default;
};

/// It has takes, a sweep or a check, and never two of those.
struct Comparison {
    static constexpr Index mostTakes = 4;

    /// Each is computed up to its position and stays there.
    std::vector<Take> takes;
    std::optional<Sweep> sweep;
    std::optional<CodeCheck> check;
    /// The cost that measures all the runs, as a choice of measureParameter(). Empty leaves it to the runs.
    std::string measure;

    [[nodiscard]] bool empty() const { return takes.empty() && !sweep && !check; }
    void clear() { *this = {}; }

    bool operator==(const Comparison&) const = default;
};

} // namespace tessera
