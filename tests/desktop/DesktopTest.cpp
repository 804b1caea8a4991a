#include "tests/support/Desktop.h"
#include "tests/support/Pieces.h"
#include "tests/support/WindowDriver.h"

// What the offscreen platform cannot show: the real program under a window manager, in each workspace.

namespace tessera::test {
namespace {

/// Its parameter says whether the workspace is Arrange.
class OnADesktop : public WindowTest, public testing::WithParamInterface<bool> {
protected:
    OnADesktop() {
        Project project{smallPieceIn(folder)};
        project.view.arranging = GetParam();
        saveProject(file, project);
    }

    void start() { desktop.start({file.c_str()}); }

    /// From a window in this process, so that no key is missed.
    QStringList shortcuts() {
        open("toy");
        QStringList keys;
        for (const QAction* action : window->findChildren<QAction*>()) {
            std::ranges::transform(action->shortcuts(), std::back_inserter(keys),
                                   [](const QKeySequence& key) { return key.toString(); });
        }
        for (const QShortcut* shortcut : window->findChildren<QShortcut*>()) {
            keys << shortcut->key().toString();
        }
        window.reset();
        keys.removeDuplicates();
        return keys;
    }

    /// Presses it again until it has had its effect, since a dialog that opens late may take it.
    void pressUntil(const QString& key, const std::function<bool()>& effect) {
        desktop.waitFor("the effect of " + key.toStdString(), [&] {
            desktop.closeDialogs();
            desktop.press(key);
            return QTest::qWaitFor(effect, 2000);
        });
    }

    std::filesystem::path file = folder / "piece.tessera";
    Desktop desktop;
};

} // namespace

TEST_P(OnADesktop, StartsAgainAsItWasLeft) {
    start();
    ASSERT_EQ(desktop.quit(), "");
    for (const QString state : {"maximized_vert,maximized_horz", "fullscreen"}) {
        start();
        desktop.setState(state);
        ASSERT_EQ(desktop.quit(), "");
        start();
        desktop.waitFor("its former state", [&] { return desktop.hasState(state); });
        ASSERT_EQ(desktop.quit(), "");
    }
}

TEST_P(OnADesktop, StartsAgainInAWindowAfterQuittingWhilePresenting) {
    start();
    pressUntil("F5", [this] { return desktop.hasState("fullscreen"); });
    ASSERT_EQ(desktop.quit(), "");
    start();
    EXPECT_FALSE(desktop.hasState("fullscreen"));
    EXPECT_EQ(desktop.quit(), "");
}

TEST_P(OnADesktop, NoShortcutCrashesOrTakesTheWorkAway) {
    QStringList keys = shortcuts();
    ASSERT_GT(keys.size(), 40);
    // These end the work, so they come last.
    for (const char* key : {"Ctrl+S", "Ctrl+N", "Ctrl+Q"}) {
        ASSERT_TRUE(keys.removeOne(key)) << key;
    }
    start();
    for (const QString& key : keys) {
        // The second press of a switch goes back to the workspace under test.
        for (int presses = 0; presses < 2; ++presses) {
            desktop.press(key);
            QTest::qWait(60);
            desktop.closeDialogs();
        }
        ASSERT_TRUE(desktop.isRunning()) << key.toStdString();
    }
    pressUntil("Ctrl+K", [this] { return desktop.title().contains('*'); });
    pressUntil("Ctrl+S", [this] { return !desktop.title().contains('*'); });
    const Project saved = openProject(file, catalogue());
    EXPECT_FALSE(saved.takes.empty());
    EXPECT_EQ(saved.recipe.inputs.at("target"), smallPieceIn(folder).inputs.at("target"));
    EXPECT_EQ(saved.recipe.preset, "studio");
    pressUntil("Ctrl+N", [this] { return !desktop.title().startsWith("piece"); });
    EXPECT_EQ(desktop.quit(), "");
}

INSTANTIATE_TEST_SUITE_P(Workspaces, OnADesktop, testing::Bool(),
                         [](const auto& each) { return each.param ? "Arrange" : "Explore"; });

} // namespace tessera::test
