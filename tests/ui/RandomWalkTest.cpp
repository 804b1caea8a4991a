#include "core/base/Random.h"
#include "core/run/FactorEditor.h"
#include "tests/support/Printing.h"
#include "tests/support/WindowDriver.h"
#include "ui/arrange/PieceView.h"

// TESSERA_WALK_STEPS and TESSERA_WALK_SEED give a longer or another walk.

namespace tessera::test {
namespace {

/// Folds large counts of iterations into a few. A limit would hide a stale result, as all large counts would sound
/// alike.
Settings withFewIterations(Settings settings) {
    constexpr double most = 4;
    for (const char* key : {"iterations", "learn-iterations", "settle", "griffin-lim"}) {
        if (settings.values.contains(key) && !settings.isAutomatic(key) && settings.number(key) > most) {
            settings.values[key] = most - std::fmod(settings.number(key), most - 1);
        }
    }
    return settings;
}

void shortenRuns(Method& method) {
    if (method.runs.offers<LearnsFactors>()) {
        // An edit by hand asks for more iterations and must get them, so these methods only start with few.
        for (Preset& preset : method.presets) {
            preset.settings = withFewIterations(method.recipe(preset.key).settings);
        }
        return;
    }
    method.runs.prepare = [whole = method.runs.prepare](const LoadedInputs& inputs, const Settings& settings,
                                                        Cache& cache, Context& context) {
        return whole(inputs, withFewIterations(settings), cache, context);
    };
}

/// The real methods and examples, with few iterations and the start of each built-in sound, so that any action is
/// cheap.
Catalogue shortenedCatalogue() {
    constexpr double keptSeconds = 0.6;
    Catalogue shortened = catalogue();
    for (auto& entry : shortened.builtInSounds) {
        Sound sound = entry.second();
        const auto kept = static_cast<Index>(keptSeconds * sound.rateHz);
        sound.samples = Matrix(sound.samples.head_rows(std::min(sound.length(), kept)));
        entry.second = [sound] { return sound; };
    }
    std::ranges::for_each(shortened.methods, shortenRuns);
    for (Example& example : shortened.examples) {
        if (shortened.method(example.recipe.method).runs.offers<LearnsFactors>()) {
            example.recipe.settings = withFewIterations(example.recipe.settings);
        }
    }
    return shortened;
}

/// Making the sounds takes longer than many actions do, so all walks share them.
const Catalogue& catalogueForWalks() {
    static const Catalogue shortened = shortenedCatalogue();
    return shortened;
}

/// One thing that a user might do. It returns false when there was nothing to do it to.
using WalkAct = std::function<bool()>;

/// A recipe computed from nothing, with no part of the window.
class FreshRun {
public:
    FreshRun(const Catalogue& methods, const Recipe& recipe)
        : loader_(methods), session_(loader_.prepare(loader_.load(recipe, context_), context_).run, 1e8) {}

    Snapshot at(const Bookmark& position) {
        return session_.at(positionOf(session_.run()->steps(), position), context_);
    }

private:
    Context context_{1};
    Loader loader_;
    Session session_;
};

class RandomWalk : public WindowTest {
protected:
    RandomWalk() {
        methods = &shortened;
        QObject::connect(&refuser, &QTimer::timeout, [] {
            if (QWidget* open = QApplication::activePopupWidget() != nullptr ? QApplication::activePopupWidget()
                                                                             : QApplication::activeModalWidget()) {
                open->close();
            }
        });
    }

    ~RandomWalk() override { window.reset(); }

    template <typename Items>
    auto anyOf(const Items& items) {
        return items[std::min<qsizetype>(
            static_cast<qsizetype>(random.between(0, static_cast<double>(std::ssize(items)))), std::ssize(items) - 1)];
    }

    /// Uses a widget that is on show, if there is one.
    template <typename Widget, typename Use>
    bool withAny(const Use& use) {
        QList<Widget*> all = window->findChildren<Widget*>();
        all.removeIf([](const QWidget* widget) { return !widget->isVisible() || !widget->isEnabled(); });
        return !all.empty() && use(*anyOf(all));
    }

    static bool tryCommand(QAction& command) {
        const bool enabled = command.isEnabled() && !command.isSeparator();
        if (enabled) {
            command.trigger();
        }
        return enabled;
    }

    static bool tryButton(QAbstractButton& button) {
        const bool enabled = button.isEnabled();
        button.click();
        return enabled;
    }

    QPoint anyPixel() {
        return QPointF(random.between(0, plots().width()), random.between(0, plots().height())).toPoint();
    }

    bool triggerAnyCommand() {
        QList<QAction*> commands = window->findChildren<QAction*>();
        commands.removeIf([](const QAction* action) {
            return !action->isEnabled() || !action->isVisible() || action->objectName() == "Quit" ||
                   action->objectName().isEmpty();
        });
        return tryCommand(*anyOf(commands));
    }

    bool moveSlider(QAbstractSlider& slider) {
        const int before = slider.value();
        const auto wanted = static_cast<int>(random.between(slider.minimum(), slider.maximum()));
        slider.setValue(wanted);
        return wanted != before;
    }

    bool chooseAnyEntry(QComboBox& box) {
        if (box.count() == 0) {
            return false;
        }
        box.setCurrentIndex(static_cast<int>(random.between(0, box.count() - 0.01)));
        emit box.activated(box.currentIndex());
        return true;
    }

    bool clickAnywhere() {
        if (!plots().isVisible()) {
            return false;
        }
        QTest::mouseClick(&plots(), Qt::LeftButton, {}, anyPixel());
        return true;
    }

    bool dragAnywhere() {
        if (!plots().isVisible()) {
            return false;
        }
        const Qt::KeyboardModifiers held = random.unit() < 0.5 ? Qt::ShiftModifier : Qt::NoModifier;
        QTest::mousePress(&plots(), Qt::LeftButton, held, anyPixel());
        QTest::mouseMove(&plots(), anyPixel());
        QTest::mouseRelease(&plots(), Qt::LeftButton, held, anyPixel());
        return true;
    }

    bool dropAnything() {
        drop(*window, {anyOf(std::array{song, hit, folder.path(), folder / "gone.wav"})}, {}, false);
        return true;
    }

    bool toggleAnyMute() {
        auto* parts = window->findChild<QListWidget*>("Part list");
        if (!parts->isEnabled() || parts->count() == 0 || !parts->item(0)->data(Qt::CheckStateRole).isValid()) {
            return false;
        }
        QListWidgetItem* item = parts->item(static_cast<int>(random.between(0, parts->count() - 0.01)));
        item->setCheckState(item->checkState() == Qt::Checked ? Qt::Unchecked : Qt::Checked);
        ++mutes;
        return true;
    }

    /// Exports in the midst of whatever is going on. The file must hold what was asked for at that moment.
    bool exportSound() {
        auto* action = window->findChild<QAction*>("Export Sound");
        if (!action->isEnabled()) {
            return false;
        }
        const Project asked = engine().document().project();
        const Bookmark position = engine().isRunning() ? Bookmark() : asked.position;
        const std::filesystem::path file = exported / "walk.wav";
        refuser.stop();
        answerFileDialog(file, "Float WAV");
        action->trigger();
        forgetAnswers();
        refuser.start();
        waitFor([&] { return !window->isExporting(); });
        if (exists(file)) {
            EXPECT_TRUE(identical(readBack(file).samples,
                                  FreshRun(shortened, asked.recipe).at(position).mix(asked.recipe)->samples));
            remove(file);
            ++exports;
        } else {
            EXPECT_NE(message(), "") << "an export came to nothing without a word";
        }
        return true;
    }

    /// A click, a double click or a drag, most often on a grain.
    bool workTheTimeline(ui::PieceView& timeline) {
        QWidget* surface = timeline.viewport();
        QPoint from = QPointF(random.between(0, surface->width()), random.between(0, surface->height())).toPoint();
        const std::vector<ui::Lanes::Lane>& lanes = timeline.lanes().all();
        if (!lanes.empty() && !lanes.front().clips.empty() && random.unit() < 0.5) {
            const Interval seconds = anyOf(lanes.front().clips).seconds;
            from = {qRound(timeline.pieceLayout().xOf((seconds.low + seconds.high) / 2)),
                    timeline.pieceLayout().laneRect(0).center().y()};
        }
        const double kind = random.unit();
        if (kind < 0.2) {
            QTest::mouseDClick(surface, Qt::LeftButton, {}, {from.x(), timeline.pieceLayout().sections.center().y()});
            return true;
        }
        QTest::mousePress(surface, Qt::LeftButton, {}, from);
        QTest::mouseRelease(surface, Qt::LeftButton, {},
                            from + QPoint(kind < 0.6 ? 0 : qRound(random.between(-200, 200)), 0));
        return true;
    }

    bool workAList(QAbstractItemView& list) {
        const int rows = list.model()->rowCount();
        if (rows == 0) {
            return false;
        }
        const QPersistentModelIndex row = list.model()->index(static_cast<int>(random.between(0, rows - 0.01)), 0);
        list.setCurrentIndex(row);
        if (row.data(Qt::CheckStateRole).isValid() && random.unit() < 0.3) {
            list.model()->setData(row, Qt::Checked - row.data(Qt::CheckStateRole).toInt(), Qt::CheckStateRole);
        }
        return true;
    }

    std::vector<WalkAct> commonActs() {
        const auto anyCommand = [this] { return triggerAnyCommand(); };
        return {anyCommand, anyCommand, anyCommand, [this] { return withAny<QAbstractButton>(tryButton); },
                [this] { return withAny<QAbstractSlider>([this](QAbstractSlider& bar) { return moveSlider(bar); }); },
                [this] { return withAny<QComboBox>([this](QComboBox& box) { return chooseAnyEntry(box); }); },
                [this] { return clickAnywhere(); }, [this] { return dragAnywhere(); },
                [this] { return dropAnything(); }, [this] { return toggleAnyMute(); },
                [this] { return tryCommand(*window->findChild<QAction*>("Cancel")); }, [this] { return exportSound(); },
                // Pages of help stay open beside the window, and would pile up.
                [this] { return withAny<QDialog>([](QDialog& page) { return page.close(); }); }};
    }

    /// What the Arrange workspace adds. The first two lead back to it, since the rest of the walk soon leaves it.
    std::vector<WalkAct> arrangingActs() {
        const auto onTimeline = [this] {
            return withAny<ui::PieceView>([this](ui::PieceView& view) { return workTheTimeline(view); });
        };
        const auto fromMenu = [this] {
            const QMenu* menu = qobject_cast<QMenu*>(window->findChild<QAction*>("Solve Again")->parent());
            return tryCommand(*anyOf(menu->actions()));
        };
        const auto comeBack = [this] {
            window->findChild<QAbstractButton*>("Arrange")->click();
            window->findChild<QAbstractButton*>("Get grains")->click();
            rest();
            return true;
        };
        const auto inList = [this](QAbstractItemView& list) { return workAList(list); };
        return {comeBack,
                comeBack,
                onTimeline,
                onTimeline,
                onTimeline,
                onTimeline,
                fromMenu,
                fromMenu,
                fromMenu,
                [this, inList] { return withAny<QTreeWidget>(inList); },
                [this, inList] { return withAny<QListWidget>(inList); }};
    }

    /// What a factorisation adds. The first leads back to one.
    std::vector<WalkAct> editingActs() {
        const auto comeBack = [this] {
            if (engine().response() == nullptr || response().run().facet<Editable>() == nullptr) {
                const std::string key = anyOf(std::array{"table", "notes"});
                engine().startOver(std::ranges::find(shortened.examples, key, &Example::key)->recipe, "the example");
            }
            window->findChild<QAbstractButton*>("Explore")->click();
            rest();
            engine().pick({anyOf(std::array{"templates", "activations"}), {1, 1}});
            rest();
            return true;
        };
        const auto typeOver = [this] {
            auto* field = window->findChild<QLineEdit*>("Cell value");
            const bool enabled = field->isEnabled();
            field->setText(anyOf(std::array{"0", "3", "1e9", "-1"}));
            QTest::keyClick(field, Qt::Key_Return);
            return enabled;
        };
        const auto paint = [this] {
            window->findChild<QAction*>(anyOf(std::array{"Brush", "Eraser"}))->trigger();
            return dragAnywhere();
        };
        const auto changePart = [this] {
            const bool chosen = workAList(*window->findChild<QListWidget*>("Part list"));
            auto* button = window->findChild<QAbstractButton*>(anyOf(std::array{"Fix", "Release", "Remove part"}));
            return (button != nullptr && tryButton(*button)) || chosen;
        };
        return {comeBack, comeBack, typeOver, typeOver, paint, paint, changePart, changePart};
    }

    /// Does one action, with no wait for the last to finish. One that finds nothing to act upon does not count.
    void act(const std::vector<WalkAct>& acts) {
        bool inArrange = false;
        do {
            inArrange = engine().document().view().arranging;
        } while (!anyOf(acts)());
        ++(inArrange ? actionsInArrange : actionsInExplore);
        QCoreApplication::processEvents();
        QCoreApplication::sendPostedEvents(nullptr, QEvent::DeferredDelete);
    }

    /// Now and then the user hesitates, or waits for the result.
    void pause() {
        constexpr double shareOfEach = 0.07;
        if (const double kind = random.unit(); kind < shareOfEach) {
            QTest::qWait(static_cast<int>(random.between(0, 30)));
        } else if (kind < 2 * shareOfEach) {
            rest();
        }
    }

    void rest() {
        engine().setRunning(false);
        // Polling would take time from the worker. The refuser's timer ends each wait.
        waitFor([this] {
            if (engine().isBusy()) {
                QCoreApplication::processEvents(QEventLoop::WaitForMoreEvents);
            }
            return !engine().isBusy();
        });
        settle();
    }

    void checkPictureAndSound(const Project& project) {
        FreshRun fresh(shortened, project.recipe);
        const Snapshot snapshot = fresh.at(project.position);
        // An inspection puts panels of its own among the run's.
        // Arrange draws kept grains, and nothing of the solver.
        const bool onlyKept = project.view.arranging && project.recipe.piece.kept;
        const View expected =
            response().inspection || onlyKept
                ? View()
                : presented(snapshot.view(engine().method().viewSettings(project.view.options)), project.view);
        for (const Panel& drawn : expected) {
            ASSERT_TRUE(!drawn.map || identical(panel(drawn.id).map->raster->values(), drawn.map->raster->values()))
                << drawn.id;
        }
        if (snapshot.run().facet<Audible>() == nullptr) {
            ASSERT_TRUE(engine().playback().tracks().empty());
            return;
        }
        const ui::Playable& chosen = *engine().playback().chosen();
        ASSERT_NE(chosen.sound, nullptr);
        if (onlyKept && chosen.track.link != snapshot.run().as<Audible>().resultTrack().link) {
            // There the Source track has only the sounds in use.
            return;
        }
        const SharedSound sound = chosen.track.isResult ? snapshot.mix(project.recipe) : snapshot.sound(chosen.track);
        ASSERT_TRUE(identical(chosen.sound->samples, sound->samples)) << chosen.track.id;
    }

    void checkComparedSounds(const std::vector<Take>& takes) {
        for (Index side = 0; side < takes.size() && !engine().playback().tracks().empty(); ++side) {
            const Take& take = takes[side];
            ASSERT_TRUE(identical(engine().playback().tracks().at(side + 1).sound->samples,
                                  FreshRun(shortened, take.recipe).at(take.position).mix(take.recipe)->samples));
        }
    }

    /// At rest, what is drawn, what plays and what an export would write all belong to the document on show.
    void checkAtRest() {
        const Project project = engine().document().project();
        const ui::SharedResponse exportable = engine().finalResponse();
        ASSERT_EQ(exportable.get(), engine().response());
        if (!exportable) {
            ASSERT_TRUE(plots().styledView().view.empty() && engine().playback().tracks().empty());
            ASSERT_FALSE(engine().playback().isPlaying());
            return;
        }
        ASSERT_EQ(exportable->recipe, project.recipe);
        ASSERT_EQ(exportable->position, positionOf(exportable->steps(), project.position));
        ASSERT_EQ(exportable->comparing, !project.view.compared.empty());
        // Computing it all again is the dear part, and is needless while nothing has changed.
        const ui::Playable* chosen = engine().playback().chosen();
        const auto state = std::tuple(exportable, chosen == nullptr ? nullptr : chosen->sound, project.view.options,
                                      project.view.compared);
        if (std::exchange(checked, state) == state) {
            return;
        }
        ++checks;
        arranged += project.recipe.piece.arranged ? 1 : 0;
        edited += project.recipe.editOf({engine().method().inputs.front().key}).factorEdits.empty() ? 0 : 1;
        if (exportable->comparing) {
            // Before its end, a comparison's takes are not where they were kept.
            checkComparedSounds(project.position == Bookmark() ? project.view.compared.takes : std::vector<Take>());
        } else {
            checkPictureAndSound(project);
        }
    }

    void walk(int usualSteps, std::vector<WalkAct> acts = {}) {
        std::ranges::move(commonActs(), std::back_inserter(acts));
        const int steps = qEnvironmentVariable("TESSERA_WALK_STEPS", QString::number(usualSteps)).toInt();
        open("demo");
        drop(*window, {song, hit});
        keepPaper();
        refuser.start(5);
        for (int step = 0; step < steps && !HasFailure(); ++step) {
            SCOPED_TRACE(join("action ", step));
            act(acts);
            pause();
            if (!engine().isBusy() && !engine().isRunning()) {
                checkAtRest();
            }
        }
        rest();
        checkAtRest();
        std::cout << actionsInExplore << " actions in Explore, " << actionsInArrange << " in Arrange, " << checks
                  << " states computed again, " << mutes << " mutes, " << exports << " exports, " << arranged
                  << " arranged and " << edited << " edited states\n";
    }

    const Catalogue& shortened = catalogueForWalks();
    Folder exported;
    std::filesystem::path song = writeWav(folder / "song.wav", inTurn({tone(300, 0.4), noise(0.2)}));
    std::filesystem::path hit = writeWav(folder / "hit.wav", tone(320, 0.5, 44100, 4));
    Random random{qEnvironmentVariable("TESSERA_WALK_SEED", "1").toULongLong()};
    /// Closes every dialog and menu that an action opens.
    QTimer refuser;
    std::tuple<ui::SharedResponse, SharedSound, Settings, Comparison> checked;
    int actionsInExplore = 0;
    int actionsInArrange = 0;
    int checks = 0;
    int mutes = 0;
    int exports = 0;
    int arranged = 0;
    int edited = 0;
};

} // namespace

TEST_F(RandomWalk, AtRestPictureSoundAndExportBelongToTheDocument) {
    walk(300);
    EXPECT_GT(std::min({actionsInExplore, checks, mutes, exports}), 0);
}

TEST_F(RandomWalk, AnArrangedPieceSoundsAsItsDocumentSays) {
    walk(300, arrangingActs());
    EXPECT_GT(std::min(actionsInArrange, arranged), 0);
}

TEST_F(RandomWalk, EditedFactorsAreThoseOfTheDocument) {
    walk(100, editingActs());
    EXPECT_GT(edited, 0);
}

} // namespace tessera::test
