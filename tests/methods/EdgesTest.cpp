#include "core/base/Error.h"
#include "tests/support/Signals.h"

// Odd sounds and extreme settings, for every method.

namespace tessera::test {
namespace {

class Edges : public testing::TestWithParam<std::pair<const char*, const char*>> {
protected:
    static SharedSound resultOf(const Sound& target, const Sound& source, Settings settings = {}) {
        const Method& method = catalogue().method(GetParam().first);
        Trial::Sounds sounds{{"target", {target}}};
        if (method.inputs.at(1).required) {
            sounds["source"] = {source};
        }
        for (const Parameter& parameter : method.parameters) {
            if (parameter.key.ends_with("iterations") || parameter.key == "griffin-lim") {
                settings.values.try_emplace(parameter.key, 6.0);
            }
        }
        Trial trial(method.key, GetParam().second, sounds, settings);
        std::ignore = trial.end().view(method.viewSettings({}));
        return share(trial.run().as<MadeOfParts>().renderParts(trial.end(), {0}));
    }
};

} // namespace

TEST_P(Edges, OddSoundsGiveTheToneAtAProperLevel) {
    const Sound plain = tone(440, 0.7, usualRateHz, 3);
    const Matrix& wave = plain.samples;
    const std::map<std::string, Sound> sounds{{"another rate", tone(440, 0.7, 96000, 3)},
                                              {"an offset", {usualRateHz, 0.1F * wave + 0.4F}},
                                              {"opposite phase", {usualRateHz, arma::join_rows(wave, -wave)}},
                                              {"one silent channel", {usualRateHz, arma::join_rows(0 * wave, wave)}},
                                              {"very quiet", {usualRateHz, 1e-3F * wave}},
                                              {"very loud", {usualRateHz, 3e4F * wave}}};
    for (const auto& [name, odd] : sounds) {
        for (const bool isTarget : {false, true}) {
            const SharedSound result = isTarget ? resultOf(odd, plain) : resultOf(plain, odd);
            ASSERT_TRUE(result->samples.is_finite()) << name;
            const Sound last{result->rateHz, result->samples.tail_cols(1)};
            // Any of the tone's three harmonics may be the strongest. 25 Hz is about a semitone at the lowest.
            EXPECT_THAT(peakHertz(last, {0.1, 0.6}),
                        testing::AnyOf(testing::DoubleNear(440, 25), testing::DoubleNear(880, 25),
                                       testing::DoubleNear(1320, 25)))
                << name << isTarget;
            EXPECT_GT(rootMeanSquare(last.samples), isTarget && name == "very quiet" ? 5e-6 : 1e-3) << name << isTarget;
        }
    }
}

TEST_P(Edges, ZerosBeforeARecordingWithAnOffsetStaySilent) {
    const Sound shifted{usualRateHz, tone(330, 1, usualRateHz, 4).samples + 0.05F};
    const SharedSound result = resultOf(inTurn({silence(1.5), shifted}), inTurn({silence(0.3), shifted, silence(0.3)}));
    // With the mean taken from the zeros too, this was about -20 dB. The retiler's low bins ring at about -60 dB.
    EXPECT_LT(ratioToDecibels(rmsOf(*result, {0.2, 0.8}) / rmsOf(*result, {1.5, 2.5})), -50);
}

TEST_P(Edges, EverySettingAtItsExtremesWorksOrIsRefusedByName) {
    const Sound sound = inTurn({tone(440, 0.04), noise(0.03)});
    for (const Parameter& parameter : catalogue().method(GetParam().first).parameters) {
        // The highest counts of iterations only take long.
        std::vector<Value> extremes{
            parameter.range.low,
            parameter.key.ends_with("iterations") || parameter.key == "griffin-lim" ? 2 : parameter.range.high};
        extremes.resize(parameter.choices.empty() ? 2 : 0);
        std::ranges::transform(parameter.choices, std::back_inserter(extremes), &Choice::key);
        for (const Value& value : extremes) {
            try {
                EXPECT_TRUE(resultOf(sound, sound, {{{parameter.key, value}}})->samples.is_finite())
                    << parameter.key << " " << parameter.format(value);
            } catch (const Error& refusal) {
                EXPECT_THAT(refusal.what(), testing::HasSubstr("--" + parameter.key)) << parameter.format(value);
            }
        }
    }
}

INSTANTIATE_TEST_SUITE_P(Methods, Edges,
                         testing::Values(std::pair("mosaic", "paper"), std::pair("mosaic", "studio"),
                                         std::pair("mosaic", "hits"), std::pair("decompose", "nmf"),
                                         std::pair("retile", "nmf2d"), std::pair("vocode", "test1")),
                         [](const auto& variant) { return join(variant.param.first, "_", variant.param.second); });

} // namespace tessera::test
