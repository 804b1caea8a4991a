#pragma once

#include "core/base/Matrix.h"

namespace tessera {

/// Dynamic time warping of two sequences of vectors, in its plain form. It allocates only when it is made.
/// Costello, Lazzarini and Timoney, "A streaming audio mosaicing vocoder implementation", DAFx 2013, Eq. 2 and 3.
class Dtw {
public:
    /// Some frames of a matrix of features.
    struct Sequence {
        const Matrix* features;
        Range frames;
    };

    Dtw(Index mostFirstFrames, Index mostSecondFrames);

    /// Compares the given rows of both, and returns the cost of the best path.
    float compare(const Sequence& first, const Sequence& second, Range dimensions);

    /// Of the last comparison, with a row for each frame of the first sequence.
    [[nodiscard]] Matrix localCosts() const { return local_.submat(0, 0, arma::size(rows_, columns_)); }
    [[nodiscard]] Matrix globalCosts() const { return global_.submat(0, 0, arma::size(rows_, columns_)); }
    /// The frames of the second sequence that the path pairs with a frame of the first.
    [[nodiscard]] Range pairedWith(Index frame) const { return path_[frame]; }

private:
    [[nodiscard]] float costAt(Index row, Index column) const;
    void tracePath();

    Matrix local_;
    Matrix global_;
    Index rows_ = 0;
    Index columns_ = 0;
    std::vector<Range> path_;
};

} // namespace tessera
