#pragma once

#include "core/methods/mosaic/Material.h"
#include "core/methods/mosaic/grains/Options.h"
#include "core/methods/mosaic/grains/Spectra.h"

namespace tessera::mosaic::grains {

/// A row of H: one frame of one source, as it sounds at one transposition. No transposed copy is ever made, since its
/// template is the frame's own spectrum, shifted along the bands.
struct Row {
    /// Stands in the places of a frame that has too few candidates.
    static constexpr std::uint32_t noSource = ~0U;

    std::uint32_t source = noSource;
    std::int32_t semitones = 0;
    /// Hops of the mosaic since the source's start. A source that is played higher passes in fewer of them.
    std::int64_t step = 0;

    [[nodiscard]] double speed() const;
    /// The source's frame that is nearest. It may lie outside the source.
    [[nodiscard]] std::int64_t frame() const { return std::llround(static_cast<double>(step) * speed()); }
    [[nodiscard]] Row movedBy(std::int64_t steps) const { return {source, semitones, step + steps}; }

    auto operator<=>(const Row&) const = default;
};

/// The analysed sounds, as the columns of V and W. Frames of the target count from the start of its whole file, so a
/// trim moves none of them.
class Problem {
public:
    /// What lies further from a frame than this hardly ever changes it.
    static constexpr double influenceSeconds = 1;

    /// Throws an Error when all sources are silent.
    Problem(std::shared_ptr<const Material> material, const Options& options, Context& context);

    [[nodiscard]] const Material& material() const { return *material_; }
    [[nodiscard]] const Options& options() const { return options_; }
    [[nodiscard]] Index bands() const { return options_.layout.bands(); }
    [[nodiscard]] double hopSeconds() const { return options_.layout.hopSeconds; }
    [[nodiscard]] const Spectra& target() const { return target_; }
    [[nodiscard]] const std::vector<Spectra>& sources() const { return sources_; }

    [[nodiscard]] bool hasBans() const;
    [[nodiscard]] Problem withoutBans() const;
    [[nodiscard]] Problem withTarget(Spectra target) const;

    /// The frames that sound within some seconds of the mosaic.
    [[nodiscard]] Range framesIn(Interval seconds) const;
    [[nodiscard]] Range allFrames() const { return framesIn({0, material_->targetSeconds.length()}); }
    /// Where a frame of the target lies in the mosaic.
    [[nodiscard]] double secondsOf(double frame) const { return frame * hopSeconds() - material_->targetSeconds.low; }

    /// 0 when any of a stretch of a source is banned or trimmed away, 4 when it is favoured, and otherwise 1.
    /// The source's weight scales that.
    [[nodiscard]] float preferenceFor(Index source, Interval seconds) const;
    /// The same for all that a row plays, and 0 for one that lies outside its source or is too quiet to play.
    [[nodiscard]] float preferenceFor(const Row& row) const;
    [[nodiscard]] bool mayTranspose(Index source, int semitones) const;
    /// 1 for a sound that is well above the floor, and less for one that is near it. Under the floor it is 0.
    [[nodiscard]] float presenceAt(float level) const;
    [[nodiscard]] CodedSpectrum spectrumOf(const Row& row) const {
        return sources_[row.source].frame(static_cast<Index>(row.frame()));
    }
    /// The level that is left of a row once it is transposed at the mosaic's rate.
    [[nodiscard]] float heardLevelOf(const Row& row) const;

    /// The bands of a spectrum that are matched, moved by `semitones`, at the peak power and at unit length or less.
    void fillColumn(const CodedSpectrum& spectrum, int semitones, std::span<float> column) const;
    void fillTarget(Index frame, std::span<float> column) const { fillColumn(target_.frame(frame), 0, column); }
    /// The row's preference must not be 0.
    void fillTemplate(const Row& row, std::span<float> column) const;

private:
    [[nodiscard]] double secondsOfSource(Index source) const;

    std::shared_ptr<const Material> material_;
    Options options_;
    Spectra target_;
    std::vector<Spectra> sources_;
    CodeTable raised_;
    CodeTable squared_;
    double matchedSemitones_;
    /// For the sources that have no transpositions of their own. The search's range covers all.
    int usualRangeSemitones_;
    /// The level under which a frame is hiss or silence.
    float floorLevel_ = 0;
    bool obeysBans_ = true;
};

} // namespace tessera::mosaic::grains
