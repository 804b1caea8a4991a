#pragma once

#include "core/methods/mosaic/Job.h"
#include "core/methods/mosaic/Schedule.h"
#include "core/nmf/Activations.h"

namespace tessera::mosaic {

/// The arithmetic of a mosaic's steps. W never changes, so a state is the activations alone.
class Solver {
public:
    virtual ~Solver() = default;

    /// The same solver for some frames of the target alone.
    [[nodiscard]] virtual std::unique_ptr<Solver> narrowedTo(Range frames) const = 0;

    [[nodiscard]] virtual const Constraints& rules() const = 0;
    [[nodiscard]] virtual Caption startCaption() const = 0;
    /// V and W as they are matched.
    [[nodiscard]] virtual SharedMatrix target() const = 0;
    [[nodiscard]] virtual SharedMatrix templates() const = 0;
    /// The spectrogram that a model of V stands for.
    [[nodiscard]] virtual SharedMatrix asMagnitudes(SharedMatrix model) const { return model; }

    [[nodiscard]] virtual Activations start(Context& context) const = 0;
    /// The rules, and then Eq. 7.
    [[nodiscard]] virtual Activations update(const Activations& activations, const Constraints& rules,
                                             Context& context) const = 0;
    [[nodiscard]] virtual Matrix model(const Activations& activations, Context& context) const = 0;

    /// What to multiply the source's samples by, for each cell.
    [[nodiscard]] virtual Activations amplitudes(const Activations& activations) const = 0;
};

/// `solver` must outlive the steps that are made from it.
Arithmetic arithmeticOf(const Solver& solver);

/// The paper's: all of H, from a random start.
std::unique_ptr<Solver> makeDenseSolver(const Job& job, Cache& cache, Context& context);
/// The studio's: a shortlist for each frame, started from its similarities.
std::unique_ptr<Solver> makeShortlistSolver(const Job& job, Cache& cache, Context& context);

} // namespace tessera::mosaic
