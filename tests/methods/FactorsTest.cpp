#include "core/methods/factors/FactorsRun.h"
#include "core/methods/factors/Starts.h"
#include "core/run/Canvas.h"
#include "core/storage/project/Project.h"
#include "tests/app/CommandLine.h"
#include "tests/support/Printing.h"
#include "tests/support/Sandbox.h"
#include "tests/support/Signals.h"

// What the methods that learn both factors share: edits by hand, the arithmetic of a cell, and the starts.

namespace tessera::test {
namespace {

using EditAction = FactorEdit::Action;
using testing::ElementsAre;
using testing::HasSubstr;

class RunWithoutView : public factors::FactorsRun {
public:
    using FactorsRun::FactorsRun;
    [[nodiscard]] View view(const Snapshot& /*snapshot*/, const Settings& /*options*/) const override { return {}; }
};

/// A 2 × 3 matrix whose first model is {{3, 4, 3}, {3, 5, 6}}, so that the first update can be worked by hand.
class TwoParts : public testing::Test {
protected:
    TwoParts() { recipe.inputs["matrix"] = {{.builtIn = "toy"}}; }

    /// Runs the recipe as it is now.
    Snapshot at(const Bookmark& position) {
        const SharedMatrix data = share(Matrix{{6, 2, 3}, {3, 10, 12}});
        session.emplace(std::make_shared<const RunWithoutView>(
                            recipe.settings,
                            factors::Job{.problem = Deconvolution(data, {}, {beta}, known),
                                         .data = data,
                                         .start = {share(Matrix{{1, 2}, {2, 1}}), share(Matrix{{1, 2, 3}, {1, 1, 0}})},
                                         .schedule = {recipe.settings.count("iterations")},
                                         .partNames = names,
                                         .input = {"matrix"},
                                         .edits = recipe.editOf({"matrix"}).factorEdits}),
                        1e6);
        return session->at(positionOf(session->run()->steps(), position), context);
    }

    Factors factorsAt(const Bookmark& position) { return at(position).state<Factors>(); }

    FactorEditor editorAt(const Bookmark& position) {
        const Snapshot snapshot = at(position);
        return snapshot.run().as<Editable>().editorAt(snapshot.position());
    }

    std::vector<std::string> workingAt(const Bookmark& position, const Pick& pick) {
        const Snapshot snapshot = at(position);
        return snapshot.run().as<Factorisation>().inspect(snapshot, pick).value().working;
    }

    std::string symbols() {
        std::string all;
        for (const Step& step : at({}).run().steps()) {
            all += step.caption.symbol + " ";
        }
        return all;
    }

    const Bookmark firstW{"", 1, "W"};
    const Bookmark firstH{"", 1, "H"};
    Recipe recipe{.settings = {{{"iterations", 3.0}}}};
    std::vector<std::string> names{"a", "b"};
    double beta = 1;
    SharedMatrix known;
    Context context;
    std::optional<Session> session;
};

class StartFiles : public CommandLine {
protected:
    int decompose(Words flags) {
        flags.insert(flags.begin(), {"decompose", "--target", "target.wav", "-L", "3"});
        return run(flags);
    }
};

} // namespace

TEST_F(TwoParts, InspectorWritesOutEveryTermOfBothSums) {
    EXPECT_THAT(workingAt(firstW, {"templates", {0, 0}}),
                ElementsAre(testing::EndsWith(": 6"), "Σ H·V/U = 1·6/3 + 2·2/4 + 3·3/3", testing::EndsWith(": 6"),
                            "Σ H = 1 + 2 + 3", "W = 1 × 6 / 6 = 1"));
    beta = 2;
    EXPECT_THAT(workingAt(firstW, {"templates", {1, 0}}),
                ElementsAre(testing::EndsWith(": 59"), "Σ H·V = 1·3 + 2·10 + 3·12", testing::EndsWith(": 31"),
                            "Σ H·U = 1·3 + 2·5 + 3·6", "W = 2 × 59 / 31 = 3.81"));
    EXPECT_EQ(workingAt(firstH, {"activations", {0, 2}}).at(1), "Σ W·V = 0.95·3 + 3.81·12");
    known = share(Matrix{{1, 1, 1}, {1, 0, 1}});
    EXPECT_THAT(workingAt(firstW, {"templates", {1, 0}}),
                ElementsAre(testing::EndsWith(": 39"), "Σ H·V = 1·3 + 3·12, without 1 empty cell of V",
                            testing::EndsWith(": 21"), "Σ H·U = 1·3 + 3·6", testing::_));
}

TEST_F(TwoParts, TypedCellIsAStepFromWhichTheUpdatesGoOn) {
    const Factors before = factorsAt(firstW);
    const FactorEditor editor = editorAt(firstW);
    editor.setCells(recipe, Factor::Templates, {{1, 2}, {0, 1}}, 7);
    editorAt(editor.step).setCells(recipe, Factor::Activations, {{0, 2}, {1, 2}}, 0);
    EXPECT_EQ(symbols(), "Start W EW H W H W H ");
    EXPECT_TRUE(identical(*factorsAt(firstW).templates, *before.templates));

    Matrix templates = *before.templates;
    templates(1, 0) = 7;
    const Factors typed{share(templates), share(Matrix{{1, 0, 3}, {1, 0, 0}})};
    EXPECT_TRUE(identical(*factorsAt(editor.step).templates, *typed.templates));
    const Deconvolution problem = at({}).run().as<LearnsFactors>().problem();
    EXPECT_TRUE(identical(*factorsAt(firstH).activations, *problem.withActivationsUpdated(typed, context).activations));
    EXPECT_THAT(workingAt(editor.step, {"activations", {0, 1}}), ElementsAre("Your edit takes it from 2 to 0"));
}

TEST_F(TwoParts, EditedStartIsTheOneThatIsExported) {
    editorAt(startBookmark).setCells(recipe, Factor::Activations, {{1, 2}, {2, 3}}, std::nullopt);
    const Snapshot end = at({});
    const auto matrices = end.run().as<Factorisation>().matrices(end);
    EXPECT_TRUE(identical(*matrices.at("H0"), {{1, 2, 3}, {1, 1, 1}})) << "the brush gives the row's largest";
    EXPECT_TRUE(identical(*matrices.at("W0"), {{1, 2}, {2, 1}}));
}

TEST_F(TwoParts, FixedTemplateKeepsItsBitsUntilItIsReleased) {
    editorAt(firstH).changePart(recipe, 1, {EditAction::Fix});
    editorAt({"", 2, "H"}).changePart(recipe, 1, {EditAction::Release});
    const Matrix atFix = *factorsAt(firstH).templates;
    const Matrix later = *factorsAt({"", 2, "H"}).templates;
    EXPECT_TRUE(identical(later.col(1), atFix.col(1)));
    EXPECT_FALSE(identical(later.col(0), atFix.col(0)));
    EXPECT_FALSE(identical(factorsAt({}).templates->col(1), atFix.col(1)));
    EXPECT_THAT(workingAt({"", 2, "W"}, {"templates", {0, 1}}), ElementsAre(HasSubstr("You have fixed")));
}

TEST_F(TwoParts, RemovalAtTheEndLengthensTheRunAndTheOtherPartTakesOver) {
    editorAt({}).changePart(recipe, 1, {EditAction::Remove});
    EXPECT_EQ(recipe.settings.count("iterations"), 6);
    EXPECT_TRUE(editorAt({}).standings[1].isRemoved);
    const Snapshot end = at({});
    EXPECT_EQ(end.state<Factors>().templates->col(1).max() + end.state<Factors>().activations->row(1).max(), 0);
    // By the KL cost the best of rank one is the sums of the rows times those of the columns, over the whole sum.
    // One iteration reaches it, to rounding.
    EXPECT_LT(relativeError(*end.model(), plainProduct(Vector{11, 25}, {{9, 12, 15}}) / 36), 1e-5);
}

TEST_F(TwoParts, ScalingAndSwappingLeaveTheModel) {
    const FactorEditor editor = editorAt(startBookmark);
    editor.changePart(recipe, 0, {.action = EditAction::Scale, .value = 2});
    editor.changePart(recipe, 0, {.action = EditAction::Swap, .otherPart = "b"});
    EXPECT_TRUE(identical(*factorsAt(editor.step).templates, {{2, 2}, {1, 4}}));
    EXPECT_TRUE(identical(*at(editor.step).model(), {{3, 4, 3}, {3, 5, 6}}));
}

TEST_F(TwoParts, EditFollowsItsPartsNameAndSaysWhenItHasNoPlace) {
    editorAt({"", 2, "H"}).changePart(recipe, 1, {EditAction::Remove});
    names = {"b", "b"};
    EXPECT_EQ(factorsAt({}).templates->col(0).max(), 0);
    EXPECT_THAT(editorAt({}).layout.names, ElementsAre("b", "b (2)"));
    recipe.settings.values["iterations"] = 1.0;
    EXPECT_EQ(symbols(), "Start W H EH ");
    EXPECT_THAT(at({}).run().remarks(), ElementsAre(HasSubstr("made at its end")));
    names = {"a", "c"};
    EXPECT_EQ(symbols(), "Start W H ");
    EXPECT_THAT(at({}).run().remarks(), ElementsAre(HasSubstr("1 of your 1 edit")));
}

TEST(EditedDecomposition, BoxesPaintCellsOfEitherFactorAndGoWithTheirWindow) {
    Recipe recipe = exampleRecipe("drums");
    recipe.settings.values["iterations"] = 3.0;
    Trial plain(recipe);
    const View view = plain.atIteration(1).view(catalogue().method("decompose").viewSettings({}));
    // Part 2 reaches from 1.5 to 2.5 in its gallery, a bin is 21.5 Hz, and a frame is 11.6 ms.
    findPanel(view, "templates")->canvas->paint({true, {1.51, 215}, {1.99, 431}}, recipe);
    findPanel(view, "activations")->canvas->paint({false, {0.116, 3}, {0.116, 3}}, recipe);
    auto expected = plain.atIteration(1).state<Factors>();
    Matrix templates = *expected.templates;
    Matrix activations = *expected.activations;
    templates.submat(10, 8, 20, 11).zeros();
    activations(2, 10) = activations.row(2).max();
    const auto painted = Trial(recipe).atIteration(1).state<Factors>();
    EXPECT_TRUE(identical(*painted.templates, templates));
    EXPECT_TRUE(identical(*painted.activations, activations));

    recipe.settings.values["window"] = 1024.0;
    EXPECT_THAT(Trial(recipe).run().remarks(), ElementsAre(HasSubstr("1 of your 2 edits")));
}

TEST(EditedDecomposition, FixedPartsOutlastRulesAndRescalingAndARemovedOneIsSilent) {
    Recipe recipe = exampleRecipe("notes");
    recipe.settings = recipe.settings.overriddenBy({{{"iterations", 3.0}, {"sparsity", 0.1}, {"continuity", 1.0}}});
    const FactorEditor editor = Trial(recipe).run().as<Editable>().editorAt(0);
    editor.setCells(recipe, Factor::Templates, {{0, 9}, {0, 1}}, 5);
    editor.changePart(recipe, 0, {EditAction::Fix});
    editor.changePart(recipe, 1, {.action = EditAction::Fix, .factor = Factor::Activations});
    editor.changePart(recipe, 2, {EditAction::Remove});
    Trial trial(recipe);
    const auto start = trial.atIteration(0).state<Factors>();
    const auto end = trial.end().state<Factors>();
    EXPECT_TRUE(identical(end.templates->col(0), start.templates->col(0)));
    EXPECT_TRUE(identical(end.activations->row(1), start.activations->row(1)));
    const auto& stems = trial.run().as<MadeOfParts>();
    EXPECT_EQ(peakOf(stems.renderParts(trial.end(), {2}).samples), 0);
    // To the rounding of the transform and its inverse.
    EXPECT_LT(relativeError(stems.renderParts(trial.end(), {0, 1}).samples, trial.end().result()->samples), 1e-5);
    EXPECT_TRUE(trial.run().as<Editable>().editorAt(trial.run().lastPosition()).runningOn.values.empty())
        << "more iterations would change the rules of the earlier ones";
}

TEST(EditedDecomposition, LongSumGivesItsLargestTermsAndTheRest) {
    Trial trial(exampleRecipe("drums"));
    const Snapshot snapshot = trial.atIteration(1);
    const auto working = trial.run().as<Factorisation>().inspect(snapshot, {"activations", {0, 20}}).value().working;
    // Eight lags of 1025 bins.
    EXPECT_THAT(working.at(1), testing::EndsWith("from 8197 smaller terms"));
    double sum = 0;
    for (const QString& term : QString::fromStdString(working.at(3)).section(" = ", 1).split(" + ")) {
        sum += term.section(' ', 0, 0).toDouble();
    }
    // Each number is written with three digits.
    EXPECT_NEAR(sum / QString::fromStdString(working.at(2)).section(": ", 1).toDouble(), 1, 0.01);
}

TEST(EditedDecomposition, ProjectKeepsEveryKindOfEditAndRefusesANegativeCell) {
    Recipe recipe = exampleRecipe("notes");
    const FactorEditor editor = Trial(recipe).run().as<Editable>().editorAt(3);
    editor.setCells(recipe, Factor::Templates, {{4, 6}, {1, 2}}, 0.125);
    editor.setCells(recipe, Factor::Activations, {{0, 2}, {7, 9}}, std::nullopt);
    for (const FactorEdit& edit : std::vector<FactorEdit>{{.action = EditAction::Fix, .factor = Factor::Activations},
                                                          {EditAction::Release},
                                                          {EditAction::Remove},
                                                          {.action = EditAction::Scale, .value = 2},
                                                          {.action = EditAction::Swap, .otherPart = "G4"}}) {
        editor.changePart(recipe, 0, edit);
    }
    std::string text = projectToJson({recipe}, "/");
    EXPECT_EQ(projectFromJson(text, "/", catalogue()).recipe, recipe);
    text.insert(text.find("0.125"), "-");
    EXPECT_THAT([&] { projectFromJson(text, "/", catalogue()); }, failsWith<Error>("factor-edits", "value"));
}

TEST(Starts, NndsvdOfSeparateBlocksIsExactAndFillsItsZerosOnRequest) {
    Context context;
    // The blocks are 25 (0.6, 0.8)ᵀ(0.6, 0.8) and 4, so each factor gets the root of those.
    const Matrix data{{9, 12, 0}, {12, 16, 0}, {0, 0, 4}};
    const Matrix root{{3, 0}, {4, 0}, {0, 2}};
    const Factors plain = factors::startOf(factors::StartKind::Nndsvd, data, 2, 1, context);
    // A few roundings of single precision.
    EXPECT_LT(relativeError(*plain.templates, root), 1e-6);
    EXPECT_LT(relativeError(*plain.activations, root.t()), 1e-6);
    const Factors filled = factors::startOf(factors::StartKind::FilledNndsvd, data, 4, 1, context);
    EXPECT_FLOAT_EQ((*filled.templates)(2, 0), 53.0F / 9);
    EXPECT_NE((*filled.templates)(0, 2), (*filled.templates)(0, 3)) << "parts beyond the rank must differ";
}

TEST_F(StartFiles, ExportedStartGivesTheSameRunWhateverTheSeedAndTheComponents) {
    ASSERT_EQ(decompose({"--components", "2", "--seed", "5", "--matrices", "first"}), 0) << errors;
    ASSERT_EQ(decompose({"--start-w", "first/W0.npy", "--start-h", "first/H0.npy", "--matrices", "again"}), 0)
        << errors;
    EXPECT_TRUE(contentOf("again/W.npy") == contentOf("first/W.npy"));

    ASSERT_EQ(decompose({"--preset", "loops", "--window", "2048", "--hop", "512", "--start-w", "first/W.npy",
                         "--matrices", "fixed"}),
              0)
        << errors;
    EXPECT_TRUE(contentOf("fixed/W.npy") == contentOf("first/W.npy"));
    EXPECT_FALSE(exists(folder / "fixed/W0.npy"));

    EXPECT_EQ(decompose({"--start-w", "first/W0.npy", "--window", "1024", "--matrices", "no"}), 1);
    EXPECT_THAT(errors, HasSubstr("is 1025 × 2, and must be 513 × 2"));
    EXPECT_EQ(decompose({"--start-w", "first/W0.npy", "--start-h", "first/V.npy", "--matrices", "no"}), 1);
    EXPECT_THAT(errors, HasSubstr("a row for each template"));
}

TEST_F(StartFiles, RenderMakesAProjectsEditsUnlessItIsGivenAnotherTarget) {
    Recipe recipe = catalogue().method("decompose").recipe();
    recipe.inputs["target"] = {{folder / "target.wav"}};
    recipe.settings.values["iterations"] = 2.0;
    Trial(recipe).run().as<Editable>().editorAt(1).changePart(recipe, 0, {EditAction::Remove});
    saveProject("edited.tessera", {recipe});
    ASSERT_EQ(run({"render", "edited.tessera", "--stems", "same"}), 0) << errors;
    EXPECT_EQ(peakOf(readBack("same/01-part.wav").samples), 0);
    ASSERT_EQ(run({"render", "edited.tessera", "--target", "source.wav", "--stems", "other"}), 0) << errors;
    EXPECT_THAT(errors, HasSubstr("for another --target"));
    EXPECT_GT(peakOf(readBack("other/01-part.wav").samples), 0);
}

TEST(Starts, NndsvdOfADecompositionHasNoChanceAndBeginsCloser) {
    const auto trialOf = [](const std::string& start, double seed) {
        return Trial("decompose", "nmf", {{"target", {inTurn({tone(300, 0.9), tone(700, 0.3)})}}},
                     {{{"start", start}, {"seed", seed}, {"components", 2.0}, {"cost", "euclidean"}}});
    };
    EXPECT_TRUE(identical(*trialOf("nndsvd", 1).at(0).state<Factors>().templates,
                          *trialOf("nndsvd", 2).at(0).state<Factors>().templates));
    // Two steady tones are nearly of rank two, and noise explains next to nothing of them.
    EXPECT_LT(trialOf("nndsvd", 1).at(0).measures().at(rawCost), trialOf("usual", 1).at(0).measures().at(rawCost) / 10);
}

} // namespace tessera::test
