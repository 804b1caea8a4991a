#pragma once

#include "core/piece/Sections.h"

namespace tessera {

/// What the solver would put in a grain's place.
struct Alternative {
    /// The piece with the swap made. Its new grains are pinned.
    SharedKeptGrains swapped;
    std::vector<SharedGrain> grains;
    /// The one among them that stands for the rest.
    SharedGrain leader;
};

/// A section's settings with the numbers that the solver takes for the automatic ones. It solves nothing.
Settings resolvedSettingsOf(const Settings& settings, Index section, const Method& method, LoadedInputs inputs,
                            Context& context);

/// Solves stretches of an arranged piece, and splices them in. It needs nothing of the method but a run on a trimmed
/// target. For one thread.
class PieceSolver {
public:
    /// `inputs` were loaded for `recipe`. All arguments must outlive it.
    PieceSolver(const Recipe& recipe, const Method& method, const LoadedInputs& inputs, Cache& cache, Context& context);

    /// Grains that answer to the recipe. They are the ones that it has kept, wherever those still do or are locked.
    /// Throws an Error for a change that locked or pinned grains cannot follow.
    [[nodiscard]] KeptGrains mended();

    /// The next best for a grain of a settled recipe, after the `earlier` alternatives. Empty when there is no other.
    [[nodiscard]] std::optional<Alternative> nextAlternative(const SharedGrain& grain,
                                                             const std::vector<Alternative>& earlier);

private:
    [[nodiscard]] const LoadedFile& target() const { return inputs_.at(targetRoleOf(method_)).front(); }
    [[nodiscard]] bool mustStartAgain() const;
    /// Replaces what `kept` has in the stretches.
    void fill(KeptGrains& kept, const std::vector<Interval>& stretches, const std::vector<Rejection>& rejections);
    /// The grains that the solver gives in and around `seconds`.
    std::vector<SharedGrain> solve(KeptGrains& kept, Interval seconds, const Passage& passage,
                                   const std::vector<Rejection>& rejections);
    [[nodiscard]] std::vector<LoadedFile> sourcesFor(const KeptGrains& kept, Interval seconds, Index section,
                                                     const std::vector<Rejection>& rejections) const;

    const Recipe& recipe_;
    const Method& method_;
    const LoadedInputs& inputs_;
    Cache& cache_;
    Context& context_;
    /// Whether the solver's results set the piece's rate, channels and length, as they do when nothing is kept.
    bool takesFormat_ = false;
};

} // namespace tessera
