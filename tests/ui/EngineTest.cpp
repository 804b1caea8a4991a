#include "core/base/Error.h"
#include "tests/support/Printing.h"
#include "tests/support/WindowDriver.h"

#include <deque>

namespace tessera::test {
namespace {

using Phase = ui::Engine::Phase;

/// Runs jobs and delivers replies only when it is told to, so that a test can act between any two replies.
class HandExecutor : public ui::Executor {
public:
    void enqueue(Task task) override { tasks_.push_back(std::move(task)); }
    void cancel() override { tasks_.clear(); }
    void post(std::function<void()> call) override { replies_.push_back(std::move(call)); }

    /// Delivers one reply, and runs a job first if none is waiting. False when there was nothing to do.
    bool step() {
        if (replies_.empty() && !tasks_.empty()) {
            const Task task = std::move(tasks_.front());
            tasks_.pop_front();
            try {
                task.job(context_);
            } catch (const std::exception& failure) {
                task.onFailure(describe(failure));
            }
        }
        if (replies_.empty()) {
            return false;
        }
        const std::function<void()> reply = std::move(replies_.front());
        replies_.pop_front();
        reply();
        return true;
    }

private:
    Context context_{1};
    std::deque<Task> tasks_;
    std::deque<std::function<void()>> replies_;
};

/// Has another run's steps and view, and no facet.
class BareRun : public Run {
public:
    explicit BareRun(const SharedRun& whole) : Run(whole->settings()), whole_(whole) {}

    [[nodiscard]] const Steps& steps() const override { return whole_->steps(); }
    [[nodiscard]] Measures measure(const Snapshot& /*snapshot*/) const override { return {}; }
    [[nodiscard]] View view(const Snapshot& /*snapshot*/, const Settings& /*options*/) const override {
        return {{.id = "bare", .x = {.range = {0, 1}}, .y = {.range = {0, 1}}}};
    }

private:
    SharedRun whole_;
};

/// A bare run that gives a preview, and then fails to render its result.
class FailingRun : public BareRun, public Audible {
public:
    explicit FailingRun(const SharedRun& whole) : BareRun(whole), tracks_(whole->as<Audible>().tracks()) {}

    [[nodiscard]] std::vector<Track> tracks() const override { return tracks_; }
    [[nodiscard]] SharedSound preview(Index /*position*/, Interval /*seconds*/, Context& /*context*/) const override {
        return share(tone(100, 0.1));
    }
    [[nodiscard]] Sound render(const Snapshot& /*snapshot*/, const std::string& track) const override {
        return track == resultTrack().id ? throw Error("It broke.") : tone(200, 0.1);
    }

private:
    std::vector<Track> tracks_;
};

class EngineByHand : public testing::Test {
protected:
    EngineByHand() {
        for (Method& method : methods.methods) {
            method.runs.prepare = [this, plain = method.runs.prepare](auto&&... arguments) {
                ++runsMade;
                return wrap(plain(arguments...));
            };
        }
        QObject::connect(
            &engine, &ui::Engine::failed,
            [this](const QString& /*message*/, const std::filesystem::path& file) { blamed.push_back(file); });
    }

    void finish() const {
        while (executor->step()) {
        }
    }

    void stepUntil(const std::function<bool()>& condition) const {
        while (!condition()) {
            ASSERT_TRUE(executor->step());
        }
    }

    void open(const Project& project) {
        document.reset(project, {});
        finish();
    }

    void set(const std::string& key, double value) {
        Recipe changed = document.recipe();
        changed.settings.values[key] = value;
        document.edit(changed, QString::fromStdString(key));
    }

    /// The demo's settings, on a target and three sources from files.
    [[nodiscard]] Recipe withFiles() const {
        Recipe recipe = exampleRecipe("demo");
        recipe.inputs = {{"target", {{writeWav(folder / "song.wav", inTurn({tone(300, 0.3), tone(900, 0.3)}))}}}};
        for (const int hertz : {300, 600, 900}) {
            recipe.inputs["source"].push_back({writeWav(folder / join(hertz, ".wav"), tone(hertz, 0.4))});
        }
        return recipe;
    }

    [[nodiscard]] SharedSound heard() { return engine.playback().chosen()->sound; }

    void expectAtRestOn(const Recipe& recipe) {
        ASSERT_EQ(engine.phase(), Phase::Resting);
        ASSERT_NE(engine.response(), nullptr);
        EXPECT_EQ(engine.finalResponse().get(), engine.response());
        EXPECT_EQ(document.recipe(), recipe);
        EXPECT_EQ(engine.response()->recipe, recipe);
        EXPECT_EQ(engine.response()->position, engine.position());
        EXPECT_TRUE(identical(heard()->samples, Trial(recipe).at(engine.position()).mix(recipe)->samples));
    }

    Folder folder;
    Catalogue methods = catalogue();
    int runsMade = 0;
    std::function<SharedRun(SharedRun)> wrap = [](SharedRun run) { return run; };
    std::vector<std::filesystem::path> blamed;
    HandExecutor* executor = new HandExecutor;
    /// With no patience, every job shows where it is.
    ui::Engine engine{methods, std::unique_ptr<ui::Executor>(executor), {}, 1};
    ui::Document& document = engine.document();
    const Recipe toy = exampleRecipe("toy");
};

} // namespace

TEST_F(EngineByHand, StepShowsItsPictureFirstAndAChangeItsSound) {
    open({toy});
    SharedSound before = heard();
    engine.stepByIteration(-1);
    EXPECT_EQ(engine.phase(), Phase::Solving);
    stepUntil([&] { return engine.phase() == Phase::Rendering; });
    EXPECT_EQ(engine.response()->position, engine.position());
    EXPECT_EQ(heard(), before);
    EXPECT_EQ(engine.finalResponse(), nullptr);
    finish();
    expectAtRestOn(toy);

    before = heard();
    set("polyphony", 3);
    stepUntil([&] { return engine.response()->recipe != toy; });
    EXPECT_LT(engine.response()->position, engine.position()) << "a picture from along the way";
    stepUntil([&] { return heard() != before; });
    EXPECT_EQ(engine.phase(), Phase::Solving);
    finish();
    expectAtRestOn(document.recipe());
}

TEST_F(EngineByHand, CancelAfterAnyReplyLeavesTheOldResultOrTheNewOneWhole) {
    // The target is long, so that a short loop has a preview.
    Project project{withFiles()};
    writeWav(folder / "song.wav", tone(300, 20));
    project.recipe.settings.values["iterations"] = 3.0;
    project.view.loop = Interval{1, 1.3};
    Recipe unticked = project.recipe;
    unticked.setEdit({"source", 0}, {.excluded = true});
    open(project);
    const SharedSound before = heard();
    std::set<SharedSound> early;
    for (int replies = 0; document.recipe() != unticked; ++replies) {
        document.edit(unticked, "unticking");
        for (int done = 0; done < replies; ++done) {
            executor->step();
        }
        const bool committed = engine.finalResponse() != nullptr;
        if (!committed && heard() != before && rmsOf(*heard(), {10, 11}) == 0) {
            early.insert(heard());
        }
        engine.cancel();
        finish();
        EXPECT_EQ(engine.response()->recipe, committed ? unticked : project.recipe);
        EXPECT_EQ(engine.response()->position, engine.response()->run().lastPosition());
        EXPECT_EQ(heard() == before, !committed);
        ASSERT_EQ(document.recipe() == unticked, committed);
    }
    EXPECT_FALSE(early.empty()) << "no preview was ever played";
    expectAtRestOn(unticked);
}

TEST_F(EngineByHand, FailureAfterAPreviewBringsBackTheSound) {
    open({.recipe = toy, .view = {.loop = Interval{0, 0.1}}});
    const SharedSound before = heard();
    wrap = [](const SharedRun& run) { return std::make_shared<FailingRun>(run); };
    set("polyphony", 3);
    stepUntil([&] { return heard() != before; });
    finish();
    EXPECT_EQ(blamed.size(), 1);
    expectAtRestOn(toy);
}

TEST_F(EngineByHand, RepliesToAnEarlierRequestAreDropped) {
    open({toy});
    set("polyphony", 3);
    executor->step();
    set("continuity", 0);
    QObject::connect(&engine, &ui::Engine::responseChanged,
                     [&] { EXPECT_EQ(engine.response()->recipe, document.recipe()); });
    finish();
    expectAtRestOn(document.recipe());
}

TEST_F(EngineByHand, CancelledUndoIsRedoneAndCancelledDragGoesBackToItsLastResult) {
    open({toy});
    set("polyphony", 3);
    finish();
    const Recipe edited = document.recipe();
    set("polyphony", 4);
    engine.cancel();
    expectAtRestOn(edited);
    while (!document.undoName().isEmpty()) {
        document.undo();
    }
    engine.cancel();
    expectAtRestOn(edited);
}

TEST_F(EngineByHand, CancelledNewSoundsBringBackTheLoopAndThePosition) {
    open({toy, {"", 3, "P"}});
    document.changeView([](ViewState& view) { view.loop = Interval{0.1, 0.2}; });
    const Project before = document.project();
    engine.startOver(withFiles(), "new sounds");
    executor->step();
    engine.cancel();
    finish();
    expectAtRestOn(toy);
    EXPECT_EQ(document.view(), before.view);
    EXPECT_EQ(document.project().position, before.position);
    EXPECT_EQ(engine.playback().regions().size(), 1);
}

TEST_F(EngineByHand, RunAdvancesAfterACancelAndACancelStopsItAtTheStepOnShow) {
    open({toy});
    engine.stepByIteration(-1);
    stepUntil([&] { return engine.phase() == Phase::Rendering; });
    engine.cancel();
    engine.setPace({0});
    engine.setRunning(true);
    WindowDriver::waitFor([&] {
        executor->step();
        return engine.phase() == Phase::Rendering && engine.response()->position == 8;
    });
    engine.cancel();
    finish();
    EXPECT_EQ(engine.position(), 8);
    expectAtRestOn(toy);
}

TEST_F(EngineByHand, EndDuringTheFirstLoadGoesToTheEnd) {
    document.reset({toy, startBookmark}, {});
    engine.setRunning(true);
    engine.goTo(~Index{0});
    finish();
    EXPECT_EQ(engine.position(), engine.response()->run().lastPosition());
    expectAtRestOn(toy);
}

TEST_F(EngineByHand, PlayAfterACancelledFirstLoadLoadsAgain) {
    document.reset({toy, startBookmark}, {});
    engine.setRunning(true);
    engine.playback().setPlaying(true);
    executor->step();
    engine.cancel();
    finish();
    EXPECT_EQ(engine.response(), nullptr);
    EXPECT_FALSE(engine.playback().isPlaying() || engine.isBusy() || engine.isRunning());
    engine.playback().setPlaying(true);
    finish();
    EXPECT_TRUE(engine.playback().isPlaying());
    EXPECT_EQ(engine.position(), engine.response()->run().lastPosition());
    expectAtRestOn(toy);
}

TEST_F(EngineByHand, MuteSolvesNothingAgainEvenAfterACancel) {
    Recipe recipe = withFiles();
    open({recipe});
    const void* solved = engine.response()->state.allocations().back().address;
    // Holding the state keeps its address from being used again.
    const ui::SharedResponse held = engine.finalResponse();
    for (const Index source : {0, 2}) {
        const int before = runsMade;
        recipe.setMuted({{"source", source}}, true);
        document.edit(recipe, "muting");
        finish();
        EXPECT_EQ(runsMade, before);
        EXPECT_EQ(engine.response()->state.allocations().back().address, solved);
        expectAtRestOn(recipe);
        set("polyphony", 3);
        executor->step();
        engine.cancel();
    }
}

TEST_F(EngineByHand, NumberedMutesAreAdoptedBeforeAnythingIsHeard) {
    Recipe muted = withFiles();
    Project project{muted};
    project.numberedMutes = {2};
    muted.setMuted({{"source", 2}}, true);
    QObject::connect(&engine, &ui::Engine::responseChanged, [&] {
        EXPECT_TRUE(engine.response() == nullptr || engine.response()->recipe.mutes({{"source", 2}}));
    });
    open(project);
    expectAtRestOn(muted);
    EXPECT_FALSE(document.isModified());
    EXPECT_EQ(runsMade, 1);

    document.reset(project, {});
    set("polyphony", 3);
    finish();
    EXPECT_TRUE(document.isModified());
    document.undo();
    finish();
    expectAtRestOn(muted);
}

TEST_F(EngineByHand, NumberedMutesNeverLandOnAnotherSound) {
    Project project{withFiles()};
    project.numberedMutes = {1};
    document.reset(project, {});
    Recipe fewer = project.recipe;
    fewer.setEdit({"source", 0}, {.excluded = true});
    document.edit(fewer, "unticking");
    finish();
    EXPECT_FALSE(document.recipe().mutes({{"source", 2}}));
    document.undo();
    finish();
    project.recipe.setMuted({{"source", 1}}, true);
    expectAtRestOn(project.recipe);
}

TEST_F(EngineByHand, MissingFileOfTheResultKeepsTheEditAndANewOneDoesNot) {
    const Recipe recipe = withFiles();
    open({recipe});
    Recipe more = recipe;
    more.inputs["source"].push_back({folder / "never.wav"});
    document.edit(more, "adding");
    finish();
    expectAtRestOn(recipe);

    rename(folder / "600.wav", folder / "moved.wav");
    set("polyphony", 3);
    finish();
    EXPECT_THAT(blamed, testing::ElementsAre(std::filesystem::path(), folder / "600.wav"));
    EXPECT_EQ(document.recipe().settings.number("polyphony"), 3);
    EXPECT_EQ(engine.response(), nullptr) << "the old result is not this document's";
    EXPECT_EQ(engine.playback().chosen(), nullptr);
    document.relocate(folder / "600.wav", folder / "moved.wav");
    finish();
    expectAtRestOn(document.recipe());
}

TEST_F(EngineByHand, RunWithNoSoundIsShownSteppedAndComparedInTheWindow) {
    wrap = [](const SharedRun& run) { return std::make_shared<BareRun>(run); };
    WindowDriver driver;
    driver.methods = &methods;
    driver.open("toy");
    driver.engine().document().changeView([](ViewState& view) { view.loop = Interval{0, 1}; });
    driver.press(Qt::Key_Left);
    driver.press(Qt::Key_Space);
    EXPECT_EQ(driver.text("Position"), "Iteration 4 of 5");
    EXPECT_FALSE(driver.engine().playback().isPlaying());
    for (const char* name : {"Export Sound", "Export Stems", "Export Matrices"}) {
        EXPECT_FALSE(driver.window->findChild<QAction*>(name)->isEnabled()) << name;
    }
    driver.command("Contrast");
    EXPECT_TRUE(driver.response().comparing);
    EXPECT_EQ(driver.engine().playback().chosen(), nullptr);
}

} // namespace tessera::test
