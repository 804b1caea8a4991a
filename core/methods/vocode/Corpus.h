#pragma once

#include "core/dsp/FilterBank.h"
#include "core/kernels/Warping.h"
#include "core/methods/Spectrogram.h"
#include "core/methods/vocode/Options.h"

namespace tessera::vocode {

/// The source, analysed in advance: its files end to end, cut into segments and laid out for the search.
struct Corpus {
    /// The source is brought to this level. An input at the same level matches it best.
    static constexpr double rms = 0.1;

    struct Segment {
        Range frames;
        /// Which of the files it is in. The one after the last is a rest.
        Index file = 0;
    };

    Framing framing;
    FilterBank bank;
    std::string name;
    std::vector<std::string> fileNames;
    std::vector<Range> framesOfFiles;
    /// Frame m is centred on sample m · hop.
    Sound sound;
    /// One row a filter.
    SharedMatrix features;
    std::shared_ptr<const Raster> raster;
    std::vector<Segment> segments;
    Index longestFrames = 0;
    std::vector<std::string> remarks;

    /// For each band.
    std::vector<Vector> groupedFeatures;
    Vector groupedLengths;

    [[nodiscard]] kernels::SegmentGroups groupsOf(Index band) const;
    [[nodiscard]] bool isRest(Index segment) const { return segments[segment].file == fileNames.size(); }
};

std::shared_ptr<const Corpus> analyseCorpus(const std::vector<LoadedFile>& files, const CorpusOptions& options,
                                            Cache& cache, Context& context);

/// Whether analyseCorpus would find its result in the cache.
bool holdsCorpus(const std::vector<LoadedFile>& files, const CorpusOptions& options, Cache& cache);

} // namespace tessera::vocode
