#pragma once

#include "core/base/Context.h"
#include "core/base/Matrix.h"

// The rules that make activations sparse and diagonal.
// Driedger, Prätzlich and Müller, "Let it Bee: towards NMF-inspired audio mosaicing", ISMIR 2015.
namespace tessera {

/// Any of the three rules, which apply in this order. A zero turns a rule off. Cells outside H count as zero.
struct Constraints {
    /// r of Eq. 3 and 4: a cell is suppressed unless it is the largest within r frames on each side.
    Index repetitionFrames = 0;
    /// p of Eq. 5: a cell is suppressed unless it is among the p largest of its column.
    Index polyphony = 0;
    /// c of Eq. 6: a cell becomes the sum of its diagonal, c frames each way.
    Index continuityFrames = 0;
    /// What a suppressed cell is multiplied by.
    float keep = 1;
    /// Where given, polyphony ranks each cell by its value times its row's weight.
    SharedMatrix rankWeights;
    /// Where given, the stretches of rows that a diagonal may not leave.
    std::shared_ptr<const std::vector<Range>> pieces;
    /// The NMF Toolbox lets the repetition rule look this many rows up and down as well.
    Index repetitionRows = 0;
    /// Whether it then looks only along the cell's row and column, as the toolbox does, and not at the whole box.
    bool repetitionIsCross = false;
    /// Whether the diagonal lacks its last cell, which gives the toolbox's even lengths.
    bool continuityIsEven = false;
};

/// The rows that a diagonal through `row` may use, out of `rows`.
Range pieceAround(Index row, Index rows, const Constraints& constraints);

/// The given columns of `activations` after the rules. Any division into blocks gives the same bits.
Matrix constrainColumns(const Matrix& activations, Range columns, const Constraints& constraints);

/// Changes a block of activations in place. Its first column belongs to `firstFrame`.
using BlockUpdate = std::function<void(Matrix& block, Index firstFrame)>;

/// All of `activations` after the rules, on all cores. Each block goes through `update` while it is still in the cache.
Matrix constrain(const Matrix& activations, const Constraints& constraints, Context& context,
                 const BlockUpdate& update = {});

/// The indexes of the `count` largest values, in no order. Ties go to the lower index.
std::vector<Index> indexesOfLargest(std::span<const float> values, Index count);

} // namespace tessera
