#include "core/dsp/Dtw.h"

namespace tessera {

Dtw::Dtw(Index mostFirstFrames, Index mostSecondFrames)
    : local_(mostFirstFrames, mostSecondFrames), global_(mostFirstFrames, mostSecondFrames), path_(mostFirstFrames) {}

float Dtw::costAt(Index row, Index column) const {
    // A step before row or column 0 wraps around, and so lands outside too.
    return global_.in_range(row, column) ? global_(row, column) : std::numeric_limits<float>::infinity();
}

float Dtw::compare(const Sequence& first, const Sequence& second, Range dimensions) {
    rows_ = first.frames.size();
    columns_ = second.frames.size();
    for (Index j = 0; j < columns_; ++j) {
        for (Index i = 0; i < rows_; ++i) {
            float squares = 0;
            for (Index n = dimensions.begin; n < dimensions.end; ++n) {
                const float difference =
                    (*first.features)(n, first.frames.begin + i) - (*second.features)(n, second.frames.begin + j);
                squares += difference * difference;
            }
            local_(i, j) = std::sqrt(squares);
            global_(i, j) =
                local_(i, j) + (i + j == 0 ? 0 : std::min({costAt(i, j - 1), costAt(i - 1, j), costAt(i - 1, j - 1)}));
        }
    }
    tracePath();
    return global_(rows_ - 1, columns_ - 1);
}

void Dtw::tracePath() {
    Index i = rows_ - 1;
    Index j = columns_ - 1;
    path_[i] = {j, j + 1};
    while (i + j > 0) {
        const float diagonal = costAt(i - 1, j - 1);
        if (j > 0 && (i == 0 || costAt(i, j - 1) < std::min(diagonal, costAt(i - 1, j)))) {
            path_[i].begin = --j;
        } else {
            j -= j > 0 && diagonal <= costAt(i - 1, j) ? 1 : 0;
            path_[--i] = {j, j + 1};
        }
    }
}

} // namespace tessera
