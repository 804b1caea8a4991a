#pragma once

#include "core/methods/mosaic/Job.h"
#include "core/nmf/Factors.h"

namespace tessera::mosaic {

/// The arithmetic of a mosaic's steps, and how their states hold H: whole, or over a shortlist.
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

    /// The row of H that each cell of a state stands for, known from the start on. Null when a state is H itself.
    [[nodiscard]] virtual const arma::umat* rows() const { return nullptr; }

    [[nodiscard]] virtual Matrix start(Context& context) const = 0;
    [[nodiscard]] virtual Matrix constrain(const Matrix& activations, const Constraints& rules,
                                           Context& context) const = 0;
    /// The rules, and then Eq. 7.
    [[nodiscard]] virtual Matrix update(const Matrix& activations, const Constraints& rules,
                                        Context& context) const = 0;
    [[nodiscard]] virtual Matrix model(const Matrix& activations, Context& context) const = 0;

    /// What to multiply the source's samples by, for each cell of a state.
    [[nodiscard]] virtual Matrix amplitudes(const Matrix& activations) const = 0;
    /// `left` has a column for each row of H, and `weights` has a state's form.
    [[nodiscard]] virtual Matrix multiply(const Columns& left, const Matrix& weights, Context& context) const = 0;

    [[nodiscard]] Index rowOf(Index place, Index frame) const {
        return rows() == nullptr ? place : (*rows())(place, frame);
    }
    /// Some columns of H, with each `rowsPerCell` of its rows pooled into their largest.
    [[nodiscard]] Matrix expand(const Matrix& activations, Range frames, Index rowsPerCell = 1) const;
};

/// The paper's: all of H, from a random start.
std::unique_ptr<Solver> makeDenseSolver(const Job& job, Cache& cache, Context& context);
/// The studio's: a shortlist for each frame, started from its similarities.
std::unique_ptr<Solver> makeShortlistSolver(const Job& job, Cache& cache, Context& context);

} // namespace tessera::mosaic
