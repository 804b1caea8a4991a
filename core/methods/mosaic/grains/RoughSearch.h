#pragma once

#include "core/methods/mosaic/grains/Problem.h"
#include "core/nmf/Product.h"

namespace tessera::mosaic::grains {

/// A segment of a source at one transposition.
struct Candidate {
    float score = 0;
    std::uint32_t source = 0;
    std::uint32_t segment = 0;
    std::int32_t semitones = 0;

    /// Up to four rows, spread evenly over the segment.
    [[nodiscard]] std::vector<Row> rows() const;
};

/// What a similarity is multiplied by for a transposition. Of two sounds that fit alike, the less transposed one wins.
float preferenceForShift(int semitones);

/// Compares segments of the target with all segments of the sources, at every transposition. That is a fiftieth of the
/// work of comparing their frames.
class RoughSearch {
public:
    /// The sources' segments, laid out for the product. They depend on the sources, their edits and the peak power.
    class Segments {
    public:
        Segments(const Problem& problem, Context& context);

    private:
        friend class RoughSearch;

        [[nodiscard]] Matrix asRows(const Problem& problem, Range segments) const;
        [[nodiscard]] Candidate candidateAt(Index segment) const;

        /// The segments of all sources are numbered in one row. This has each source's first, and then their count.
        std::vector<Index> firstSegments_;
        std::vector<std::optional<PackedMatrix>> chunks_;
    };

    /// Both must outlive it.
    RoughSearch(const Problem& problem, const Segments& segments) : problem_(&problem), segments_(&segments) {}

    /// So many segments of the target make a product that is wide enough to be quick.
    [[nodiscard]] Index segmentsPerBlock() const;
    /// The best candidates for each of some spectra with one band to a semitone. It works on the calling thread alone.
    [[nodiscard]] std::vector<std::vector<Candidate>> find(const std::vector<CodedSpectrum>& wanted,
                                                           const Context& context) const;

private:
    [[nodiscard]] Index shifts() const;
    /// A column for each transposition of each spectrum, moved the other way so that the sources need not be.
    [[nodiscard]] Matrix shiftedTarget(const std::vector<CodedSpectrum>& wanted) const;

    const Problem* problem_;
    const Segments* segments_;
};

} // namespace tessera::mosaic::grains
