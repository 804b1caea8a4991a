#include "core/base/Random.h"
#include "core/run/FactorEditor.h"
#include "tests/support/Printing.h"
#include "tests/support/WindowDriver.h"
#include "ui/arrange/PieceView.h"

// TESSERA_WALK_STEPS and TESSERA_WALK_SEED give a longer or another walk.

namespace tessera::test {
namespace {

/// The real methods and examples on the first second of each built-in sound, so that any action is cheap.
Catalogue withShortSounds() {
    Catalogue shortened = catalogue();
    for (auto& entry : shortened.builtInSounds) {
        Sound sound = entry.second();
        sound.samples = Matrix(sound.samples.head_rows(std::min(sound.length(), static_cast<Index>(sound.rateHz))));
        entry.second = [sound] { return sound; };
    }
    return shortened;
}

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
    void withAny(const Use& use) {
        QList<Widget*> all = window->findChildren<Widget*>();
        all.removeIf([](const QWidget* widget) { return !widget->isVisible() || !widget->isEnabled(); });
        if (!all.empty()) {
            use(*anyOf(all));
        }
    }

    QPoint anyPixel() {
        return QPointF(random.between(0, plots().width()), random.between(0, plots().height())).toPoint();
    }

    void triggerAnyCommand() {
        QList<QAction*> commands = window->findChildren<QAction*>();
        commands.removeIf([](const QAction* action) {
            return !action->isEnabled() || !action->isVisible() || action->objectName() == "Quit" ||
                   action->objectName().isEmpty();
        });
        anyOf(commands)->trigger();
    }

    void dragAnywhere() {
        const Qt::KeyboardModifiers held = random.unit() < 0.5 ? Qt::ShiftModifier : Qt::NoModifier;
        QTest::mousePress(&plots(), Qt::LeftButton, held, anyPixel());
        QTest::mouseMove(&plots(), anyPixel());
        QTest::mouseRelease(&plots(), Qt::LeftButton, held, anyPixel());
    }

    void toggleAnyMute() {
        auto* parts = window->findChild<QListWidget*>("Part list");
        if (parts->isEnabled() && parts->count() > 0 && parts->item(0)->data(Qt::CheckStateRole).isValid()) {
            QListWidgetItem* item = parts->item(static_cast<int>(random.between(0, parts->count() - 0.01)));
            item->setCheckState(item->checkState() == Qt::Checked ? Qt::Unchecked : Qt::Checked);
            ++mutes;
        }
    }

    /// Exports in the midst of whatever is going on. The file must hold what was asked for at that moment.
    void exportSound() {
        auto* action = window->findChild<QAction*>("Export Sound");
        if (!action->isEnabled()) {
            return;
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
            ASSERT_TRUE(identical(readBack(file).samples,
                                  FreshRun(shortened, asked.recipe).at(position).mix(asked.recipe)->samples));
            remove(file);
            ++exports;
        } else {
            ASSERT_NE(message(), "") << "an export came to nothing without a word";
        }
    }

    /// A click, a double click or a drag, most often on a grain.
    void workTheTimeline(ui::PieceView& timeline) {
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
            return;
        }
        QTest::mousePress(surface, Qt::LeftButton, {}, from);
        QTest::mouseRelease(surface, Qt::LeftButton, {},
                            from + QPoint(kind < 0.6 ? 0 : qRound(random.between(-200, 200)), 0));
    }

    void workAList(QAbstractItemView& list) {
        if (const int rows = list.model()->rowCount(); rows > 0) {
            const QModelIndex row = list.model()->index(static_cast<int>(random.between(0, rows - 0.01)), 0);
            list.setCurrentIndex(row);
            if (row.data(Qt::CheckStateRole).isValid() && random.unit() < 0.3) {
                list.model()->setData(row, Qt::Checked - row.data(Qt::CheckStateRole).toInt(), Qt::CheckStateRole);
            }
        }
    }

    /// What the Arrange workspace adds. The first two lead back to it, since the rest of the walk soon leaves it.
    std::vector<std::function<void()>> arrangingActs() {
        const auto onTimeline = [this] {
            withAny<ui::PieceView>([this](ui::PieceView& view) { workTheTimeline(view); });
        };
        const auto fromMenu = [this] {
            const QMenu* menu = qobject_cast<QMenu*>(window->findChild<QAction*>("Solve Again")->parent());
            anyOf(menu->actions())->trigger();
        };
        const auto comeBack = [this] {
            window->findChild<QAbstractButton*>("Arrange")->click();
            window->findChild<QAbstractButton*>("Get grains")->click();
            rest();
        };
        return {comeBack,
                comeBack,
                onTimeline,
                onTimeline,
                onTimeline,
                onTimeline,
                fromMenu,
                fromMenu,
                fromMenu,
                [this] { withAny<QTreeWidget>([this](QTreeWidget& tree) { workAList(tree); }); },
                [this] { withAny<QListWidget>([this](QListWidget& list) { workAList(list); }); }};
    }

    /// What a factorisation adds. The first leads back to one.
    std::vector<std::function<void()>> editingActs() {
        const auto comeBack = [this] {
            if (engine().response() == nullptr || response().run().facet<Editable>() == nullptr) {
                engine().startOver(exampleRecipe(anyOf(std::array{"table", "notes"})), "the example");
            }
            rest();
            engine().pick({anyOf(std::array{"templates", "activations"}), {1, 1}});
            rest();
        };
        const auto typeOver = [this] {
            auto* field = window->findChild<QLineEdit*>("Cell value");
            field->setText(anyOf(std::array{"0", "3", "1e9", "-1"}));
            QTest::keyClick(field, Qt::Key_Return);
        };
        const auto paint = [this] {
            window->findChild<QAction*>(anyOf(std::array{"Brush", "Eraser"}))->trigger();
            dragAnywhere();
        };
        const auto changePart = [this] {
            workAList(*window->findChild<QListWidget*>("Part list"));
            if (auto* button =
                    window->findChild<QAbstractButton*>(anyOf(std::array{"Fix", "Release", "Remove part"}))) {
                button->click();
            }
        };
        return {comeBack, comeBack, typeOver, typeOver, paint, paint, changePart, changePart};
    }

    /// One thing that a user might do, with no wait for the last to finish.
    void act() {
        std::vector<std::function<void()>> acts{
            [&] { triggerAnyCommand(); },
            [&] { triggerAnyCommand(); },
            [&] { triggerAnyCommand(); },
            [&] { withAny<QAbstractButton>([](QAbstractButton& button) { button.click(); }); },
            [&] {
                withAny<QAbstractSlider>([&](QAbstractSlider& slider) {
                    slider.setValue(static_cast<int>(random.between(slider.minimum(), slider.maximum())));
                });
            },
            [&] {
                withAny<QComboBox>([&](QComboBox& box) {
                    box.setCurrentIndex(static_cast<int>(random.between(0, box.count() - 0.01)));
                    emit box.activated(box.currentIndex());
                });
            },
            [&] { QTest::mouseClick(&plots(), Qt::LeftButton, {}, anyPixel()); },
            [&] { dragAnywhere(); },
            [&] {
                drop(*window, {anyOf(std::array{song, hit, folder.path(), folder / "gone.wav"})}, {}, false);
            },
            [&] { toggleAnyMute(); },
            [&] { window->findChild<QAction*>("Cancel")->trigger(); },
            [&] { QTest::qWait(static_cast<int>(random.between(0, 30))); },
            [&] { exportSound(); },
            [&] { rest(); }};
        if (arranges || edits) {
            std::ranges::move(arranges ? arrangingActs() : editingActs(), std::back_inserter(acts));
        }
        anyOf(acts)();
        QCoreApplication::processEvents();
    }

    void rest() {
        engine().setRunning(false);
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

    void walk() {
        open("demo");
        drop(*window, {song, hit});
        keepPaper();
        refuser.start(5);
        const int steps = qEnvironmentVariable("TESSERA_WALK_STEPS", edits ? "100" : "300").toInt();
        for (int step = 0; step < steps; ++step) {
            SCOPED_TRACE(join("action ", step));
            ASSERT_NO_FATAL_FAILURE(act());
            if (!engine().isBusy() && !engine().isRunning()) {
                ASSERT_NO_FATAL_FAILURE(checkAtRest());
            }
        }
        rest();
        checkAtRest();
        std::cout << steps << " actions, " << checks << " states computed again, " << mutes << " mutes, " << exports
                  << " exports, " << arranged << " arranged and " << edited << " edited states\n";
    }

    Catalogue shortened = withShortSounds();
    Folder exported;
    std::filesystem::path song = writeWav(folder / "song.wav", inTurn({tone(300, 0.4), noise(0.2)}));
    std::filesystem::path hit = writeWav(folder / "hit.wav", tone(320, 0.5, 44100, 4));
    Random random{qEnvironmentVariable("TESSERA_WALK_SEED", "1").toULongLong()};
    /// Closes every dialog and menu that an action opens.
    QTimer refuser;
    std::tuple<ui::SharedResponse, SharedSound, Settings, Comparison> checked;
    int checks = 0;
    int mutes = 0;
    int exports = 0;
    bool arranges = false;
    int arranged = 0;
    bool edits = false;
    int edited = 0;
};

} // namespace

TEST_F(RandomWalk, AtRestPictureSoundAndExportBelongToTheDocument) {
    ASSERT_NO_FATAL_FAILURE(walk());
    EXPECT_GT(std::min({checks, mutes, exports}), 0);
}

TEST_F(RandomWalk, AnArrangedPieceSoundsAsItsDocumentSays) {
    arranges = true;
    ASSERT_NO_FATAL_FAILURE(walk());
    EXPECT_GT(arranged, 0);
}

TEST_F(RandomWalk, EditedFactorsAreThoseOfTheDocument) {
    edits = true;
    ASSERT_NO_FATAL_FAILURE(walk());
    EXPECT_GT(edited, 0);
}

} // namespace tessera::test
