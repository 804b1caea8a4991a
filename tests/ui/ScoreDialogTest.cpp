#include "tests/support/WindowDriver.h"

namespace tessera::test {

using ScoreColumns = WindowTest;

TEST_F(ScoreColumns, UnclearTableIsAskedAboutWithAPreviewAndTheAnswerGoesWithItsFile) {
    open("notes");
    whenDialogOpens("QDialog", [this](QDialog& dialog) {
        QPushButton& ok = *dialog.findChild<QDialogButtonBox*>()->button(QDialogButtonBox::Ok);
        EXPECT_FALSE(ok.isEnabled());
        choose("Column 2", "End", &dialog);
        choose("Column 3", "Pitch in Hz", &dialog);
        EXPECT_THAT(find<QLabel>("Preview", &dialog).text().toStdString(), testing::HasSubstr("too far apart"));
        find<QDoubleSpinBox>("Score rate", &dialog).setValue(1000);
        EXPECT_THAT(find<QLabel>("Preview", &dialog).text().toStdString(),
                    testing::HasSubstr("E2 from 0.25 s to 0.75 s"));
        ok.click();
    });
    drop(find("Score input"), {writeText(folder / "bass.txt", "250 750 82.41\n750 1500 110")});
    EXPECT_EQ(response().prepared->run->as<MadeOfParts>().parts().at(1).name, "A2");
    EXPECT_EQ(message(), "");

    choose("Preset", "Plain NMF");
    settle();
    EXPECT_EQ(recipe().settings.word("score-columns"), "onset,end,hz");
    drop(find("Score input"), {writeText(folder / "tune.txt", "0.25 60 0.5")});
    EXPECT_EQ(response().prepared->run->as<MadeOfParts>().parts().at(0).name, "C4");
}

TEST_F(ScoreColumns, CancellingKeepsTheScoreThatWasThere) {
    open("notes");
    const Recipe before = recipe();
    whenDialogOpens("QDialog", [](QDialog& dialog) { dialog.reject(); });
    drop(find("Score input"), {writeText(folder / "bass.txt", "0 1 82.41")});
    EXPECT_EQ(recipe(), before);
}

} // namespace tessera::test
