#pragma once

#include "core/dsp/Dtw.h"
#include "core/dsp/PhaseVocoder.h"
#include "core/dsp/Subsonics.h"
#include "core/methods/vocode/LivePicture.h"
#include "core/run/LiveProcessor.h"

namespace tessera::vocode {

/// What the vocoder has heard and chosen, in rings: frame or segment n is in column n modulo the width.
struct Log {
    /// One row a band. The number of the segment that it picked, and that pick's cost.
    arma::umat picks;
    Matrix costs;
    /// One row a filter.
    Matrix features;
    Index frames = 0;
};

/// Each frame that arrives adds one row to every cost matrix, and one frame of the last segment's picks is played.
/// So the work is the same for every frame, with no burst at a segment's end.
class Vocoder : public LiveProcessor {
public:
    /// The log holds `logFrames`.
    Vocoder(std::shared_ptr<const Corpus> corpus, const Options& options, Index logFrames);

    /// Takes these picks instead of searching, and plays only those from the files that are `heard`.
    void replay(const arma::umat& picks, std::vector<bool> heard);
    /// Keeps a picture from now on, and obeys the setup's mutes. `parts` has one for each file.
    void goLive(const LiveSetup& setup, const std::vector<Part>& parts);

    [[nodiscard]] int rateHz() const override { return corpus_->framing.rateHz; }
    [[nodiscard]] Index latencySamples() const override;
    void process(std::span<const float> input, std::span<float> stereo) override { process(input, stereo, nullptr); }
    /// With a `context`, the bands search on all its cores.
    void process(std::span<const float> input, std::span<float> stereo, Context* context);
    /// From the next segment on, it searches only that share of the source.
    void setEffort(double share) override { effort_ = share; }
    /// These two are empty unless it has gone live.
    [[nodiscard]] View view(Context& context) const override;
    [[nodiscard]] std::map<SoundPlace, double> shares() const override;

    /// Not while another thread processes.
    [[nodiscard]] const Log& log() const { return log_; }

private:
    void takeFrame(Context* context);
    void match(Index band);
    void playFrame(Index row);
    [[nodiscard]] kernels::SegmentGroups searchedGroups(Index band) const;

    std::shared_ptr<const Corpus> corpus_;
    Index segmentFrames_;
    bool followsPath_;
    const arma::umat* givenPicks_ = nullptr;
    std::vector<bool> heard_;
    double effort_ = 1;
    /// The search leaves out the first groups of segments, since the rest is in the last.
    Index skippedGroups_ = 0;

    /// The latest window of input, and how much of it has arrived.
    Vector input_;
    Index filled_;
    const Matrix* hop_ = nullptr;
    Fft::Buffers buffers_;
    Vector magnitudes_;
    /// The input segment in the making.
    Matrix segment_;

    struct Band {
        /// The latest row of every segment's global cost matrix.
        Vector costs;
        Dtw match;
        Index pick = 0;
    };
    std::vector<Band> bands_;
    PhaseVocoderBank voices_;
    std::optional<FrequencyWarp> warp_;
    /// For the warp: the spectra of the last segment's worth of input, each in the column of its row.
    Matrix recentSpectra_;

    Log log_;
    std::optional<LivePicture> picture_;
    /// For the left and the right of live sound. A file run filters its whole result instead, which shifts no phase.
    std::vector<LiveSubsonicFilter> highPasses_;
};

} // namespace tessera::vocode
