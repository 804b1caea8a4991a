#include "core/base/Error.h"
#include "core/dsp/Stft.h"
#include "tests/support/Signals.h"

// No preset lifts silence into sound, or puts out an offset.

namespace tessera::test {
namespace {

/// Notes that are struck and die away, with a little noise.
Sound struckNotes(const std::vector<double>& pitchesHz) {
    std::vector<Sound> notes;
    for (const double hertz : pitchesHz) {
        Sound note{usualRateHz, tone(hertz, 0.4, usualRateHz, 4).samples + 0.1F * noise(0.4, notes.size()).samples};
        note.samples %= arma::exp(arma::linspace<Vector>(0, -5, note.length()));
        notes.push_back(note);
    }
    return inTurn(notes);
}

double shareUnder20Hz(const Sound& sound) {
    Context context;
    double low = 0;
    double all = 0;
    const Index window = 16384;
    for (Index channel = 0; channel < sound.channels(); ++channel) {
        const Matrix powers =
            arma::square(Stft(window, window / 4).magnitudes(columnOf(sound.samples, channel), context));
        low += arma::accu(powers.head_rows(20 * window / static_cast<Index>(sound.rateHz)));
        all += arma::accu(powers);
    }
    return low / all;
}

class Harmless : public testing::TestWithParam<std::pair<const char*, const char*>> {
protected:
    /// Its kicks invite whatever is lowest in the source.
    static Trial trialWith(const std::vector<Sound>& sources) {
        Settings few;
        for (const Parameter& parameter : catalogue().method(GetParam().first).parameters) {
            if (parameter.key.ends_with("iterations")) {
                few.values[parameter.key] = 6.0;
            }
        }
        return {GetParam().first,
                GetParam().second,
                {{"target", {struckNotes({55, 330, 55, 3000})}}, {"source", sources}},
                few};
    }

    const Sound notes = struckNotes({200, 330, 500});
    /// The dither of a 16-bit file.
    const Sound hiss{usualRateHz, 0x1p-15F * arma::round(noise(1).samples / peakOf(noise(1).samples))};
};

} // namespace

TEST_P(Harmless, NoOffsetOrRumbleComesOut) {
    const Matrix& wave = notes.samples;
    const std::map<std::string, Sound> sources{
        {"an opening that rests one step under zero", inTurn({{usualRateHz, silence(0.5).samples - 0x1p-15F}, notes})},
        {"an offset that jumps", inTurn({{usualRateHz, wave + 0.2F}, {usualRateHz, wave - 0.2F}})},
        {"an offset for each channel", {usualRateHz, arma::join_rows(wave + 0.2F, wave - 0.2F)}},
        {"a drift", {usualRateHz, wave + tone(3, notes.seconds()).samples.head_rows(wave.n_rows)}}};
    for (const auto& [name, source] : sources) {
        const SharedSound result = trialWith({source}).end().result();
        EXPECT_LT(shareUnder20Hz(*result), 0.005) << name;
        EXPECT_GT(rootMeanSquare(result->samples), 0.005) << name;
        EXPECT_LT(peakOf(result->samples), 0.8913) << name;
    }
}

TEST_P(Harmless, HissBesideASoundStaysInaudible) {
    Trial trial = trialWith({notes, hiss});
    const auto& whole = trial.run().as<MadeOfParts>();
    std::vector<Index> ofHiss;
    for (Index part = 0; part < whole.parts().size(); ++part) {
        if (whole.parts()[part].id.sound.input == 1) {
            ofHiss.push_back(part);
        }
    }
    EXPECT_LT(rootMeanSquare(whole.renderParts(trial.end(), ofHiss).samples), 1e-4);
    EXPECT_GT(rootMeanSquare(trial.end().result()->samples), 0.005);
}

TEST_P(Harmless, HissAloneIsRefusedAsSilent) {
    EXPECT_THAT([&] { trialWith({hiss}); }, failsWith<Error>("is silent"));
}

INSTANTIATE_TEST_SUITE_P(Presets, Harmless,
                         testing::Values(std::pair("mosaic", "paper"), std::pair("mosaic", "studio"),
                                         std::pair("mosaic", "hits"), std::pair("mosaic", "speech"),
                                         std::pair("mosaic", "live"), std::pair("retile", "nmf2d"),
                                         std::pair("vocode", "test1")),
                         [](const auto& variant) { return join(variant.param.first, "_", variant.param.second); });

} // namespace tessera::test
