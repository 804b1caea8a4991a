#pragma once

#include "core/dsp/Dtw.h"
#include "core/dsp/PhaseVocoder.h"
#include "core/methods/vocode/Corpus.h"
#include "core/run/LiveProcessor.h"

namespace tessera::vocode {

/// What the vocoder has heard and chosen, in rings: frame or segment n is in column n modulo the width.
struct Log {
    /// One row a band. The number of the segment that it picked, and that pick's cost.
    arma::umat picks;
    Matrix costs;
    /// One row a filter.
    Matrix features;
    /// Spectra, which only a live view needs. They may have no columns.
    Matrix input;
    Matrix output;
    Index frames = 0;
};

/// Each frame that arrives adds one row to every cost matrix, and one frame of the last segment's picks is played.
/// So the work is the same for every frame, with no burst at a segment's end.
class Vocoder : public LiveProcessor {
public:
    /// The log holds `logFrames`, with their spectra if `logsSpectra`.
    Vocoder(std::shared_ptr<const Corpus> corpus, const Options& options, Index logFrames, bool logsSpectra);

    /// Takes these picks instead of searching, and plays only those from the files that are `heard`.
    void replay(const arma::umat& picks, std::vector<bool> heard);

    [[nodiscard]] int rateHz() const override { return corpus_->framing.rateHz; }
    [[nodiscard]] Index latencySamples() const override;
    void process(std::span<const float> input, std::span<float> stereo) override { process(input, stereo, nullptr); }
    /// With a `context`, the bands search on all its cores.
    void process(std::span<const float> input, std::span<float> stereo, Context* context);
    [[nodiscard]] View view(Context& context) const override;

    /// Not while another thread processes.
    [[nodiscard]] const Log& log() const { return log_; }

private:
    void takeFrame(Context* context);
    void match(Index band);
    void playFrame(Index row);
    void logSpectrum(std::span<const float> samples, Matrix& ring);

    std::shared_ptr<const Corpus> corpus_;
    Index segmentFrames_;
    bool followsPath_;
    const arma::umat* givenPicks_ = nullptr;
    std::vector<bool> heard_;

    /// The latest window of input, and how much of it has arrived.
    Vector input_;
    Index filled_;
    Vector output_;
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

    mutable std::mutex logMutex_;
    Log log_;
};

} // namespace tessera::vocode
