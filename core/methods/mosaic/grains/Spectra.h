#pragma once

#include "core/dsp/Bands.h"
#include "core/library/Recording.h"

namespace tessera::mosaic::grains {

/// One spectrum of a recording, a byte to a band.
struct CodedSpectrum {
    /// A code of 255 is the whole level, and each code below it is this much less. A code of 0 is silence.
    static constexpr double dbPerCode = 1.0 / 3;

    /// The RMS of all its bands together.
    float level = 0;
    std::span<const std::uint8_t> codes;
};

/// For each code, its share of the level raised to `power`.
using CodeTable = std::array<float, 256>;
CodeTable codeTable(double power);

/// Codes the power of each band into `codes`, which the result refers to.
CodedSpectrum encode(std::span<const float> powers, std::span<std::uint8_t> codes);

/// Adds the power of each band to the semitone whose centre is nearest.
void addToSemitones(std::span<const float> powers, float weight, std::span<float> semitones);

/// What the library keeps of a recording. Frame m is centred m hops after its start, and the last lies past its end.
/// A segment is a rough form of four frames and their neighbours, with one band to a semitone.
class Spectra {
public:
    static constexpr Index framesPerSegment = 4;

    Spectra() = default;
    /// `analysisData` come from the analysis that `analysisOf` gives for the same layout.
    Spectra(SharedAnalysisData analysisData, const BandLayout& layout);
    static Analysis analysisOf(const BandLayout& layout);

    /// These two build spectra from frames that were measured in another way. They have no segments.
    static void appendFrame(AnalysisData& frames, const CodedSpectrum& frame);
    static Spectra ofFrames(AnalysisData frames, const BandLayout& layout);

    [[nodiscard]] Index frames() const { return summary_.frames; }
    [[nodiscard]] Index segments() const { return divideRoundingUp(frames(), framesPerSegment); }
    [[nodiscard]] float loudestLevel() const { return summary_.loudestLevel; }
    /// The mean of all samples.
    [[nodiscard]] float offset() const { return summary_.offset; }

    [[nodiscard]] CodedSpectrum frame(Index number) const;
    [[nodiscard]] CodedSpectrum segment(Index number) const;

    /// The end of the analysis data. The frames come first and then the segments, each as its level and its codes.
    struct Summary {
        Index frames = 0;
        float loudestLevel = 0;
        float offset = 0;
    };

private:
    SharedAnalysisData analysisData_;
    Index bands_ = 0;
    Summary summary_;
};

} // namespace tessera::mosaic::grains
