#include "core/library/DiskCache.h"
#include "tests/support/Rows.h"
#include "tests/support/WindowDriver.h"
#include "ui/controls/InputModel.h"

#include <QAbstractItemModelTester>

namespace tessera::test {
namespace {

class Libraries : public WindowTest {
protected:
    Libraries() {
        writeWav(folder / "kit/a.wav", tone(300, 0.6));
        writeWav(folder / "kit/b.wav", tone(700, 0.6));
        writeWav(folder / "kit/c.wav", tone(900, 0.6));
        writeWav(song, tone(300, 1));
    }

    Row kit() { return {find<QTreeView>("Sources list"), 0}; }

    std::filesystem::path song = folder / "song.wav";
};

} // namespace

TEST_F(Libraries, RowsFillInAndKeepTheirSelection) {
    Recipe recipe = exampleRecipe("demo");
    recipe.inputs["source"] = {{folder / "kit"}};
    ui::Document document({recipe});
    ui::InputModel model("source", document, nullptr);
    const QAbstractItemModelTester tester(&model, QAbstractItemModelTester::FailureReportingMode::Fatal);
    QTreeView view;
    view.setModel(&model);
    model.refresh();
    const SharedRecording minute = recordingOf(share(silence(60, 100)), 1);
    const auto filesNamed = [&](std::string_view letters) {
        std::vector<LoadedFile> files;
        for (const char letter : letters) {
            files.push_back({.place = {"source", 0, std::string(1, letter)}, .recording = minute});
        }
        return files;
    };
    const Row top(view, 0);
    model.showFiles(filesNamed("abd"));
    view.setCurrentIndex(top.child(1).index());
    model.showFiles(filesNamed("abcdefghijkl"));
    EXPECT_EQ(top.childCount(), 12);
    EXPECT_EQ(top.text(1), "12 min");
    EXPECT_EQ(top.child(2).text(0), "c");
    EXPECT_EQ(view.currentIndex().data().toString(), "b");
    model.showFiles(filesNamed("b"));
    EXPECT_EQ(top.childCount(), 1);
}

TEST_F(Libraries, AFolderIsUntickedWholeAndOneFileTickedAgain) {
    open("demo");
    drop(*window, {song, folder / "kit", writeWav(folder / "other.wav", tone(500, 0.6))});
    kit().child(0).setTick(Qt::Unchecked);
    EXPECT_EQ(kit().tick(), Qt::PartiallyChecked);
    kit().setTick(Qt::Unchecked);
    settle();
    EXPECT_EQ(panel("source").subject, "other.wav");
    EXPECT_EQ(kit().child(2).tick(), Qt::Unchecked);
    kit().child(1).setTick(Qt::Checked);
    settle();
    EXPECT_EQ(panel("source").subject, "b.wav and 1 more");
    kit().setTick(Qt::Checked);
    EXPECT_THAT(recipe().inputs.at("source").front().edits, testing::IsEmpty());
}

TEST_F(Libraries, AnUntickedFileIsHeardAndShowsItsWaveform) {
    open("demo");
    drop(*window, {song, folder / "kit"});
    kit().child(1).setTick(Qt::Unchecked);
    settle();
    find<QTreeView>("Sources list").setCurrentIndex(kit().child(1).index());
    double peak = 0;
    whenDialogOpens("QDialog", [&](QDialog& dialog) {
        const auto* plot = dialog.findChild<ui::PanelView*>();
        waitFor([plot] { return !plot->styledView().view.front().curves.empty(); });
        peak = std::ranges::max(plot->styledView().view.front().curves.front().y);
        dialog.reject();
    });
    find("Sources input").findChild<QAction*>("Trim")->trigger();
    EXPECT_EQ(peak, peakOf(tone(700, 0.6).samples));
    find("Sources input").findChild<QAction*>("Hear")->trigger();
    // There is no sound card, and it says so as soon as something is to be heard.
    waitFor([&] { return message().contains("sound card"); });
}

TEST_F(Libraries, TheCacheIsLimitedAndClearedFromTheMenu) {
    open("demo");
    drop(*window, {song, folder / "kit"});
    ASSERT_GT(DiskCache().usage().entries, 0);
    whenDialogOpens("QInputDialog", [](QDialog& dialog) {
        dialog.findChild<QSpinBox*>()->setValue(1234);
        dialog.accept();
    });
    command("Cache Limit");
    EXPECT_EQ(DiskCache().limitMegabytes(), 1234);
    DiskCache().setLimit(DiskCache::defaultLimitMegabytes);
    command("Clear Cache");
    EXPECT_EQ(DiskCache().usage().entries, 0);
}

} // namespace tessera::test
