#pragma once

#include "core/methods/mosaic/Material.h"
#include "core/methods/mosaic/live/Listening.h"
#include "core/view/Scroll.h"

namespace tessera::mosaic::live {

/// For each source, whether the setup leaves it unmuted.
std::vector<bool> heardSourcesOf(const Material& material, const LiveSetup& setup);

/// The last few seconds of a mosaic that plays live: its input, what it played, and its output. The processing thread
/// adds to it with no lock and no allocation, while other threads look at it.
class Picture {
public:
    /// It has a column for each hop of `layout`.
    Picture(std::shared_ptr<const Material> material, const BandLayout& layout, int rateHz);

    /// Starts with what `former` shows, as far as that fits.
    void carryOn(const Picture& former);

    // For the processing thread.

    void takeOutput(float left, float right) { outputSpectrum_.take((left + right) / 2); }
    /// Notes a sound for the next column. `place` is on the axis that the sources' panel has upwards.
    void notePlayed(Index source, double place, float level);
    /// `input` has just listened, in the same layout.
    void addColumn(const RunningSpectrum& input);

    // For any thread.

    /// `sources` shows W, with frequency across. The activations beside it have `rows` rows.
    [[nodiscard]] View view(Panel sources, Index rows, Context& context) const;
    [[nodiscard]] std::map<SoundPlace, double> shares() const;

private:
    static constexpr Index mostPlayed = 24;
    /// Its source, its place and its level.
    static constexpr Index cellsPerPlayed = 3;

    [[nodiscard]] Matrix activations(const Grid& places, Index rows) const;

    std::shared_ptr<const Material> material_;
    BandLayout layout_;
    RunningSpectrum outputSpectrum_;
    std::array<float, mostPlayed * cellsPerPlayed> noted_{};
    Index notedCells_ = 0;
    Scroll input_;
    Scroll played_;
    Scroll output_;
};

} // namespace tessera::mosaic::live
