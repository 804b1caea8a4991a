#include "core/dsp/Transpose.h"

#include "core/dsp/Resample.h"

#include <rubberband/RubberBandStretcher.h>

namespace tessera {
namespace {

using Stretcher = RubberBand::RubberBandStretcher;

/// Rubber Band would otherwise write its remarks to the terminal.
class SilentLogger : public Stretcher::Logger {
public:
    void log(const char* /*message*/) override {}
    void log(const char* /*message*/, double /*first*/) override {}
    void log(const char* /*message*/, double /*first*/, double /*second*/) override {}
};

template <typename Samples>
auto channelsFrom(Samples& samples, Index row) {
    std::vector<decltype(samples.memptr())> channels;
    for (Index channel = 0; channel < samples.n_cols; ++channel) {
        channels.push_back(samples.colptr(channel) + row);
    }
    return channels;
}

} // namespace

Matrix transposeByResampling(const Sound& sound, double semitones, const Context& context) {
    return resample(sound.samples, sound.rateHz * semitonesToRatio(semitones), sound.rateHz, context);
}

Matrix transposeKeepingLength(const Sound& sound, double semitones, const Context& context) {
    if (semitones == 0) {
        return sound.samples;
    }
    constexpr Index chunkSamples = 4096;
    // The rate only sizes Rubber Band's windows, and it supports no others. Its default engine is up to 20 cents off.
    const auto rateHz = static_cast<std::size_t>(std::clamp(sound.rateHz, 8000, 192000));
    Stretcher stretcher(rateHz, sound.channels(), std::make_shared<SilentLogger>(),
                        Stretcher::OptionEngineFiner | Stretcher::OptionChannelsTogether, 1,
                        semitonesToRatio(semitones));
    stretcher.setExpectedInputDuration(sound.length());
    stretcher.setMaxProcessSize(chunkSamples);

    Matrix result(arma::size(sound.samples));
    Index written = 0;
    for (Index read = 0; read < sound.length(); read += chunkSamples) {
        context.throwIfCancelled();
        const Index count = std::min(chunkSamples, sound.length() - read);
        stretcher.process(channelsFrom(sound.samples, read).data(), count, read + count == sound.length());
        while (stretcher.available() > 0 && written < result.n_rows) {
            const Index ready = std::min(static_cast<Index>(stretcher.available()), result.n_rows - written);
            written += stretcher.retrieve(channelsFrom(result, written).data(), ready);
        }
    }
    return result;
}

} // namespace tessera
