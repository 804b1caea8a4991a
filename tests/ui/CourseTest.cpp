#include "core/compare/Shown.h"
#include "core/run/InspectedView.h"
#include "tests/support/Signals.h"
#include "ui/lessons/LessonActions.h"

#include <QRegularExpression>

// What the built-in lessons say is true, and is on the page that says it. A number in bold can be read off that page.

namespace tessera::test {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::UnorderedElementsAre;

std::vector<Lesson> lessonsInTheSources(const Catalogue& methods) {
    const std::filesystem::directory_iterator folder(TESSERA_SOURCE_DIR "/resources/lessons");
    std::vector<Lesson> lessons;
    for (const std::filesystem::path& file : std::set<std::filesystem::path>(begin(folder), end(folder))) {
        lessons.push_back(openLesson(file, methods));
    }
    return lessons;
}

/// All the text that panels print, apart from their axes.
std::string writingOn(const View& view) {
    std::string writing;
    for (const Panel& panel : view) {
        writing += join("\n", panel.title, " ", panel.subject);
        for (const LegendEntry& entry : panel.legend) {
            writing += " " + entry.name;
        }
        for (const Label& label : panel.labels) {
            writing += " " + label.text;
        }
        const Index cells = panel.map && panel.map->numbered ? panel.map->raster->values().n_elem : 0;
        for (Index cell = 0; cell < cells; ++cell) {
            const Index rows = panel.map->raster->rows();
            writing += " " + formatSignificant(panel.map->valueAt({cell % rows, cell / rows}));
        }
    }
    return writing;
}

void expectBoldNumbersIn(const std::string& writing, const std::string& markdown) {
    std::vector<double> shown;
    for (const auto& number : QRegularExpression(R"(\d+(\.\d+)?)").globalMatch(QString::fromStdString(writing))) {
        shown.push_back(number.captured().toDouble());
    }
    for (const auto& bold : QRegularExpression(R"(\*\*−?(.*?)\*\*)").globalMatch(QString::fromStdString(markdown))) {
        const QString stated = bold.captured(1);
        // Other vector instructions round differently, which can tip the last decimal.
        const double tolerance = stated.contains('.') ? 1.01 * std::pow(0.1, stated.section('.', 1).size()) : 0.01;
        const double number = parseNumber(stated.toStdString()).value_or(NAN);
        EXPECT_TRUE(std::ranges::any_of(shown, [&](double other) { return std::abs(other - number) < tolerance; }))
            << stated.toStdString() << " is not among:" << writing;
    }
}

double cosineOf(const Matrix& a, const Matrix& b) {
    return arma::dot(a, b) / std::sqrt(arma::dot(a, a) * arma::dot(b, b));
}

/// How much of H's energy is shared with the cell so many rows up in the next frame.
double continuationOf(const Matrix& h, Index rows) {
    const arma::SizeMat size = arma::size(h) - arma::size(rows, 1);
    return arma::accu(h.submat(0, 0, size) % h.submat(rows, 1, size)) / arma::accu(arma::square(h));
}

/// The MIDI pitch of each template's strongest bin.
std::vector<long> pitchesOf(const Matrix& templates) {
    std::vector<long> pitches;
    const double binHz = usualRateHz / (2.0 * static_cast<double>(templates.n_rows - 1));
    for (Index part = 0; part < templates.n_cols; ++part) {
        pitches.push_back(std::lround(hertzToMidi(static_cast<double>(templates.col(part).index_max()) * binHz)));
    }
    return pitches;
}

class Course : public testing::Test {
protected:
    /// Computes every page of a lesson, and checks what holds for all pages. Lessons and pages count from 1.
    void play(Index number) {
        lesson_ = lessonsInTheSources(catalogue()).at(number - 1);
        for (const Lesson::Page& page : lesson_.pages) {
            SCOPED_TRACE(page.title);
            const Project& project = page.project;
            const Project* before = sessions_.empty() ? nullptr : &lesson_.pages[sessions_.size() - 1].project;
            const bool goesOn =
                before != nullptr && before->recipe == project.recipe && before->view.compared == project.view.compared;
            sessions_.push_back(goesOn ? sessions_.back() : sessionOf(project));
            look(page, at(sessions_.size()));
        }
    }

    Snapshot at(Index page) {
        Session& session = *sessions_.at(page - 1);
        return session.at(positionOf(session.run()->steps(), lesson_.pages.at(page - 1).project.position), context_);
    }

    double measure(Index page, const std::string& name = matchedCost) { return at(page).measures().at(name); }
    Matrix matrix(Index page, const std::string& name) {
        return *at(page).run().as<Factorisation>().matrices(at(page)).at(name);
    }
    [[nodiscard]] const Panel& panel(Index page, const std::string& id) const {
        const View& view = views_.at(page - 1);
        return view.at(static_cast<Index>(std::ranges::find(view, id, &Panel::id) - view.begin()));
    }

    /// The page's recipe with other settings.
    [[nodiscard]] Trial varied(Index page, const Settings& change) const {
        Recipe other = lesson_.pages.at(page - 1).project.recipe;
        other.settings = other.settings.overriddenBy(change);
        return Trial(other);
    }

private:
    std::shared_ptr<Session> sessionOf(const Project& project) {
        const Prepared prepared = prepareShown(loader_, catalogue(), project, context_);
        EXPECT_THAT(prepared.warnings, testing::IsEmpty());
        return std::make_shared<Session>(prepared.run, 1e8);
    }

    void look(const Lesson::Page& page, const Snapshot& snapshot) {
        const ViewState& state = page.project.view;
        if (page.project.position != Bookmark()) {
            EXPECT_EQ(snapshot.step().caption.symbol, page.project.position.symbol);
        }
        View view = snapshot.view(catalogue().method(page.project.recipe.method).viewSettings(state.options));
        std::string working;
        if (state.pick) {
            const Inspection inspection = snapshot.run().as<Factorisation>().inspect(snapshot, *state.pick).value();
            view = inspectedView(view, inspection, *state.pick);
            // A pick that has panels of its own leaves the inspector closed.
            for (const std::string& line : inspection.working) {
                working += inspection.panels.empty() ? "\n" + line : "";
            }
        }
        views_.push_back(presented(view, state));
        std::vector<std::string> named = state.presentation.panels;
        std::ranges::transform(state.pointers, std::back_inserter(named), &Pointer::panel);
        std::erase(named, Presentation::gap);
        for (const std::string& id : named) {
            EXPECT_THAT(idsInReadingOrder(views_.back()), Contains(id));
        }
        expectBoldNumbersIn(writingOn(views_.back()) + working, page.text);
    }

    Context context_;
    Loader loader_{catalogue()};
    Lesson lesson_;
    std::vector<std::shared_ptr<Session>> sessions_;
    std::vector<View> views_;
};

} // namespace

TEST(CourseFiles, AreAllBuiltInAndDependOnNoPreset) {
    Catalogue bare = catalogue();
    for (Method& method : bare.methods) {
        for (Preset& preset : method.presets) {
            preset.settings = {};
        }
    }
    EXPECT_EQ(ui::builtInLessons(catalogue()).size(), 14);
    EXPECT_TRUE(lessonsInTheSources(bare) == lessonsInTheSources(catalogue()));
}

TEST_F(Course, TheBakersRecipesComeBackUpToScaleUnlessAZeroForbidsIt) {
    play(1);
    EXPECT_TRUE(identical(*at(2).model(), matrix(2, "V")));
    EXPECT_EQ(arma::accu(arma::square(matrix(3, "V") - *at(3).model())), 64);
    EXPECT_EQ(arma::accu(arma::square(matrix(3, "V"))), 224);
    for (Index part = 0; part < 2; ++part) {
        // The true recipes have a cosine of 0.33 with each other.
        EXPECT_GT(cosineOf(matrix(6, "W").col(part), matrix(2, "W").col(part)), 0.999);
    }
    EXPECT_EQ(matrix(7, "W")(1, 1), 0);
}

TEST_F(Course, TemplatesBecomeTheThreeNotes) {
    play(2);
    EXPECT_THAT(pitchesOf(matrix(4, "W")), ElementsAre(60, 64, 67));
    // The thump in the box is in frame 43, and the last 725 bins lie above that note's strong harmonics.
    const auto thumpOf = [](const Matrix& spectra) { return arma::accu(spectra.col(43).tail(725)); };
    EXPECT_LT(thumpOf(*at(5).model()), thumpOf(matrix(5, "V")));
}

TEST_F(Course, TheFourthPartIsTheHammerEachCostWinsByItselfAndEqualStartsStayEqual) {
    play(3);
    const Matrix templates = matrix(3, "W");
    const Index flattest = (arma::max(templates) / arma::sum(templates)).eval().index_min();
    std::vector<long> notes = pitchesOf(templates);
    notes.erase(notes.begin() + static_cast<std::ptrdiff_t>(flattest));
    EXPECT_THAT(notes, UnorderedElementsAre(60, 64, 67));

    // The table's last three columns are the costs, in the order of their names.
    const QStringList lines = QString::fromStdString(at(4).run().as<Comparing>().table(at(4))).trimmed().split('\n');
    std::vector<std::string> winners;
    for (const int column : {-3, -2, -1}) {
        const auto costIn = [column](const QString& line) { return line.section(',', column, column).toDouble(); };
        winners.push_back(std::ranges::min(lines.mid(1), {}, costIn).section(',', 0, 0).toStdString());
    }
    EXPECT_THAT(winners, ElementsAre("Euclidean", "IS", "KL"));
    EXPECT_TRUE(identical(matrix(5, "W").col(0), matrix(5, "W").col(2)));
    for (const char* start : {"start-templates", "start-activations"}) {
        Trial random = varied(5, {{{start, "random"}}});
        EXPECT_THAT(pitchesOf(*factorsOf(random.end()).templates), UnorderedElementsAre(60, 64, 67)) << start;
    }
}

TEST_F(Course, SeedsEndAlikeOrInLocalMinimaAndPerfectFitsAreMany) {
    play(4);
    const double best = at(1).measures().at("cost of run 1");
    std::vector<double> slowSeeds;
    for (const double seed : {1, 2, 3, 4, 5, 6, 7, 8}) {
        // The slow ones are 5% higher, and the others within 0.01%.
        if (measure(1, join("cost of run ", seed)) > 1.01 * best) {
            slowSeeds.push_back(seed);
            EXPECT_LT(varied(1, {{{"seed", seed}, {"iterations", 200.0}}}).end().measures().at(rawCost), 1.01 * best);
        }
    }
    EXPECT_THAT(slowSeeds, ElementsAre(3, 7));
    for (Index page = 3; page <= 6; ++page) {
        EXPECT_TRUE(identical(*at(page).model(), matrix(page, "V"))) << page;
    }
    const Matrix mixedWeek{{2, 1, 3, 5, 4}, {1, 2, 3, 4, 5}};
    EXPECT_TRUE(identical(plainProduct(matrix(3, "W"), mixedWeek), matrix(6, "V")));
}

TEST_F(Course, NmfFindsFeaturesThatDoNotOverlapAndTheSvdFitsCloser) {
    play(5);
    const Matrix features = matrix(2, "W");
    for (Index part = 1; part < features.n_cols; ++part) {
        for (Index other = 0; other < part; ++other) {
            // Two whole faces have a cosine of about a half.
            EXPECT_LT(cosineOf(features.col(part), features.col(other)), 0.05);
        }
    }
    const auto errorOf = [this](const std::string& id) {
        return QString::fromStdString(panel(4, id).subject).remove(QRegularExpression("[^0-9.]")).toDouble();
    };
    EXPECT_LT(errorOf("svd-model"), errorOf("model"));
}

TEST_F(Course, TopicsAreBeesBakingAndMusicAndTheLastTextsMixTwo) {
    play(6);
    // The words are stored column by column, so the first three are the strongest of each topic.
    const auto strongestOn = [this](Index page) {
        const std::vector<std::string>& words = panel(page, "topics").map.value().words;
        return std::vector(words.begin(), words.begin() + 3);
    };
    EXPECT_THAT(strongestOn(2), UnorderedElementsAre(testing::AnyOf("bees", "hive"), testing::AnyOf("dough", "bread"),
                                                     testing::AnyOf("song", "melody")));
    EXPECT_THAT(strongestOn(4), testing::Each("the"));
    const Matrix activations = matrix(3, "H");
    const Matrix words = activations.each_col() % arma::sum(matrix(3, "W")).t();
    for (Index text = 0; text < words.n_cols; ++text) {
        EXPECT_EQ(arma::accu(words.col(text) > 0.2F * arma::accu(words.col(text))), text < 9 ? 1 : 2) << text;
    }
}

TEST_F(Course, LongerTemplatesSharpenTheDrumsAndAScoresZerosStay) {
    play(7);
    EXPECT_LT(continuationOf(matrix(2, "H"), 0), continuationOf(matrix(1, "H"), 0));
    // The snare's first stroke is at frame 54.
    const Snapshot end = at(4).other(at(4).run().lastPosition());
    EXPECT_EQ(factorsOf(end).activations->row(1).head(50).max(), 0);
}

TEST_F(Course, AScoreSeparatesTheHands) {
    play(8);
    EXPECT_EQ(matrix(3, "W").n_cols, 10);
    for (const std::string factor : {"W", "H"}) {
        EXPECT_EQ(arma::accu((matrix(3, factor) == 0) % (matrix(4, factor) > 0)), 0) << "zeros stay in " << factor;
    }
}

TEST_F(Course, APlainMosaicRepeatsFrames) {
    play(9);
    EXPECT_GT(continuationOf(matrix(2, "H"), 0), continuationOf(matrix(2, "H"), 1));
}

TEST_F(Course, EachRulesPageShowsThatRule) {
    play(10);
    EXPECT_EQ(at(2).step().caption.operation, Operation::Repetition);
    EXPECT_EQ(continuationOf(matrix(2, "H"), 0), 0);
    EXPECT_EQ(at(3).step().caption.operation, Operation::Polyphony);
    EXPECT_LE(arma::sum(matrix(3, "H") > 0, 0).max(), 10);
    EXPECT_EQ(at(4).step().caption.operation, Operation::Continuity);
    EXPECT_GT(continuationOf(matrix(4, "H"), 1), continuationOf(matrix(4, "H"), 0));
}

TEST_F(Course, RulesPayForDiagonalsWithFit) {
    play(11);
    EXPECT_GT(measure(1), at(1).other(at(1).position() - 1).measures().at(matchedCost));
    EXPECT_LT(measure(2), measure(1));
    EXPECT_LT(measure(3, "cost of run 1"), measure(3, "cost of run 2"));
    EXPECT_LT(measure(3, "cost of run 2"), measure(4));
}

TEST_F(Course, FramesSoundBeforeTheStrokeAndOneShotsDoNot) {
    play(12);
    // The snare is struck at 0.625 s.
    const auto riseDb = [this](Index page) {
        const SharedSound sound = at(page).result();
        return ratioToDecibels(rmsOf(*sound, {0.625, 0.655}) / rmsOf(*sound, {0.59, 0.62}));
    };
    EXPECT_LT(riseDb(2), 6);
    EXPECT_GT(riseDb(4), 20);
}

TEST_F(Course, TransposingMoreThanHalvesTheCost) {
    play(13);
    EXPECT_LT(measure(3), 0.5 * measure(2));
}

TEST_F(Course, WarpingCostsLessThanTheDiagonalAndBandsFitBetter) {
    play(14);
    EXPECT_LT(panel(2, "global").map.value().raster->values().back(),
              arma::trace(panel(2, "local").map.value().raster->values()));
    EXPECT_LT(measure(3), measure(1));
}

} // namespace tessera::test
