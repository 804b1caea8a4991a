#pragma once

#include "core/base/Sound.h"
#include "core/dsp/Stft.h"
#include "core/methods/FrameFormat.h"
#include "core/run/Method.h"
#include "core/run/Session.h"

// A sound's STFT magnitudes, and how the methods show such matrices.
namespace tessera {

inline const std::string targetTime = "target-time";
inline const std::string sourceTime = "source-time";

/// The target, the source and the mosaic.
std::vector<Track> mosaicTracks();

/// How sounds are cut into frames.
struct Framing : FrameFormat {
    Stft stft;

    explicit Framing(const FrameFormat& format) : FrameFormat(format), stft(windowSamples, hopSamples) {}

    [[nodiscard]] FrameFormat format() const { return {rateHz, channels, windowSamples, hopSamples}; }

    [[nodiscard]] double hopSeconds() const;
    [[nodiscard]] double binHz() const { return rateHz / static_cast<double>(stft.windowSamples()); }
    [[nodiscard]] double framesOf(double seconds) const { return 1 + seconds / hopSeconds(); }
    [[nodiscard]] Grid timeGrid() const { return {0, hopSeconds()}; }
    [[nodiscard]] Axis timeAxis(const std::string& label, const std::string& link, Index frames) const;
    [[nodiscard]] Axis frequencyAxis() const;
    [[nodiscard]] HeatMap heatMap(std::shared_ptr<const Raster> raster, double reference) const;
};

struct Spectrogram {
    std::string name;
    SoundIdentity identity;
    /// At the working rate.
    Sound sound;
    SharedMatrix magnitudes;
    std::shared_ptr<const Raster> raster;
    double sum = 0;
    double rms = 0;

    /// The value that is 0 dB for this spectrogram, and for `model` once that is scaled to the same sum.
    [[nodiscard]] double reference() const;
    [[nodiscard]] double referenceFor(const Matrix& model) const;
};

std::shared_ptr<const Spectrogram> analyseSound(const LoadedFile& input, const Framing& framing, Cache& cache,
                                                Context& context);

/// The memory that analyseSound need not take, since it would find its result in the cache.
double heldBytesOfAnalysis(const LoadedFile& input, const Framing& framing, Cache& cache);

/// A spectrogram over the target's time.
Panel spectrogramPanel(const std::string& id, Role role, const std::string& title, const Framing& framing, HeatMap map);

/// The frames of two panels at the playhead, one over the other, as in Figure 6 of Let it Bee.
Panel spectrumPanel(const Panel& target, const Panel& model, const std::string& modelName, Area area);

/// Where `after` is above `before` and where it is below, each scaled by its gain, as a coloured matrix.
Matrix changeBetween(const Matrix& before, double beforeGain, const Matrix& after, double afterGain, Context& context);
std::vector<LegendEntry> changeLegend();

double totalSeconds(const std::vector<LoadedFile>& sounds);

/// "a.wav", or "a.wav and 3 more".
std::string nameAll(const std::vector<LoadedFile>& sounds);

/// Throws an Error that names the sounds unless one of them has something to hear.
void requireAudible(const std::vector<LoadedFile>& sounds, const std::string& role);

} // namespace tessera
