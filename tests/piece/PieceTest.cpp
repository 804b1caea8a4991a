#include "core/arrangement/RecentRenders.h"
#include "core/piece/Changes.h"
#include "core/piece/GrainEdits.h"
#include "core/piece/Overview.h"
#include "core/piece/Splice.h"
#include "core/storage/files/Base64.h"
#include "core/storage/project/Collecting.h"
#include "core/storage/project/Project.h"
#include "tests/app/CommandLine.h"
#include "tests/support/Pieces.h"

namespace tessera::test {
namespace {

namespace fs = std::filesystem;
using Names = std::set<std::string>;

/// A piece that has been solved once and kept, with the preset that is the test's parameter.
class KeptPiece : public testing::TestWithParam<const char*> {
protected:
    KeptPiece() {
        Trial solved(recipe);
        first = solved.end().result();
        recipe.piece.kept = keptGrainsAt(solved.end(), recipe);
        recipe.piece.arranged = true;
    }

    [[nodiscard]] const KeptGrains& kept() const { return *recipe.piece.kept; }

    void editGrains(const std::function<void(KeptGrains&)>& change) {
        KeptGrains grains = kept();
        change(grains);
        recipe.piece.kept = share(std::move(grains));
    }

    void editSound(const std::string& member, const std::function<void(Edit&)>& change) {
        Edit edit = recipe.editOf({"source", 0, member});
        change(edit);
        recipe.setEdit({"source", 0, member}, edit);
    }

    /// Solves what the edits call for.
    SharedSound heard() {
        recipe = loader.settle(recipe, context);
        EXPECT_TRUE(isSettled(recipe, method));
        const Prepared prepared = loader.prepareKept(recipe, context);
        warnings = prepared.warnings;
        Session session(prepared.run, 0);
        arrangement = prepared.run->as<MadeOfGrains>().arrangement(session.at(0, context));
        return session.at(0, context).result();
    }

    /// The sound has changed, and only within `seconds`.
    void expectChangeWithin(const Sound& before, Interval seconds) {
        const Interval changed = changedSeconds(before, *heard()).value_or(Interval{-1, -1});
        EXPECT_GE(changed.low, std::max(seconds.low, 0.0));
        EXPECT_LE(changed.high, seconds.high);
    }

    static Interval secondAround(const SharedGrain& grain) {
        const Interval own = soundingSecondsOf(grain->grain);
        return {own.low - 1, own.high + 1};
    }

    [[nodiscard]] bool plays(const SharedGrain& grain) const {
        return std::ranges::any_of(kept().grains, [&grain](const SharedGrain& other) {
            return other->grain.sound == grain->grain.sound && overlap(stretchOf(other->grain), {4.1, 4.3}) &&
                   overlap(sourceSecondsOf(other->grain), sourceSecondsOf(grain->grain));
        });
    }

    Folder folder;
    Recipe recipe = smallPieceIn(folder, GetParam());
    const Method& method = catalogue().method(recipe.method);
    Context context;
    Loader loader{catalogue()};
    SharedSound first;
    SharedArrangement arrangement;
    std::vector<std::string> warnings;
};

INSTANTIATE_TEST_SUITE_P(Presets, KeptPiece, testing::Values("studio", "hits"),
                         [](const auto& named) { return std::string(named.param); });

} // namespace

TEST_P(KeptPiece, SoundsTheSameAfterSavingAndAfterTheLibraryGrows) {
    editGrains([](KeptGrains& grains) { setLevel(grains, grainAt(grains, 4.2), -6); });
    const SharedSound saved = heard();
    saveProject(folder / "piece.tessera", {.recipe = recipe, .takes = {{"Take", recipe}}});
    fs::copy_file(folder / "song.wav", folder / "library/0 the perfect match.wav");

    const Project opened = openProject(folder / "piece.tessera", catalogue());
    EXPECT_EQ(opened.takes.at(0).recipe.piece.kept, opened.recipe.piece.kept) << "what is shared is saved once";
    recipe = opened.recipe;
    EXPECT_EQ(changedSeconds(*saved, *heard()), std::nullopt);
    EXPECT_THAT(warnings, testing::IsEmpty());
    EXPECT_TRUE(grainAt(kept(), 4.2)->pinned);

    Trial stepped(recipe);
    EXPECT_GT(stepped.run().lastPosition(), 10U);
    EXPECT_EQ(changedSeconds(*saved, *stepped.end().result()), std::nullopt);
    EXPECT_NE(changedSeconds(*saved, *stepped.at(0).result()), std::nullopt);

    editGrains([](KeptGrains& grains) { grains.holes.push_back({0, 8}); });
    heard();
    EXPECT_THAT(soundsWithin(kept(), {0, 8}), testing::Contains("0 the perfect match.wav"));
}

TEST_P(KeptPiece, KeepingChangesNoBit) {
    EXPECT_EQ(changedSeconds(*first, *heard()), std::nullopt);
}

TEST_P(KeptPiece, ADeletedGrainIsReplacedThereAloneAndStaysAway) {
    const SharedGrain bad = grainAt(kept(), 4.2);
    editGrains([&](KeptGrains& grains) { deleteGrain(grains, bad); });
    expectChangeWithin(*first, secondAround(bad));
    EXPECT_FALSE(plays(bad));
    // The next best has the same note, and the solver gives it the target's level.
    EXPECT_NEAR(ratioToDecibels(rmsOf(*heard(), {4.05, 4.3}) / rmsOf(*first, {4.05, 4.3})), 0, 4);

    editGrains([](KeptGrains& grains) { grains.holes.push_back({0, 8}); });
    heard();
    EXPECT_FALSE(plays(bad));
}

TEST_P(KeptPiece, AlternativesDifferAndASwapIsLocalAndPinned) {
    const SharedGrain chosen = grainAt(kept(), 4.2);
    const Prepared library = loader.load(recipe, context);
    std::vector<Alternative> alternatives;
    Names names{kept().sounds[chosen->grain.sound].name()};
    while (alternatives.size() < 2) {
        const Alternative& alternative =
            alternatives.emplace_back(loader.nextAlternative(recipe, library, chosen, alternatives, context).value());
        names.insert(alternative.swapped->sounds[alternative.leader->grain.sound].name());
    }
    EXPECT_EQ(names, Names({"a.wav", "b.wav", "c.wav"}));
    recipe.piece.kept = alternatives.back().swapped;
    expectChangeWithin(*first, secondAround(chosen));
    recipe.settings.values["seed"] = 5.0;
    heard();
    EXPECT_THAT(kept().grains, testing::Contains(alternatives.back().leader));
}

TEST_P(KeptPiece, ALevelScalesOneGrain) {
    const SharedGrain loud = grainAt(kept(), 4.2);
    editGrains([&](KeptGrains& grains) { setLevel(grains, loud, -6); });
    const SharedSound lower = heard();
    editGrains([&](KeptGrains& grains) { setLevel(grains, grainAt(grains, 4.2), KeptGrain::offDb); });
    expectChangeWithin(*first, secondAround(loud));
    const Matrix without = heard()->samples;
    // Only the rounding of floats separates the two.
    EXPECT_LT(relativeError(lower->samples - without, (first->samples - without) * decibelsToRatio(-6)), 1e-4);
}

TEST_P(KeptPiece, AMovedGrainKeepsItsSoundAndItsPlaceIsFilled) {
    const SharedGrain mover = grainAt(kept(), 4.2);
    SharedGrain moved;
    editGrains([&](KeptGrains& grains) { moved = moveGrain(grains, mover, 1.5); });
    expectChangeWithin(*first, {secondAround(mover).low, secondAround(moved).high});
    EXPECT_NEAR(peakHertz(*heard(), {4.05, 4.3}), midiToHertz(60), 8);
    editGrains([&](KeptGrains& grains) { setAlone(grains, moved, true); });
    EXPECT_NEAR(peakHertz(*heard(), {5.55, 5.8}), midiToHertz(60), 8) << "the target has a higher note there";
}

TEST_P(KeptPiece, APinnedSoundOutlastsSolvingAgain) {
    writeWav(folder / "library/whistle.wav", tone(3000, 0.5));
    const Prepared library = loader.load(recipe, context);
    const LoadedFile& whistle = library.inputs.at("source").back();
    editGrains([&](KeptGrains& grains) {
        setAlone(grains, pinSound(grains, keptSoundAt(recipe, whistle.place, *whistle.recording), {0, 0.5}, 2), true);
    });
    expectChangeWithin(*first, {1, 3.5});
    recipe.settings.values["balance"] = 0.9;
    EXPECT_NEAR(peakHertz(*heard(), {2.1, 2.4}), 3000, 8);
    EXPECT_EQ(soundsWithin(kept(), {2.1, 2.4}), Names{"whistle.wav"});
}

TEST_P(KeptPiece, ABanRemovesItsStretchEverywhereAndNothingElse) {
    const SharedGrain bad = grainAt(kept(), 4.2);
    const SharedGrain bystander = grainAt(kept(), 5.2);
    editSound(kept().sounds[bad->grain.sound].member, [](Edit& edit) { edit.banned.push_back({0.05, 0.3}); });
    EXPECT_FALSE(isSettled(recipe, method));
    heard();
    for (const SharedGrain& each : kept().grains) {
        EXPECT_FALSE(each->grain.sound == bad->grain.sound && overlap(sourceSecondsOf(each->grain), {0.06, 0.29}));
    }
    EXPECT_THAT(kept().grains, testing::Contains(bystander));
}

TEST_P(KeptPiece, OpensWithItsSolverWhenEverythingIsBanned) {
    for (const char* member : {"a.wav", "b.wav", "sub/c.wav"}) {
        editSound(member, [](Edit& edit) { edit.banned.push_back({0, 100}); });
    }
    const SharedSound kept = heard();
    EXPECT_TRUE(identical(Trial(recipe).end().result()->samples, kept->samples));
}

TEST_P(KeptPiece, EachSectionPlaysItsOwnSoundsAndJoinsWithoutAClick) {
    const Index chorus = splitSection(recipe, 4.25, 8);
    editSound("sub/", [](Edit& edit) { edit.excludedFrom = {1}; });
    for (const char* member : {"a.wav", "b.wav"}) {
        editSound(member, [chorus](Edit& edit) { edit.excludedFrom = {chorus}; });
    }
    const SharedSound joined = heard();
    EXPECT_THAT(soundsWithin(kept(), {0, 4.2}), testing::Not(testing::Contains("c.wav")));
    EXPECT_EQ(soundsWithin(kept(), {4.26, 8}), Names{"c.wav"});
    const auto steepest = [&](Interval seconds) {
        const Range rows = Grid{0, 1.0 / usualRateHz}.cellsIn(seconds, joined->length());
        return peakOf(arma::diff(joined->samples.rows(rows.begin, rows.end - 1)));
    };
    // The note is dying away at the border, so without a click nothing there is as steep as its start.
    EXPECT_LT(steepest({4.19, 4.27}), steepest({6.0, 6.1}));
    EXPECT_GT(rmsOf(*joined, {4.2, 4.25}), 0.3 * rmsOf(*first, {4.2, 4.25}));
}

TEST_P(KeptPiece, ALockedSectionKeepsEveryBit) {
    splitSection(recipe, 5, 8);
    splitSection(recipe, 3, 8);
    recipe.piece.sections[1].locked = true;
    EXPECT_TRUE(isSettled(recipe, method)) << "splitting and locking solve nothing";
    EXPECT_TRUE(touchesLock(recipe.piece, kept(), {4, 4.1}));
    recipe.piece.sections[0].preset = "speech";
    recipe.piece.sections[2].preset = "studio";
    recipe.piece.curve = {{0, 0}, {8, 1}};
    recipe.inputs["source"] = {{writeWav(folder / "other.wav", noise(2))}};
    const SharedSound changed = heard();
    const Range locked = Grid{0, 1.0 / usualRateHz}.cellsIn({3, 5}, first->length());
    EXPECT_TRUE(identical(changed->samples.rows(locked.begin, locked.end - 1),
                          first->samples.rows(locked.begin, locked.end - 1)));
    EXPECT_EQ(soundsWithin(kept(), {0, 2.5}), Names{"other.wav"});
    EXPECT_EQ(soundsWithin(kept(), {5.5, 8}), Names{"other.wav"});

    recipe.settings.values["rate"] = 8000.0;
    EXPECT_THAT([&] { heard(); }, failsWith<Error>("locked"));
}

TEST_P(KeptPiece, APointOfTheCurveSolvesOnlyAsFarAsItReaches) {
    recipe.piece.curve = {{0, 0.3}};
    EXPECT_TRUE(isSettled(recipe, method)) << "the curve lies at the recipe's own balance";
    recipe.piece.curve = {{4, 0.3}, {5, 1}};
    const std::vector<Passage> passages = passagesOf(recipe, method, 8);
    ASSERT_EQ(passages.size(), 2U);
    EXPECT_EQ(passages[1].seconds, (Interval{4, 8}));
    EXPECT_EQ(passages[1].settings.number("balance"), 1);
    const SharedGrain early = grainAt(kept(), 3.2);
    EXPECT_EQ(outdatedStretchesOf(recipe, method), std::vector{passages[1].seconds});
    heard();
    EXPECT_THAT(kept().grains, testing::Contains(early));
}

TEST_P(KeptPiece, WeightAndTranspositionSteerTheChoice) {
    const auto secondsOf = [this](const std::string& name) {
        double seconds = 0;
        for (const SharedGrain& each : kept().grains) {
            seconds += kept().sounds[each->grain.sound].name() == name ? each->grain.seconds() : 0;
        }
        return seconds;
    };
    const double before = secondsOf("c.wav");
    editSound("sub/", [](Edit& edit) { edit.weight = 10; });
    heard();
    EXPECT_GT(secondsOf("c.wav"), before + 2);
    editSound("", [](Edit& edit) { edit.semitones = {-5, -5}; });
    heard();
    ASSERT_FALSE(kept().grains.empty());
    EXPECT_TRUE(
        std::ranges::all_of(kept().grains, [](const SharedGrain& each) { return each->grain.semitones == -5; }));
}

TEST_P(KeptPiece, APatchedSoundHasTheBitsOfAWholeOne) {
    RecentRenders renders(1e9);
    heard();
    const SharedKeptGrains holder = recipe.piece.kept;
    const SharedSound whole = renders.render(arrangement, holder, context);
    EXPECT_EQ(renders.render(arrangement, holder, context), whole);
    for (const double seconds : {0.2, 0.7, 7.7}) {
        editGrains([&](KeptGrains& grains) { deleteGrain(grains, grainAt(grains, seconds)); });
        const SharedSound expected = heard();
        EXPECT_EQ(changedSeconds(*expected, *renders.render(arrangement, holder, context)), std::nullopt) << seconds;
    }
}

TEST_P(KeptPiece, ARenamedFileIsFoundAndAMissingOneIsNamed) {
    const fs::path used = kept().sounds[grainAt(kept(), 4.2)->grain.sound].path();
    fs::rename(used, folder / "library/renamed.wav");
    EXPECT_EQ(changedSeconds(*first, *heard()), std::nullopt);
    fs::remove(folder / "library/renamed.wav");
    EXPECT_NE(changedSeconds(*first, *heard()), std::nullopt);
    EXPECT_THAT(warnings, testing::Contains(testing::HasSubstr(used.filename().string() + "\" is missing")));
}

TEST_P(KeptPiece, SettlesWithASourceThatIsGivenTwiceWithOtherEdits) {
    recipe.inputs.at("source").push_back(recipe.inputs.at("source").front());
    recipe.setEdit({"source", 1, "a.wav"}, {.weight = 2});
    recipe.setEdit({"source", 0, "b.wav"}, {.excluded = true});
    EXPECT_GT(peakOf(heard()->samples), 0.01);
}

TEST_P(KeptPiece, PinsPlayOnInEveryWorkspaceWhenAllSoundsAreUnticked) {
    editGrains([](KeptGrains& grains) {
        for (SharedGrain& grain : grains.grains) {
            grain = share(KeptGrain{.grain = grain->grain, .pinned = true});
        }
    });
    recipe.setEdit({"source"}, {.excluded = true});
    EXPECT_EQ(changedSeconds(*first, *heard()), std::nullopt);
    EXPECT_EQ(changedSeconds(*first, *Trial(recipe).end().result()), std::nullopt);
}

TEST_P(KeptPiece, CollectedSoundsTravelWithTheProject) {
    writeWav(folder / "library/unused.wav", noise(0.1));
    const fs::path project = folder / "work/piece.tessera";
    recipe = collectSounds({recipe}, project, catalogue(), context).recipe;
    EXPECT_TRUE(isSettled(recipe, method));
    EXPECT_FALSE(exists(folder / "work/piece sounds/library/unused.wav"));
    saveProject(project, {recipe});
    fs::rename(folder / "work", folder / "elsewhere");
    fs::remove_all(folder / "library");
    fs::remove(folder / "song.wav");
    recipe = openProject(folder / "elsewhere/piece.tessera", catalogue()).recipe;
    EXPECT_EQ(changedSeconds(*first, *heard()), std::nullopt);
    editGrains([](KeptGrains& grains) { deleteGrain(grains, grainAt(grains, 4.2)); });
    EXPECT_NE(changedSeconds(*first, *heard()), std::nullopt) << "it can still be edited";
}

TEST_P(KeptPiece, ACollectionThatFailsLeavesNothing) {
    fs::remove(folder / "song.wav");
    EXPECT_THAT([&] { collectSounds({recipe}, folder / "piece.tessera", catalogue(), context); },
                failsWith<Error>("song.wav"));
    EXPECT_FALSE(exists(folder / "piece sounds"));
}

TEST_P(KeptPiece, DamagedGrainsAreRefusedByTheirPlace) {
    splitSection(recipe, 4, 8);
    const Json whole = Json::parse(projectToJson({recipe}, folder.path()));
    const std::vector<std::tuple<std::string, Json, std::string>> damages{
        {"/kept/0/grains/1/0", 99, "kept[0].grains[1][0]"},
        {"/kept/0/grains/1/3", 1e9, "kept[0].grains[1][3]"},
        {"/kept/0/grains/1/6", "AAAA", "kept[0].grains[1][6]"},
        {"/kept/0/grains/1/7", 5, "kept[0].grains[1][7]"},
        {"/kept/0/rate", 0, "kept[0].rate"},
        {"/kept/0/sounds/0/file", "../x.wav", "kept[0].sounds[0].file"},
        {"/recipe/piece/kept", 1, "recipe.piece.kept"},
        {"/recipe/piece/sections/1/start", -1, "recipe.piece.sections[1].start"},
        {"/recipe/piece/curve/0", Json{1, 7}, "recipe.piece.curve[0][1]"}};
    for (const auto& [pointer, value, place] : damages) {
        Json damaged = whole;
        damaged[Json::json_pointer(pointer)] = value;
        EXPECT_THAT([&] { projectFromJson(damaged.dump(), folder.path(), catalogue()); }, failsWith<Error>(place));
    }
}

TEST_F(CommandLine, RenderPlaysTheSavedGrainsUntilAFlagAsksForOthers) {
    smallPieceIn(folder);
    const Words solve{"mosaic",   "--preset", "studio",   "--pitch-range", "1",
                      "--target", "song.wav", "--source", "library"};
    const auto with = [](Words words, const Words& more) {
        words.insert(words.end(), more.begin(), more.end());
        return words;
    };
    ASSERT_EQ(run(with(solve, {"--output", "first.wav", "--save", "piece.tessera"})), 0) << errors;
    fs::copy_file("song.wav", "library/copy.wav");
    ASSERT_EQ(run({"render", "piece.tessera", "--output", "again.wav"}), 0) << errors;
    EXPECT_EQ(errors, "");
    EXPECT_EQ(changedSeconds(readBack("first.wav"), readBack("again.wav")), std::nullopt);
    EXPECT_NE(run({"render", "piece.tessera", "--output", "library/copy.wav"}), 0)
        << "an unused source is still an input";

    ASSERT_EQ(run({"render", "piece.tessera", "--seed", "3", "--output", "solved.wav"}), 0) << errors;
    ASSERT_EQ(run(with(solve, {"--seed", "3", "--output", "direct.wav"})), 0) << errors;
    EXPECT_EQ(changedSeconds(readBack("solved.wav"), readBack("direct.wav")), std::nullopt);

    Project arranged = openProject("piece.tessera", catalogue());
    arranged.recipe.piece.arranged = true;
    arranged.recipe.piece.curve = {{0, 0.3}};
    arranged.recipe.setEdit({"source", 0, "copy.wav"}, {.excluded = true});
    saveProject("piece.tessera", arranged);
    fs::create_hard_link("song.wav", "link.wav");
    ASSERT_EQ(
        run({"render", "piece.tessera", "--target", "link.wav", "--source", "./library", "--save", "same.tessera"}), 0)
        << errors;
    const Recipe same = openProject("same.tessera", catalogue()).recipe;
    EXPECT_EQ(same.piece.curve, arranged.recipe.piece.curve);
    EXPECT_EQ(same.inputs, arranged.recipe.inputs);

    ASSERT_EQ(run({"render", "piece.tessera", "--target", "first.wav", "--output", "other.wav"}), 0) << errors;
    EXPECT_THAT(errors, testing::HasSubstr("pins were for another --target"));
}

TEST(Overview, HasBarsOnlyWhereThereIsABeat) {
    Context context;
    std::vector<Sound> beats;
    for (int beat = 0; beat < 32; ++beat) {
        beats.insert(beats.end(), {noise(0.05), silence(0.45)});
    }
    const std::vector<double> bars = overviewOf(inTurn(beats), context).barSeconds;
    ASSERT_GE(bars.size(), 6U);
    // Beats lie on frames of 12 ms.
    EXPECT_NEAR(bars[3] - bars[2], 2, 0.03);
    const Overview steady = overviewOf(tone(440, 16), context);
    EXPECT_THAT(steady.barSeconds, testing::IsEmpty());
    EXPECT_NEAR(steady.peaks.at(100), 0.3, 0.01);
}

TEST(Base64, HasTheExamplesOfItsStandard) {
    for (const auto& [bytes, text] : std::map<std::string, std::string>{
             {"", ""}, {"f", "Zg=="}, {"fo", "Zm8="}, {"foobar", "Zm9vYmFy"}, {"\xff\xfe", "//4="}}) {
        EXPECT_EQ(toBase64(bytes), text);
        EXPECT_EQ(fromBase64(text), bytes);
    }
    EXPECT_EQ(fromBase64("Z g"), std::nullopt);
}

} // namespace tessera::test
