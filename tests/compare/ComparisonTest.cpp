#include "core/compare/PartMatching.h"
#include "core/compare/Shown.h"
#include "core/run/ComparisonChoices.h"
#include "core/storage/export/Results.h"
#include "core/storage/formats/Table.h"
#include "tests/app/CommandLine.h"
#include "tests/support/Pieces.h"

namespace tessera::test {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;

Recipe changed(Recipe recipe, const Settings& settings) {
    recipe.settings = recipe.settings.overriddenBy(settings);
    return recipe;
}

/// Σ v log(v / u) − v + u over Σ v, in double precision and with none of Tessera's kernels.
double plainKullbackLeibler(const Snapshot& snapshot) {
    const auto matrices = snapshot.run().as<Factorisation>().matrices(snapshot);
    const auto wanted = arma::conv_to<arma::mat>::from(*matrices.at("V"));
    const auto model = arma::conv_to<arma::mat>::from(plainProduct(*matrices.at("W"), *matrices.at("H")));
    return arma::accu(wanted % arma::log((wanted + 1e-12) / (model + 1e-12)) - wanted + model) / arma::accu(wanted);
}

/// Projects on two tones, small enough to be solved many times.
class Comparisons : public CommandLine {
protected:
    Comparisons() {
        project.recipe = changed(catalogue().method("decompose").recipe(),
                                 {{{"components", 2.0}, {"iterations", 6.0}, {"window", 256.0}, {"hop", 128.0}}});
        project.recipe.inputs["target"] = {{folder / "target.wav"}};
    }

    /// The project's comparison after an iteration, or at its end.
    Snapshot shown(std::optional<double> iteration = {}) {
        session.emplace(prepareShown(loader, catalogue(), project, context).run, 1e9);
        const Steps& steps = session->run()->steps();
        const Snapshot snapshot =
            session->at(iteration ? requireIteration(steps, *iteration, "it") : steps.size() - 1, context);
        snapshot.measureUpToHere();
        return snapshot;
    }

    int decompose(Words flags) {
        flags.insert(flags.begin(), {"decompose", "--target", "target.wav", "--components", "2", "-L", "6", "--window",
                                     "256", "--hop", "128"});
        return run(flags);
    }

    Project project;
    Loader loader{catalogue()};
    Context context;
    std::optional<Session> session;
};

/// A student's folder, which begins as a copy of Tessera's own factors at each iteration.
class Checks : public Comparisons {
protected:
    Checks() {
        Trial trial(project.recipe);
        for (int iteration = 0; iteration <= 4; ++iteration) {
            const Factors own = factorsOf(trial.atIteration(iteration));
            files[join("W", iteration)] = *own.templates;
            files[join("H", iteration)] = *own.activations;
        }
    }

    int check(const Words& flags = {}) {
        NamedMatrices shared;
        for (const auto& [name, matrix] : files) {
            shared[name] = share(matrix);
        }
        remove_all(folder / "mine");
        writeMatrices(folder / "mine", shared, {}, context);
        Words all{"--check", "mine"};
        all.insert(all.end(), flags.begin(), flags.end());
        return decompose(all);
    }

    std::map<std::string, Matrix> files;
};

} // namespace

TEST(PartMatching, AssignmentIsAsGoodAsTheBestOfAllPermutations) {
    for (std::uint64_t seed = 1; seed <= 40; ++seed) {
        const auto gains = arma::conv_to<arma::mat>::from(randomCells(1 + seed % 5, 5, seed));
        const auto sumOfGains = [&gains](const std::vector<Index>& columns) {
            double sum = 0;
            for (Index row = 0; row < gains.n_rows; ++row) {
                sum += gains(row, columns[row]);
            }
            return sum;
        };
        std::vector<Index> columns{0, 1, 2, 3, 4};
        double best = 0;
        do {
            best = std::max(best, sumOfGains(columns));
        } while (std::next_permutation(columns.begin(), columns.end()));
        EXPECT_DOUBLE_EQ(sumOfGains(compare::bestAssignment(gains)), best) << seed;
    }
}

TEST(PartMatching, UndoesAnyOrderAndScaleAndKeepsPlacesAsTheRankGrows) {
    const Shape shape{.lags = 2};
    const compare::Parts whole{{share(randomCells(40, 8, 1)), share(randomCells(4, 30, 2))}, shape};
    Factors shuffled = compare::reordered(whole, {2, 0, 3, 1});
    shuffled = {share<Matrix>(*shuffled.templates * 50), share<Matrix>(*shuffled.activations / 7)};
    EXPECT_THAT(compare::matchParts(whole, {shuffled, shape}), ElementsAre(1, 3, 0, 2));
    EXPECT_THAT(compare::matchParts(whole, {{nullptr, shuffled.activations}, shape}), ElementsAre(1, 3, 0, 2));

    // With twice the rows, as after a longer window.
    const Factors finer{share<Matrix>(arma::repelem(*shuffled.templates, 2, 1)), nullptr};
    EXPECT_THAT(compare::matchParts(whole, {finer, shape}), ElementsAre(1, 3, 0, 2));

    const auto orders = compare::matchAll(
        {{shuffled, shape}, {compare::reordered(whole, {1, 3}), shape}, {compare::reordered(whole, {0, 3, 1}), shape}});
    EXPECT_THAT(orders, ElementsAre(ElementsAre(3, 2, 1, 0), ElementsAre(0, 1), ElementsAre(2, 1, 0)));
}

TEST(SweptValues, AreListsAndRangesThatTheSettingTakes) {
    const Method& method = catalogue().method("decompose");
    const auto parse = [&method](const char* setting, const char* text) {
        return parseSweptValues(sweptParameter(method, setting), text);
    };
    EXPECT_THAT(parse("L", "1..3, 10"), ElementsAre(1.0, 2.0, 3.0, 10.0));
    EXPECT_THAT(parse("beta", "0..0.3:0.1"), ElementsAre(0.0, 0.1, 0.2, 0.3));
    EXPECT_THAT(parse("cost", "kl,is"), ElementsAre(Value("kl"), Value("is")));
    EXPECT_THAT([&] { parse("seed", "1..1e15"); }, failsWith<UsageError>("2 to 24"));
    EXPECT_THAT([&] { parse("seed", "3"); }, failsWith<UsageError>("2 to 24"));
    EXPECT_THAT([&] { parse("seed", "5..1"); }, failsWith<UsageError>("no range"));
    EXPECT_THAT([&] { parse("seed", "1,2,1"); }, failsWith<UsageError>("1 twice"));
    EXPECT_THAT([&] { parse("components", "0..3"); }, failsWith<UsageError>("cannot be \"0\""));
    EXPECT_THAT([&] { parse("colour", "1,2"); }, failsWith<UsageError>("no setting"));
}

TEST(SweptValues, ThatAreSuggestedSuitEverySetting) {
    for (const Method& method : catalogue().methods) {
        for (const Parameter& parameter : sweepableParameters(method)) {
            const Sweep sweep{parameter.key, suggestedValues(parameter, parameter.defaultValue)};
            if (parameter.choices.size() != 1) {
                EXPECT_NO_THROW(checkSweep(method, sweep)) << method.key << " " << parameter.key;
            }
        }
    }
}

TEST_F(Comparisons, MeasureEveryTakeByOneCostAtTheIterationOnShow) {
    const Recipe euclidean = changed(project.recipe, {{{"cost", "euclidean"}}});
    project.view.compared.takes = {{"KL", project.recipe}, {"Squares", euclidean}};
    const Snapshot snapshot = shown(4);
    const View view = snapshot.view({});
    const Panel& costs = *findPanel(view, "cost");
    EXPECT_EQ(costs.y.label, "KL / ΣV");
    for (Index take = 0; take < 2; ++take) {
        const double expected = plainKullbackLeibler(Trial(project.view.compared.takes[take].recipe).atIteration(4));
        // The kernels sum in single precision, with a quick logarithm.
        EXPECT_NEAR(costs.curves[take].y.back(), expected, 1e-3 * expected);
        EXPECT_EQ(costs.curves[take].x.back(), 4);
        EXPECT_THAT(findPanel(view, "table")->labels,
                    testing::Contains(testing::Field(&Label::text, formatSignificant(costs.curves[take].y.back()))));
    }
    EXPECT_EQ(findPanel(view, "templates-2")->subject, "Squares");
    EXPECT_THAT(snapshot.run().as<Comparing>().summary(), HasSubstr("differ in Cost (Kullback-Leibler / Euclidean)."));
    EXPECT_EQ(snapshot.step().caption.equation, "") << "they update by different rules";

    project.view.compared.measure = "euclidean";
    EXPECT_EQ(findPanel(shown(4).view({}), "cost")->curves[1].y.back(),
              Trial(euclidean).atIteration(4).measures().at(rawCost));
}

TEST_F(Comparisons, TakesWaitWhereTheyWereKeptAndFollowOtherSteps) {
    const Recipe toy = std::ranges::find(catalogue().examples, "toy", &Example::key)->recipe;
    const auto [basic, extended] = catalogue().method(toy.method).contrasted(toy);
    project.recipe = toy;
    project.view.compared.takes = {{"Basic", basic}, {"Rules", extended}, {"Early", extended, {"", 2, "H"}}};
    const auto& run = shown().run();
    const auto activationsAt = [&](Index position, const char* panel) {
        return findPanel(session->at(position, context).view({}), panel)->map->raster->values();
    };
    const auto ownAt = [](const Recipe& recipe, const Bookmark& position) {
        Trial trial(recipe);
        const View view = trial.at(positionOf(trial.run().steps(), position))
                              .view(catalogue().method(recipe.method).viewSettings({}));
        return findPanel(view, "activations")->map->raster->values();
    };
    const Index within = positionOf(run.steps(), {"", 4, "P"});
    EXPECT_EQ(run.steps()[within].caption.symbol, "P");
    EXPECT_TRUE(identical(activationsAt(within, "activations-1"), ownAt(basic, {"", 3, "H"})));
    EXPECT_TRUE(identical(activationsAt(within, "activations-2"), ownAt(extended, {"", 4, "P"})));
    EXPECT_TRUE(identical(activationsAt(within, "activations-3"), ownAt(extended, {"", 2, "H"})));
    EXPECT_THAT(run.as<Comparing>().summary(), HasSubstr("Kept at (the end / the end / iteration 2)"));

    project.view.compared.measure = "is";
    EXPECT_THAT([&] { shown(); }, failsWith<UsageError>("only the Kullback-Leibler"));
}

TEST_F(Comparisons, TakesOfAnArrangedPiecePlayTheirGrainsWithoutSolving) {
    project.recipe = changed(smallPieceIn(folder), {{{"iterations", 3.0}}});
    Trial solved(project.recipe);
    project.recipe.piece.kept = keptGrainsAt(solved.end(), project.recipe);
    project.recipe.piece.arranged = true;
    project.view.compared.takes = {{"One", project.recipe}, {"Two", project.recipe}};
    const Snapshot snapshot = shown();
    EXPECT_EQ(snapshot.run().steps().size(), 1);
    EXPECT_THAT(idsInReadingOrder(snapshot.view({})), ElementsAre("grains-1", "grains-2", "table"));
    EXPECT_TRUE(identical(snapshot.result()->samples, solved.end().result()->samples));
}

TEST_F(Comparisons, OfEveryMethodCanBeSweptAndDrawnAtEachStep) {
    for (const Method& method : catalogue().methods) {
        SCOPED_TRACE(method.key);
        project = {catalogue().exampleOf(method.key).recipe};
        for (const InputRole& role : method.inputs) {
            if (role.kind == InputKind::Sound && role.required) {
                project.recipe.inputs[role.key] = {
                    {folder / (&role == &method.inputs.front() ? "target.wav" : "source.wav")}};
            }
        }
        for (auto& [key, value] : project.recipe.settings.values) {
            value = key.ends_with("iterations") ? Value(2.0) : value;
        }
        const Parameter& swept = *std::ranges::find_if(method.parameters, [this](const Parameter& parameter) {
            return !parameter.matters || parameter.matters(project.recipe.settings);
        });
        project.view.compared.sweep = Sweep{swept.key, suggestedValues(swept, swept.defaultValue)};
        project.view.compared.sweep->values.resize(2);
        const Index last = shown().position();
        for (const Index position : {Index{0}, last / 2, last}) {
            EXPECT_THAT(idsInReadingOrder(session->at(position, context).view({})),
                        ElementsAre("run-1", "run-2", "sweep", "cost"));
        }
    }
}

TEST_F(Comparisons, SweepGivesLikePartsOnePlaceWhateverTheSeed) {
    project.recipe = changed(project.recipe, {{{"iterations", 25.0}}});
    project.view.compared.sweep = {"seed", {1.0, 2.0, 3.0, 4.0, 5.0, 6.0}};
    const View view = shown().view({});
    std::set<Index> peaksAsShown;
    std::set<Index> peaksAsFound;
    for (Index run = 0; run < 6; ++run) {
        const Matrix& templates = view[run].map->raster->values();
        peaksAsShown.insert(templates.col(0).index_max());
        EXPECT_EQ(colourOf(templates.col(0).max()), 0);
        Trial alone(changed(project.recipe, {{{"seed", static_cast<double>(run + 1)}}}));
        peaksAsFound.insert(factorsOf(alone.end()).templates->col(0).index_max());
        EXPECT_EQ(view[run].subject, formatSignificant(alone.end().measures().at(rawCost)));
    }
    EXPECT_EQ(peaksAsFound.size(), 2) << "the seeds find the two tones in either order";
    EXPECT_EQ(peaksAsShown.size(), 1);
}

TEST_F(Comparisons, SweepFromTheCommandLineWritesItsTableAndFigureAndIsSaved) {
    ASSERT_EQ(decompose({"--sweep", "components=1..3", "--table", "t.csv", "--figure", "f.svg", "--save", "p.tessera"}),
              0)
        << errors;
    EXPECT_THAT(out, AllOf(HasSubstr("Kullback-Leibler cost"), HasSubstr(" 3: "), Not(HasSubstr("own V"))));
    const std::vector<TableRow> rows = parseTable(contentOf("t.csv"));
    ASSERT_EQ(rows.size(), 4);
    EXPECT_THAT(rows[0].fields, ElementsAre("components", "iteration", "euclidean", "is", "kl"));
    EXPECT_EQ(rows[2].fields[4], formatSignificant(Trial(project.recipe).end().measures().at(rawCost), 6));

    // The sound stays the recipe's own, and the figure is the saved sweep's.
    ASSERT_EQ(run({"render", "p.tessera", "--figure", "again.svg", "-o", "a.wav"}), 0) << errors;
    EXPECT_EQ(out, "");
    EXPECT_EQ(contentOf("again.svg"), contentOf("f.svg"));
    EXPECT_THAT(contentOf("f.svg"), HasSubstr("Cost by"));
    EXPECT_GT(readBack("a.wav").seconds(), 1);
    ASSERT_EQ(run({"render", "p.tessera", "--alone", "--figure", "alone.svg"}), 0) << errors;
    EXPECT_THAT(contentOf("alone.svg"), Not(HasSubstr("Cost by")));

    ASSERT_EQ(decompose({"--sweep", "hop=64,128"}), 0) << errors;
    EXPECT_THAT(out, HasSubstr("each against its own V"));
}

TEST_F(Comparisons, TakesOfAProjectAreComparedByName) {
    project.takes = {{"=mine", changed(project.recipe, {{{"seed", 9.0}}})}};
    saveProject("p.tessera", project);
    ASSERT_EQ(run({"render", "p.tessera", "--compare", "=mine", "--at", "2", "--table", "t.csv"}), 0) << errors;
    EXPECT_THAT(contentOf("t.csv"),
                AllOf(HasSubstr("take,Seed,iteration"), HasSubstr("'=mine,9,2,"), HasSubstr("Now,")));
    EXPECT_EQ(run({"render", "p.tessera", "--compare", "yours"}), 2);
    EXPECT_THAT(errors, HasSubstr("Give \"=mine\""));
}

TEST_F(Comparisons, WrongFlagsAreNamed) {
    const std::vector<std::pair<Words, std::string>> cases{
        {{"--sweep", "seed"}, "such as seed=1..8"},
        {{"--sweep", "beta=0,1"}, "--beta has no effect"},
        {{"--sweep", "seed=1,2", "--sweep", "L=1,2"}, "one setting"},
        {{"--sweep", "seed=1,2", "--check", "."}, "do not go together"},
        {{"--sweep", "seed=1,2", "--table", "target.wav"}, "also an input"},
        {{"--table", "t.csv"}, "--table applies to"},
        {{"--sweep", "seed=1,2", "--check-tolerance", "2"}, "applies to --check"}};
    for (const auto& [flags, words] : cases) {
        EXPECT_EQ(decompose(flags), 2) << words;
        EXPECT_THAT(errors, HasSubstr(words));
    }
}

TEST_F(Comparisons, AreSavedWholeAndWrongOnesAreRefused) {
    const auto reopened = [this](const std::string& text) { return projectFromJson(text, folder.path(), catalogue()); };
    for (const Comparison& comparison :
         {Comparison{.sweep = Sweep{"components", {2.0, "auto"}, "model"}, .measure = "is"},
          Comparison{.check = CodeCheck{{folder / "W3.csv"}, {"", 3, "W"}, 0.5}},
          Comparison{.takes = std::vector<Take>(4, {"a", project.recipe})}}) {
        project.view.compared = comparison;
        EXPECT_TRUE(reopened(projectToJson(project, folder.path())).view.compared == comparison);
    }
    Json document = Json::parse(projectToJson(project, folder.path()));
    document["view"]["sweep"] = {{"setting", "seed"}, {"values", {1, "two"}}};
    EXPECT_THAT([&] { reopened(document.dump()); }, failsWith<Error>("view.sweep", "left out"));
    document["view"].erase("compared");
    EXPECT_THAT([&] { reopened(document.dump()); }, failsWith<Error>("view.sweep.values[1]"));
}

TEST_F(Checks, AllowForOrderScaleAndTransposition) {
    for (auto& [name, matrix] : files) {
        if (name.starts_with("W")) {
            matrix.col(0) *= 8;
            matrix.swap_cols(0, 1);
        } else {
            matrix.row(0) /= 8;
            matrix = arma::flipud(matrix).t().eval();
        }
    }
    EXPECT_EQ(check(), 0) << errors;
    EXPECT_THAT(out,
                AllOf(HasSubstr("\"H2.npy\" (transposed, reordered, rescaled) agrees"), HasSubstr("All 10 files")));
}

TEST_F(Checks, NameTheFirstStepThatDepartsAndItsCell) {
    const Index column = files["H3"].row(1).index_max();
    files["H3"](1, column) *= 1.2F;
    files["W4"] = arma::square(files["W4"]);
    EXPECT_EQ(check({"--table", "t.csv", "--figure", "f.svg"}), 3) << errors;
    EXPECT_THAT(
        out, AllOf(HasSubstr("first step that departs is \"Update of H\" in iteration 3"),
                   HasSubstr(join("1 of ", files["H3"].n_elem, " cells differs, most in row 2, column ", column + 1)),
                   HasSubstr("\"W3.npy\" agrees")));
    EXPECT_THAT(contentOf("t.csv"), HasSubstr("H3.npy,H,3,Update of H,no,1,20,2,"));
    EXPECT_THAT(contentOf("f.svg"), HasSubstr("H3.npy"));
    files.erase("W4");
    EXPECT_EQ(check({"--check-tolerance", "25"}), 0);
}

TEST_F(Checks, AScaleOrAnOrderThatChangesTheProductDeparts) {
    const Matrix right = files["H2"];
    files["H2"].row(0) *= 3;
    EXPECT_EQ(check(), 3);
    EXPECT_THAT(out, AllOf(HasSubstr("in iteration 2"), HasSubstr("do not multiply to the right level")));
    files["H2"] = arma::flipud(right);
    EXPECT_EQ(check(), 3);
    files["W0"] = randomCells(files["W0"].n_rows, 2, 77);
    EXPECT_EQ(check(), 3);
    EXPECT_THAT(out, AllOf(HasSubstr("departs is the start"), HasSubstr("W0 and H0")));
}

TEST_F(Checks, CodeThatEndsInNansStillHasItsFirstWrongStepNamed) {
    files["H3"](1, 2) = NAN;
    files["W4"](0, 0) = -1;
    files["H4"].fill(NAN);
    EXPECT_EQ(check(), 3) << errors;
    EXPECT_THAT(out, HasSubstr("in iteration 3, in \"H3.npy\". It has no number in row 2, column 3."));
    files["W2"] = arma::square(files["W2"]);
    EXPECT_EQ(check(), 3);
    EXPECT_THAT(out, HasSubstr("departs is \"Update of W\" in iteration 2"));
}

TEST_F(Checks, FilesWithNoNumberAreOfTheChosenStep) {
    files = {{"my_w", files["W3"]}};
    EXPECT_EQ(check({"--at", "3"}), 0) << out << errors;
    EXPECT_EQ(check({"--at", "1"}), 3);
}

TEST_F(Checks, RulesOfAMosaicAreCheckedOneByOne) {
    project.recipe = std::ranges::find(catalogue().examples, "toy", &Example::key)->recipe;
    Trial trial(project.recipe);
    const auto after = [&trial](const char* symbol) {
        return factorsOf(trial.at(positionOf(trial.run().steps(), {"", 2, symbol}))).activations;
    };
    // This student's polyphony rule does nothing.
    writeMatrices(folder / "mine",
                  {{"H0", factorsOf(trial.at(0)).activations}, {"H2R", after("R")}, {"H2P", after("R")}}, {}, context);
    project.view.compared.check = CodeCheck{{folder / "mine"}};
    EXPECT_EQ(shown().run().as<Comparing>().departure(), positionOf(trial.run().steps(), {"", 2, "P"}));
}

TEST_F(Checks, FilesThatCannotBeJudgedHaveTheirCauseNamed) {
    files["W9"] = files["W1"];
    EXPECT_EQ(check(), 1);
    EXPECT_THAT(errors, HasSubstr("is of iteration 9, and the run ends at 6"));
    files = {{"W1", randomCells(5, 3, 1)}};
    EXPECT_EQ(check({"--figure", "f.svg"}), 3);
    EXPECT_THAT(out, HasSubstr("is 5 × 3, and this run's W is 129 × 2"));
    EXPECT_EQ(check({"--matrices", "mine"}), 2);
    EXPECT_EQ(check({"--table", "mine/W1.npy"}), 2);
    EXPECT_EQ(decompose({"--check", "target.wav"}), 1);
    EXPECT_THAT(errors, HasSubstr("neither W nor H"));
    EXPECT_EQ(decompose({"--check", "W7.csv"}), 1);
    EXPECT_THAT(errors, HasSubstr("is not there"));
}

} // namespace tessera::test
