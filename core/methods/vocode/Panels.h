#pragma once

#include "core/dsp/Dtw.h"
#include "core/methods/vocode/Corpus.h"

namespace tessera::vocode {

/// What the panels over time show.
struct Course {
    std::string inputName;
    std::shared_ptr<const Raster> input;
    std::shared_ptr<const Raster> output;
    /// The value that is 0 dB in both.
    double reference = 1;
    std::shared_ptr<const Raster> picks;
    Index segmentFrames = 1;
    /// Of the first frame.
    double startSeconds = 0;
    std::string link;
};

/// The source's frames pooled into rows that stay visible, with each pick in its band's colour and as bright as its
/// level.
Matrix pickMap(const Corpus& corpus, const arma::umat& picks);
Index rowOfPick(const Corpus& corpus, Index segment);
/// The largest of a segment's features in one band.
float levelOfPick(const Corpus& corpus, Index band, Index segment);

View viewOf(const Corpus& corpus, const Course& course);

/// The paper's Figures 6 and 7, in the places of the filter bank and the spectrum.
View matchPanels(const Dtw& match, Context& context);

} // namespace tessera::vocode
