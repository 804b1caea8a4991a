#include "core/methods/factorise/Gallery.h"
#include "core/run/Canvas.h"
#include "core/storage/formats/matrices/MatrixFile.h"
#include "core/storage/project/Project.h"
#include "tests/app/CommandLine.h"

namespace tessera::test {
namespace {

Recipe factorisationOf(Input input, const Settings& settings) {
    Recipe recipe = catalogue().method("factorise").recipe();
    recipe.inputs["matrix"] = {std::move(input)};
    recipe.settings = recipe.settings.overriddenBy(settings);
    return recipe;
}

Recipe matrixExample(const std::string& key) {
    return std::ranges::find(catalogue().examples, key, &Example::key)->recipe;
}

/// Large enough for several blocks of columns, with every `gapEvery`th cell empty.
Input typedCells(const Matrix& cells, Index gapEvery = 0) {
    std::string text;
    for (Index row = 0; row < cells.n_rows; ++row) {
        for (Index column = 0; column < cells.n_cols; ++column) {
            const bool isGap = gapEvery > 0 && (column * cells.n_rows + row) % gapEvery == gapEvery - 1;
            text += join(isGap ? "" : formatExact(cells(row, column)), column + 1 < cells.n_cols ? "," : "\n");
        }
    }
    return Input::ofTypedTable(text);
}

/// The updates as textbooks print them, with a weight of 0 for each missing cell.
Matrix textbookModel(const Matrix& data, Matrix templates, Matrix activations, float beta, int iterations) {
    Matrix known(arma::size(data), arma::fill::ones);
    known.elem(arma::find_nonfinite(data)).zeros();
    const Matrix given = Matrix(data).replace(NAN, 0);
    for (int half = 0; half < 2 * iterations; ++half) {
        const Matrix model = plainProduct(templates, activations);
        const Matrix above = known % given % arma::pow(model, beta - 2);
        const Matrix below = known % arma::pow(model, beta - 1);
        if (half % 2 == 0) {
            templates %= plainProduct(above, activations.t()) / plainProduct(below, activations.t());
        } else {
            activations %= plainProduct(templates.t(), above) / plainProduct(templates.t(), below);
        }
    }
    return plainProduct(templates, activations);
}

View viewOfMatrices(Trial& trial, const std::string& show, Index position) {
    return trial.at(position).view(catalogue().method("factorise").viewSettings({{{"show", show}}}));
}

Panel lastPanel(Trial& trial, const std::string& show, const std::string& id) {
    const View view = viewOfMatrices(trial, show, trial.run().lastPosition());
    return findPanel(view, id) != nullptr ? *findPanel(view, id) : throw std::out_of_range(id);
}

Matrix cellsOf(const Panel& panel) {
    const HeatMap& map = panel.map.value();
    Matrix cells(map.raster->rows(), map.raster->columns());
    for (Index cell = 0; cell < cells.n_elem; ++cell) {
        cells[cell] = static_cast<float>(map.valueAt({cell % cells.n_rows, cell / cells.n_rows}));
    }
    return cells;
}

/// By the even-odd rule.
bool encloses(const Curve& polygon, double x, double y) {
    bool inside = false;
    for (Index to = 0, from = polygon.x.size() - 1; to < polygon.x.size(); from = to++) {
        const double share = (y - polygon.y[from]) / (polygon.y[to] - polygon.y[from]);
        if ((polygon.y[from] > y) != (polygon.y[to] > y) && x < std::lerp(polygon.x[from], polygon.x[to], share)) {
            inside = !inside;
        }
    }
    return inside;
}

using FactoriseCommand = CommandLine;

/// A picture's cells give their lowest eight bits to their colour.
constexpr double drawnTolerance = 1e-4;

} // namespace

TEST(Factorise, FollowsTheTextbookWithAndWithoutMissingCells) {
    const Matrix cells = 20 * randomCells(19, 700, 1) + 1;
    for (const auto& [cost, beta] : {std::pair("euclidean", 2.0F), {"kl", 1.0F}}) {
        for (const Index gapEvery : {0, 7}) {
            Trial trial(factorisationOf(typedCells(cells, gapEvery),
                                        {{{"cost", cost}, {"components", 5.0}, {"iterations", 6.0}}}));
            const auto all = trial.run().as<Factorisation>().matrices(trial.end());
            EXPECT_EQ(all.at("V")->has_nan(), gapEvery > 0);
            // Twelve updates in single precision, each a sum of up to 700 terms.
            EXPECT_LT(relativeError(*all.at("WH"), textbookModel(*all.at("V"), *all.at("W0"), *all.at("H0"), beta, 6)),
                      1e-5)
                << cost << ", gaps " << gapEvery;
        }
    }
}

TEST(Factorise, PredictsMissingCellsAndCountsNoCostForThem) {
    const Matrix whole = plainProduct(randomCells(10, 2, 2), randomCells(2, 15, 3));
    for (const char* cost : {"euclidean", "kl", "is"}) {
        Trial trial(
            factorisationOf(typedCells(whole, 7), {{{"cost", cost}, {"components", 2.0}, {"iterations", 600.0}}}));
        // The matrix has the rank of the model, so only slow convergence is left. Zeros in the gaps would give 0.2.
        EXPECT_LT(relativeError(*trial.end().model(), whole), 0.01) << cost;
        EXPECT_LT(trial.end().measures().at(rawCost), 1e-4) << cost;
    }
}

TEST(Factorise, ResultIgnoresTheThreadCount) {
    for (const char* cost : {"euclidean", "kl"}) {
        const Recipe recipe =
            factorisationOf(typedCells(randomCells(9, 1000, 4)), {{{"cost", cost}, {"iterations", 3.0}}});
        EXPECT_TRUE(identical(*Trial(recipe, 1).end().model(), *Trial(recipe, 5).end().model())) << cost;
    }
}

TEST(Factorise, TheToysFirstUpdateIsWhatPaperGives) {
    Recipe recipe = matrixExample("table");
    recipe.settings.values["cost"] = "euclidean";
    recipe.inputs["start-w"] = {{.builtIn = "toy-start-w"}};
    recipe.inputs["start-h"] = {{.builtIn = "toy-start-h"}};
    // H is all ones, so flour's row of W is multiplied by the sum of its row of V, 14, over that of WH, 15.
    EXPECT_FLOAT_EQ(factorsOf(Trial(recipe).at(1)).templates->at(0, 0), 2 * 14.0F / 15);
}

TEST(Factorise, RefusesAMatrixWithNothingInIt) {
    EXPECT_THAT([] { Trial(factorisationOf(Input::ofTypedTable("0,0\n0,"), {})); },
                failsWith<Error>("no cell above zero"));
    EXPECT_THAT([] { Trial(factorisationOf(Input::ofTypedTable("1e-9,0\n0,1e-8"), {})); },
                failsWith<Error>("Multiply"));
}

TEST(Factorise, ExtremeTablesStayFiniteAndCanBeDrawn) {
    for (const char* text :
         {"5", "1,2,3", "1\n2\n3", "1e12,0\n0,1e12", "0,0,0\n0,1e-5,0\n0,0,0", ",a,b\nx,1,\ny,,\nz,2,"}) {
        for (const char* cost : {"euclidean", "kl", "is"}) {
            Trial trial(factorisationOf(Input::ofTypedTable(text),
                                        {{{"cost", cost}, {"components", 2.0}, {"iterations", 20.0}}}));
            EXPECT_TRUE(trial.end().model()->is_finite() && std::isfinite(trial.end().measures().at(rawCost)))
                << text << cost;
            for (const char* show : {"fit", "layers", "svd"}) {
                for (const Panel& panel : viewOfMatrices(trial, show, trial.run().lastPosition())) {
                    EXPECT_TRUE(std::isnormal(panel.x.range.length()) && std::isnormal(panel.y.range.length()))
                        << text << panel.id;
                }
            }
        }
    }
}

TEST(Factorise, FindsTheFeaturesOfTheFaces) {
    Trial trial(matrixExample("faces"));
    Matrix templates = *factorsOf(trial.end()).templates;
    templates.each_row() /= arma::max(templates, 0);
    // The features do not overlap, so no pixel is bright in two templates, and every lit pixel is bright in one.
    const Matrix data = *trial.run().as<Factorisation>().matrices(trial.end()).at("V");
    EXPECT_TRUE(arma::all(arma::sum(templates > 0.5F, 1) == (arma::sum(data, 1) > 0)));
}

TEST(Factorise, ShowsEachTopicAsItsStrongestWords) {
    Trial trial(matrixExample("topics"));
    const std::vector<std::string> words = lastPanel(trial, "fit", "topics").map.value().words;
    using testing::AnyOf;
    EXPECT_THAT(std::vector(words.begin(), words.begin() + 3),
                testing::UnorderedElementsAre(AnyOf("bees", "hive"), AnyOf("dough", "bread"), AnyOf("melody", "song")));
    EXPECT_THAT(words, testing::Not(testing::Contains("the")));
    const auto inspection = trial.run().as<Factorisation>().inspect(trial.end(), {"topics", {1, 0}});
    EXPECT_THAT(inspection.value().title, testing::HasSubstr(words[1]));
}

TEST(Factorise, LayersSumToTheModel) {
    Trial trial(matrixExample("table"));
    const Matrix sum = cellsOf(lastPanel(trial, "layers", "layer-1")) + cellsOf(lastPanel(trial, "layers", "layer-2"));
    EXPECT_LT(relativeError(sum, *trial.end().model()), drawnTolerance);
}

TEST(Factorise, TheSvdHasNegativeCellsAndFitsAtLeastAsWell) {
    const Matrix cells = randomCells(6, 8, 5);
    Trial trial(factorisationOf(typedCells(cells), {{{"cost", "euclidean"}, {"components", 3.0}}}));
    const Matrix vectors = cellsOf(lastPanel(trial, "svd", "svd-vectors"));
    const Matrix model = cellsOf(lastPanel(trial, "svd", "svd-model"));
    EXPECT_LT(vectors.min(), 0);
    EXPECT_LT(relativeError(plainProduct(vectors, cellsOf(lastPanel(trial, "svd", "svd-weights"))), model),
              drawnTolerance);
    EXPECT_LT(relativeError(model, cells), relativeError(*trial.end().model(), cells));
}

TEST(Factorise, TheModelLiesInsideTheConeWhileTheDataStayStill) {
    for (const double parts : {2.0, 3.0}) {
        Trial trial(factorisationOf(typedCells(randomCells(6, 30, 6)), {{{"components", parts}}}));
        const auto curvesAt = [&trial](Index position) {
            std::vector<Curve> curves = findPanel(viewOfMatrices(trial, "fit", position), "cone")->curves;
            std::erase_if(curves,
                          [](const Curve& curve) { return curve.style == Curve::Style::Line || curve.x.size() == 1; });
            return curves;
        };
        const std::vector<Curve> early = curvesAt(2);
        const std::vector<Curve> later = curvesAt(12);
        EXPECT_NE(early.at(0).y, later.at(0).y);
        EXPECT_EQ(early.at(1).y, later.at(1).y);
        ASSERT_EQ(later.at(2).x.size(), 30);
        for (Index point = 0; point < 30; ++point) {
            EXPECT_TRUE(encloses(later[0], later[2].x[point], later[2].y[point])) << parts << " parts, point " << point;
        }
    }
}

TEST(Factorise, EachPixelOfAGalleryKnowsItsCell) {
    const factorise::Gallery gallery({3, 2}, 5);
    const Matrix images = randomCells(6, 5, 7);
    const Matrix picture = gallery.pictureOf(images);
    const Matrix blanks = gallery.blanks();
    for (Index pixel = 0; pixel < picture.n_elem; ++pixel) {
        const std::optional<Cell> cell = gallery.cellAt({pixel % picture.n_rows, pixel / picture.n_rows});
        EXPECT_EQ(picture[pixel], cell ? images(cell->row, cell->column) : 0);
        EXPECT_EQ(blanks[pixel], cell ? 0 : 1);
    }
    EXPECT_EQ(arma::accu(1 - blanks), 30);
}

TEST(Factorise, ATypedTableIsKeptInTheProject) {
    const Project project{factorisationOf(Input::ofTypedTable("a,\"b\"\n1,2\n"), {{{"transpose", "on"}}})};
    EXPECT_EQ(projectFromJson(projectToJson(project, "/work"), "/work", catalogue()), project);
    EXPECT_EQ(Trial(project.recipe).end().model()->n_rows, 2);
}

TEST_F(FactoriseCommand, WritesThePredictionsWithTheirLabels) {
    writeText(folder / "films.csv", ",Up,Jaws\nfirst,1,2\nsecond,3,\n");
    ASSERT_EQ(run({"factorise", "--matrix", "films.csv", "--components", "1", "-L", "300", "-o", "out.csv"}), 0)
        << errors;
    Context context;
    const LabelledMatrix written = readMatrix("out.csv", context).matrix;
    EXPECT_THAT(written.rowNames, testing::ElementsAre("first", "second"));
    // Only one matrix of rank one has the three known cells, and 300 iterations come this near to it.
    EXPECT_LT(relativeError(*written.values, {{1, 2}, {3, 6}}), 1e-4);
}

TEST_F(FactoriseCommand, NeverWritesMatricesOverItsOwnInputs) {
    writeText(folder / "v.csv", "1,2\n3,4\n");
    ASSERT_EQ(run({"factorise", "--matrix", "v.csv", "--matrices", "m"}), 0) << errors;
    for (const auto& entry : std::filesystem::directory_iterator("m")) {
        if (entry.path().has_extension()) {
            EXPECT_EQ(run({"factorise", "--matrix", entry.path().string(), "--matrices", "m"}), 2) << entry.path();
        }
    }
    EXPECT_EQ(run({"factorise", "--matrix", "v.csv", "--start-w", "m/W.npy", "--matrices", "m"}), 2);
}

TEST_F(FactoriseCommand, RefusesOutputsThatItCannotGive) {
    writeText(folder / "v.csv", "1,2\n3,4\n");
    for (const auto& [flag, path] :
         {std::pair("-o", "out.wav"), {"--stems", "stems"}, {"--daw", "a.rpp"}, {"-o", "v.csv"}}) {
        EXPECT_EQ(run({"factorise", "--matrix", "v.csv", flag, path}), 2) << flag << ": " << errors;
    }
    EXPECT_EQ(mosaic({"-o", "out.csv"}), 2);
    EXPECT_EQ(contentOf("v.csv"), "1,2\n3,4\n");
}

} // namespace tessera::test
