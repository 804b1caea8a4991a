#pragma once

#include "core/methods/mosaic/live/Shaper.h"

namespace tessera::mosaic::live {

/// The sound of one state, and what its parts are made from.
struct Rendition {
    /// One for each frame.
    std::vector<Cue> cues;
    /// Under 1 where the sound would otherwise come too near to full scale.
    float gain = 1;
    Matrix samples;
};

/// A LiveMosaic's pass over the target, with its latency taken out.
class Performance {
public:
    Performance(std::shared_ptr<const Job> job, Context& context);

    /// Its target is what the processor heard.
    [[nodiscard]] const Problem& problem() const { return problem_; }
    /// All frames as they stood after one step of the outline.
    [[nodiscard]] const grains::Listed& stateAt(Index position) const { return states_.at(position); }

    /// At the last step it is what the processor played. At another it is what it would have played, had it taken each
    /// frame's cells from there.
    [[nodiscard]] std::shared_ptr<const Rendition> renditionAt(Index position, Context& context) const;
    /// For each source, the energy that it gives at one step. It is 0 only for a source that is never played.
    [[nodiscard]] std::vector<double> energiesAt(Index position) const;
    /// `sources` rise.
    [[nodiscard]] Matrix partsOf(const Rendition& rendition, const std::vector<Index>& sources, Context& context) const;

private:
    [[nodiscard]] std::vector<Voice> voicesAt(Index position, Index frame) const;
    /// Where the mosaic begins in the processor's output.
    [[nodiscard]] Index firstSample() const;
    /// Gives a finished hop the input's level, and writes it to its place in the mosaic.
    void place(Index frame, const Matrix& hop, Matrix& samples) const;

    std::shared_ptr<const Job> job_;
    Timing timing_;
    Range frames_;
    Problem problem_;
    std::vector<grains::Listed> states_;
    /// For each sample of the processor's output.
    std::vector<float> levels_;
    std::shared_ptr<const Rendition> played_;
};

} // namespace tessera::mosaic::live
