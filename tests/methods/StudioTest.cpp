#include "core/arrangement/Filter.h"
#include "core/dsp/Stft.h"
#include "tests/app/CommandLine.h"
#include "tests/support/Sandbox.h"
#include "tests/support/Signals.h"
#include "tests/support/Unix.h"

namespace tessera::test {
namespace {

/// The share of a sound's energy between two frequencies.
double shareBetween(const Sound& sound, Interval hertz) {
    Context context;
    const Vector powers = arma::sum(arma::square(Stft(2048, 1024).magnitudes(columnOf(sound.samples, 0), context)), 1);
    const Range bins = Grid{0, sound.rateHz / 2048.0}.cellsIn(hertz, powers.n_elem);
    return arma::accu(powers.rows(bins.begin, bins.end - 1)) / arma::accu(powers);
}

Sound together(const Sound& a, const Sound& b) {
    return {a.rateHz, a.samples + b.samples};
}

Matrix secondsOf(const Sound& sound, Interval seconds) {
    const Range samples = Grid{0, 1.0 / sound.rateHz}.cellsIn(seconds, sound.length());
    return sound.samples.rows(samples.begin, samples.end - 1);
}

Recipe bareStudio() {
    Recipe recipe = exampleRecipe("studio");
    recipe.settings.values["pitch-range"] = 2.0;
    return recipe;
}

} // namespace

TEST(Studio, HasTheTargetsRateAndLeavesEachSoundWhereItStood) {
    const Matrix low = tone(300, 1, 48000, 3).samples;
    const Matrix high = tone(1100, 1, 48000, 3).samples;
    const SharedSound result =
        Trial("mosaic", "studio",
              {{"target", {{48000, arma::join_cols(low, high)}}},
               {"source", {{48000, arma::join_rows(low, 0 * low)}, {48000, arma::join_rows(0 * high, high)}}}})
            .end()
            .result();
    EXPECT_EQ(result->rateHz, 48000);
    const Matrix first = result->samples.rows(5000, 40000);
    const Matrix second = result->samples.rows(56000, 90000);
    EXPECT_GT(rootMeanSquare(first.col(0)), 10 * rootMeanSquare(first.col(1)));
    EXPECT_GT(rootMeanSquare(second.col(1)), 10 * rootMeanSquare(second.col(0)));
}

TEST(Studio, FollowsDynamicsKeepsAttacksAndTransposesByDefault) {
    Sound soft = tone(392, 0.5, usualRateHz, 3);
    soft.samples /= 10;
    const Sound target = inTurn({silence(0.5), tone(392, 0.5, usualRateHz, 3), soft});
    const SharedSound result =
        Trial("mosaic", "studio", {{"target", {target}}, {"source", {tone(330, 2, usualRateHz, 6)}}}).end().result();
    EXPECT_NEAR(peakHertz(*result, {0.6, 0.9}), 392, 8);
    EXPECT_NEAR(ratioToDecibels(rmsOf(*result, {0.6, 0.9}) / rmsOf(*result, {1.1, 1.4})), 20, 1.5);
    EXPECT_LT(rmsOf(*result, {0.4, 0.475}), 0.02 * rmsOf(*result, {0.51, 0.55}));
}

TEST(Studio, NeverLiftsHissToFullLevel) {
    // The source's sound lies above what is matched, so only its hiss is anything like the target.
    Sound hiss = noise(2);
    hiss.samples *= static_cast<float>(decibelsToRatio(-60));
    Trial trial("mosaic", "studio", {{"target", {noise(1, 2)}}, {"source", {tone(8000, 1), hiss}}},
                {{{"pitch-range", 0.0}}});
    EXPECT_LT(rootMeanSquare(trial.run().as<MadeOfParts>().renderParts(trial.end(), {1}).samples), 0.005);
}

TEST(Studio, BannedStretchNeverSoundsAndAFavouredOneSoundsMoreUnderEitherSolver) {
    for (const char* example : {"studio", "demo"}) {
        Recipe recipe = exampleRecipe(example);
        recipe.settings.values["pitch-range"] = 1.0;
        const auto secondsFromTheStretch = [&](const Edit& edit) {
            recipe.setEdit({"source"}, edit);
            Trial trial(recipe);
            double seconds = 0;
            for (const ListedGrain& grain : trial.run().as<MadeOfGrains>().grains(trial.end())) {
                seconds += grain.sourceSeconds > 15 && grain.sourceSeconds < 20 ? grain.seconds : 0;
            }
            return seconds;
        };
        const double plain = secondsFromTheStretch({.trim = Interval{5, 40}});
        EXPECT_GT(plain, 1);
        EXPECT_EQ(secondsFromTheStretch({.trim = Interval{5, 40}, .banned = {{15, 20}}}), 0) << example;
        EXPECT_GT(secondsFromTheStretch({.trim = Interval{5, 40}, .favoured = {{15, 20}}}), 1.2 * plain) << example;
    }
}

TEST_F(CommandLine, StudioWritesStemsGrainsAndItsRecipeInTheWav) {
    const std::string formula = platform::usableName("=2+\"a\",b.wav");
    writeWav(folder / formula, tone(300, 1, usualRateHz, 3));
    writeWav(folder / "high.wav", tone(500, 1, usualRateHz, 3));
    ASSERT_EQ(run({"mosaic", "--preset", "studio", "--pitch-range", "0", "--target", "target.wav", "--source", formula,
                   "high.wav", "-o", "out.wav", "--embed-project", "--stems", "stems", "--grains", "grains.csv"}),
              0)
        << errors;
    EXPECT_LT(relativeError(readBack("stems/01-" + formula).samples + readBack("stems/02-high.wav").samples,
                            readBack("out.wav").samples),
              1e-4);
    EXPECT_THAT(contentOf("grains.csv"),
                testing::StartsWith("target_start,duration,file,source_start,semitones,gain\r\n0.0000,"));
    EXPECT_THAT(contentOf("grains.csv"),
                testing::HasSubstr(platform::isWindows ? R"(,"./=2+_a_,b.wav",)" : R"(,"./=2+""a"",b.wav",)"));

    const std::string wav = contentOf("out.wav");
    writeText(folder / "found.tessera", &wav.at(wav.find("ICMT") + 8));
    ASSERT_EQ(run({"render", "found.tessera", "-o", "again.wav"}), 0) << errors;
    EXPECT_TRUE(identical(readBack("again.wav").samples, readBack("out.wav").samples));
}

TEST(Studio, BringsASourceThreeOctavesAwayIntoTheTargetsOwnOctave) {
    for (const double sourceHertz : {1760.0, 27.5 * semitonesToRatio(13)}) {
        Trial trial("mosaic", "studio",
                    {{"target", {tone(220, 1, usualRateHz, 3)}}, {"source", {tone(sourceHertz, 6, usualRateHz, 3)}}},
                    {{{"balance", 0.0}}});
        // A quarter of a semitone.
        EXPECT_NEAR(peakHertz(*trial.end().result(), {0.2, 0.8}), 220, 3.2) << sourceHertz;
    }
}

TEST(Studio, FilterRemovesRumbleAndTrebleThatTheTargetLacks) {
    const Sound source = together(together(tone(50, 3), tone(660, 3)), tone(7000, 3));
    const auto resultWith = [&source](const Value& filterDb) {
        return Trial("mosaic", "studio", {{"target", {tone(660, 1.5)}}, {"source", {source}}},
                     {{{"pitch-range", 0.0}, {"filter", filterDb}}})
            .end()
            .result();
    };
    // Each of the three tones starts with a third of the energy, and a hundredth is 15 dB under that.
    for (const Interval hertz : {Interval{0, 100}, Interval{5000, 11000}}) {
        EXPECT_GT(shareBetween(*resultWith(0.0), hertz), 0.25);
        EXPECT_LT(shareBetween(*resultWith(automaticValue), hertz), 0.01);
    }
}

TEST(Studio, FilterLiftsNoBandBeyondItsBound) {
    Recipe recipe = bareStudio();
    recipe.settings.values["filter"] = 5.0;
    Trial trial(recipe);
    const std::vector<std::int8_t>& steps =
        trial.run().as<MadeOfGrains>().arrangement(trial.end())->grains.at(0).filter->bandSteps;
    EXPECT_EQ(std::ranges::max(steps) * Filter::stepDb, 5);
}

TEST(Studio, AtBalanceZeroPlaysTheSourcesOwnSamples) {
    const Sound source = noise(2, 5);
    Trial trial("mosaic", "studio", {{"target", {noise(1)}}, {"source", {source}}},
                {{{"balance", 0.0}, {"pitch-range", 0.0}, {"polyphony", 1.0}, {"dynamics", "frames"}}});
    const SharedArrangement arrangement = trial.run().as<MadeOfGrains>().arrangement(trial.end());
    for (const Grain& grain : arrangement->grains) {
        EXPECT_TRUE(grain.filter->bandSteps.empty());
    }
    const Grain& longest = *std::ranges::max_element(arrangement->grains, {}, &Grain::seconds);
    const auto middleOf = [&longest](const Sound& sound, double start) {
        const auto first = static_cast<Index>(std::llround((start + longest.seconds() / 2) * usualRateHz));
        return Vector(sound.samples.rows(first - 200, first + 200));
    };
    const Vector played = middleOf(*trial.end().result(), longest.targetSeconds);
    const Vector recorded = middleOf(source, longest.sourceSeconds);
    // Unrelated noise would give about 0.05. A second grain may sound beside this one.
    EXPECT_GT(std::abs(arma::dot(played, recorded)) /
                  std::sqrt(arma::dot(played, played) * arma::dot(recorded, recorded)),
              0.5);
}

TEST(Studio, IsDeafToTheTargetsPhase) {
    for (const char* preset : {"studio", "speech"}) {
        const Sound target = inTurn({tone(330, 0.5, usualRateHz, 4), noise(0.3)});
        const auto resultOf = [preset](const Sound& sound) {
            return Trial("mosaic", preset,
                         {{"target", {sound}}, {"source", {together(tone(300, 2, usualRateHz, 5), noise(2, 2))}}})
                .end()
                .result();
        };
        EXPECT_TRUE(identical(resultOf({usualRateHz, -target.samples})->samples, resultOf(target)->samples)) << preset;
    }
}

TEST(Studio, ABanChangesOnlyTheFramesInWhichItsStretchSounded) {
    Recipe recipe = bareStudio();
    Trial before(recipe);
    const std::vector<Grain> grains = before.run().as<MadeOfGrains>().arrangement(before.end())->grains;
    const auto stretchOf = [](const Grain& grain) {
        return Interval{grain.sourceSeconds, grain.sourceSeconds + grain.seconds() * semitonesToRatio(grain.semitones)};
    };
    const Grain& chosen = grains.at(grains.size() / 2);
    const Interval banned = stretchOf(chosen);
    recipe.setEdit({"source"}, {.banned = {banned}});
    const SharedSound after = Trial(recipe).end().result();
    const auto changeIn = [&](Interval seconds) {
        return relativeError(secondsOf(*after, seconds), secondsOf(*before.end().result(), seconds));
    };
    EXPECT_GT(changeIn({chosen.targetSeconds, chosen.targetSeconds + chosen.seconds()}), 0.05);

    // Signs are chosen a second at a time, and the last grain of such a second goes on for up to another.
    constexpr double reachSeconds = 2;
    int farSeconds = 0;
    for (int second = 0; second < 15; ++second) {
        if (std::ranges::none_of(grains, [&](const Grain& grain) {
                return stretchOf(grain).high > banned.low && stretchOf(grain).low < banned.high &&
                       grain.targetSeconds - reachSeconds < second + 1 &&
                       grain.targetSeconds + grain.seconds() + reachSeconds > second;
            })) {
            EXPECT_EQ(changeIn({1.0 * second, second + 1.0}), 0) << second;
            ++farSeconds;
        }
    }
    EXPECT_GE(farSeconds, 2);
}

TEST(Studio, ABannedStretchIsSilentAtEveryStepAndItsStepCanBeInspected) {
    Recipe recipe = bareStudio();
    recipe.settings.values["iterations"] = 3.0;
    recipe.setEdit({"target"}, {.trim = Interval{2, 4}});
    recipe.setEdit({"source"}, {.banned = {{0, 30}}});
    Trial trial(recipe);
    for (Index position = 0; position <= trial.run().lastPosition(); ++position) {
        for (const Grain& grain : trial.run().as<MadeOfGrains>().arrangement(trial.at(position))->grains) {
            EXPECT_GE(grain.sourceSeconds, 30) << position;
        }
    }
    EXPECT_EQ(trial.end().step().caption.title, "Bans");
    const Inspection inspection = trial.run().as<Factorisation>().inspect(trial.end(), {"mosaic", {0, 20}}).value();
    const float value = factorsOf(trial.end()).activations->at(inspection.cell.row, inspection.cell.column);
    EXPECT_GT(value, 0);
    EXPECT_THAT(inspection.working.back(), testing::EndsWith("= " + formatSignificant(value)));
}

TEST(Studio, AnotherFileAheadOfTheSourceMovesNoRandomNumber) {
    const Sound target = inTurn({tone(330, 1, usualRateHz, 4), tone(440, 1, usualRateHz, 4)});
    const Folder folder;
    Recipe recipe = bareStudio();
    recipe.inputs = {
        {"target", {{writeWav(folder / "target.wav", target)}}},
        {"source",
         {{writeWav(folder / "b.wav", inTurn({tone(440, 4, usualRateHz, 3), tone(330, 4, usualRateHz, 3)}))}}}};
    const SharedSound alone = Trial(recipe).end().result();
    recipe.inputs["source"].insert(recipe.inputs["source"].begin(), {writeWav(folder / "a.wav", tone(9000, 2))});
    EXPECT_TRUE(identical(Trial(recipe).end().result()->samples, alone->samples));
    recipe.settings.values["seed"] = 2.0;
    EXPECT_FALSE(identical(Trial(recipe).end().result()->samples, alone->samples));
}

TEST(Studio, ATrimmedTargetSoundsAsTheWholeDoesThere) {
    Recipe recipe = bareStudio();
    const SharedSound whole = Trial(recipe).end().result();
    recipe.setEdit({"target"}, {.trim = Interval{3.3, 12}});
    const SharedSound trimmed = Trial(recipe).end().result();
    // The rules reach about a second in from the ends. Between them, only rounding differs.
    EXPECT_LT(relativeError(secondsOf(*trimmed, {2, 7}), secondsOf(*whole, {5.3, 10.3})), 0.01);
}

TEST(Studio, RoughSearchFindsNearlyAsGoodAFitAsTheExactOne) {
    Recipe recipe = bareStudio();
    recipe.setEdit({"target"}, {.trim = Interval{2, 5}});
    const double rough = Trial(recipe).end().measures().at(matchedCost);
    recipe.settings.values["candidates"] = 1e6;
    const double exact = Trial(recipe).end().measures().at(matchedCost);
    recipe.settings.values["candidates"] = 1.0;
    // A tenth is less than another seed can change the cost of so short a target by.
    EXPECT_LT(rough, 1.1 * exact);
    EXPECT_GT(Trial(recipe).end().measures().at(matchedCost), rough);
}

TEST(Studio, InspectorsArithmeticEndsInTheCellsValueAtEveryStep) {
    Trial trial("mosaic", "studio",
                {{"target", {inTurn({tone(330, 0.4, usualRateHz, 4), noise(0.2)})}},
                 {"source", {together(tone(300, 1, usualRateHz, 5), noise(1, 2))}}},
                {{{"iterations", 4.0}, {"pitch-range", 2.0}}});
    for (Index position = 0; position <= trial.run().lastPosition(); ++position) {
        const Inspection inspection =
            trial.run().as<Factorisation>().inspect(trial.at(position), {"mosaic", {0, 5}}).value();
        const float value = factorsOf(trial.at(position)).activations->at(inspection.cell.row, inspection.cell.column);
        EXPECT_THAT(inspection.working.back(), testing::EndsWith("= " + formatSignificant(value))) << position;
        EXPECT_GT(rootMeanSquare(inspection.sound(trial.at(position)).samples), 0.05);
    }
}

TEST(Studio, CoverageTellsANoteThatIsPlayedFromOneThatTheSourceLacks) {
    for (const char* preset : {"studio", "paper"}) {
        Trial trial("mosaic", preset, {{"target", {inTurn({tone(440, 1), tone(1500, 1)})}}, {"source", {tone(440, 3)}}},
                    {{{"pitch-range", 0.0}}});
        const View view = trial.end().view(catalogue().method("mosaic").viewSettings({{{"show-mosaic", "coverage"}}}));
        const Panel& panel = *findPanel(view, "mosaic");
        const auto nameAt = [&panel](double seconds, double hertz) {
            const Cell cell{static_cast<Index>(std::lround(panel.map->rows.indexAt(hertz))),
                            static_cast<Index>(panel.map->columns.indexAt(seconds))};
            return std::ranges::find(panel.legend, colourOf(panel.map->raster->at(cell)), &LegendEntry::colour)->name;
        };
        EXPECT_EQ(nameAt(0.5, 440), "in the mosaic") << preset;
        EXPECT_EQ(nameAt(1.5, 1500), "not in the source") << preset;
    }
}

TEST(Studio, WarnsWhenTheTargetIsAmongTheSourcesUnderAnyName) {
    const Folder folder;
    for (const Preset& preset : catalogue().method("mosaic").presets) {
        Recipe recipe = catalogue().method("mosaic").recipe(preset.key);
        recipe.inputs = {{"target", {{writeWav(folder / "song.wav", noise(0.3))}}},
                         {"source", {{writeWav(folder / "other.wav", noise(0.3, 2))}}}};
        EXPECT_THAT(Trial(recipe).run().remarks(), testing::IsEmpty());
        recipe.inputs["source"].push_back({writeWav(folder / "copy.wav", noise(0.3))});
        EXPECT_THAT(Trial(recipe).run().remarks(),
                    testing::ElementsAre(testing::ContainsRegex("copy.wav.*the target itself")))
            << preset.key;
    }
}

TEST(Studio, PlaysFramesForASettingThatOnlyFramesHave) {
    const Trial::Sounds sounds{{"target", {noise(0.2)}}, {"source", {noise(0.3, 2)}}};
    EXPECT_EQ(Trial("mosaic", "studio", sounds).run().settings().word("play"), "grains");
    for (const auto& [key, value] : std::map<std::string, Value>{
             {"griffin-lim", 3.0}, {"pitch-classes", 1.0}, {"pitch-shift", "stretch"}, {"shortlist", 1e6}}) {
        EXPECT_EQ(
            Trial("mosaic", "studio", sounds, {{{key, value}, {"pitch-range", 0.0}}}).run().settings().word("play"),
            "frames")
            << key;
    }
}

TEST(Speech, GivesTheSourcesPitchTheTargetsFormants) {
    // A buzz at 200 Hz with one strong region, which moves from 600 to 2000 Hz and back in syllables of 0.15 s.
    const Sound low = together(tone(600, 0.15), tone(800, 0.15));
    const Sound high = together(tone(2000, 0.15), tone(2200, 0.15));
    const SharedSound result =
        Trial("mosaic", "speech",
              {{"target", {inTurn({low, high, low, high, low, high})}}, {"source", {tone(130, 3, usualRateHz, 40)}}})
            .end()
            .result();
    const double inLow = peakHertz(*result, {0.33, 0.42});
    const double inHigh = peakHertz(*result, {0.48, 0.57});
    // The strongest partial lies within a harmonic of the formant, and is a harmonic of the source to a hundredth.
    EXPECT_NEAR(inLow, 700, 230);
    EXPECT_NEAR(inHigh, 2100, 230);
    EXPECT_NEAR(std::remainder(inLow, 130), 0, 7);
    EXPECT_NEAR(std::remainder(inHigh, 130), 0, 21);
}

} // namespace tessera::test
