#include "core/methods/mosaic/Job.h"

namespace tessera::mosaic {
namespace {

constexpr float favour = 4;

} // namespace

Origin Job::originOf(Range rows) const {
    const Index number = source->pieceOfRow(rows.begin);
    const Piece& piece = source->pieces[number];
    const Index first = source->rowsOfPieces[number].begin;
    const Grid inFile{files[piece.file].edit.trim.value_or(Interval()).low, piece.speed * framing.hopSeconds()};
    return {&files[piece.file], piece.semitones, inFile.extentOf({rows.begin - first, rows.end - first})};
}

Constraints Job::rules() const {
    Vector weights(sourceFrames(), arma::fill::ones);
    std::vector<Range> pieces;
    for (Index number = 0; number < source->pieces.size(); ++number) {
        const Range rows = source->rowsOfPieces[number];
        const Edit& edit = files[source->pieces[number].file].edit;
        pieces.push_back(rows);
        for (Index row = rows.begin; row < rows.end && !(edit.banned.empty() && edit.favoured.empty()); ++row) {
            const auto touches = [frame = originOf({row, row + 1}).seconds](Interval stretch) {
                return frame.high > stretch.low && frame.low < stretch.high;
            };
            weights[row] = std::ranges::any_of(edit.favoured, touches) ? favour : 1;
            weights[row] = std::ranges::any_of(edit.banned, touches) ? 0 : weights[row];
            if (row > rows.begin && (weights[row] == 0) != (weights[row - 1] == 0)) {
                pieces.back().end = row;
                pieces.push_back({row, rows.end});
            }
        }
    }
    Constraints rules = options.rules;
    rules.rankWeights = arma::all(weights == 1) ? nullptr : share<Matrix>(weights);
    rules.pieces = share(std::move(pieces));
    return rules;
}

} // namespace tessera::mosaic
