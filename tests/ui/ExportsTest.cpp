#include "tests/support/Printing.h"
#include "tests/support/Sessions.h"
#include "tests/support/Unix.h"
#include "tests/support/WindowDriver.h"

namespace tessera::test {
namespace {

class Exports : public WindowTest {
protected:
    /// Starts a run that would take a minute to reach its end.
    void runSlowly() {
        engine().setPace({1.0 / 3, true});
        engine().setRunning(true);
        waitFor([&] { return response().position == 0; });
    }

    /// Makes a change whose result takes much longer than any dialog of a test.
    void changeAtLength() { find<QDoubleSpinBox>("Iterations").setValue(5000); }

    /// Accepts the next dialog of options, once `change` has had its way with it.
    void answerOptions(const std::function<void(QDialog&)>& change = [](QDialog& /*dialog*/) {}) {
        whenDialogOpens("tessera::ui::OptionsDialog", [change](QDialog& dialog) {
            change(dialog);
            dialog.accept();
        });
    }

    void inFigureDialog(const std::function<void(QDialog&)>& work) {
        whenDialogOpens("QDialog", work);
        command("Export Figure");
    }

    /// Shows only the panel whose title begins so.
    void showOnly(const QString& title, QDialog& dialog) {
        auto& panels = find<QListWidget>("Panels", &dialog);
        panels.setCurrentItem(panels.findItems(title, Qt::MatchStartsWith).at(0));
        find<QPushButton>("Only this", &dialog).click();
    }
};

} // namespace

TEST_F(Exports, SoundOfAChangeThatIsStillBeingSolvedIsItsResult) {
    open("toy");
    find<QDoubleSpinBox>("Iterations").setValue(400);
    answerFileDialog(folder / "out.wav", "Float WAV");
    command("Export Sound");
    EXPECT_EQ(recipe().settings.number("iterations"), 400);
    EXPECT_TRUE(identical(readBack(folder / "out.wav").samples, Trial(recipe()).end().result()->samples));
}

TEST_F(Exports, EveryKindHoldsTheEndOfARunThatWasOnItsWay) {
    open("toy");
    const std::vector<std::pair<QString, std::string>> kinds{{"Export Sound", "sound.wav"},
                                                             {"Export Stems", ""},
                                                             {"Export Grains", "grains.csv"},
                                                             {"Export Matrices", ""},
                                                             {"Export Animation", "run.gif"}};
    const auto exportAll = [&](const std::string& name, bool running) {
        create_directory(folder / name);
        for (const auto& [kind, file] : kinds) {
            if (running) {
                runSlowly();
            }
            if (kind == "Export Stems") {
                answerOptions();
            }
            answerFileDialog(file.empty() ? folder / name : folder / name / file);
            command(kind);
        }
        if (running) {
            runSlowly();
        }
        command("Copy Figure");
        return QApplication::clipboard()->image();
    };
    const QImage atRest = exportAll("rest", false);
    EXPECT_TRUE(exportAll("running", true) == atRest);
    int files = 0;
    for (const auto& entry : std::filesystem::directory_iterator(folder / "rest")) {
        EXPECT_TRUE(contentOf(entry.path()) == contentOf(folder / "running" / entry.path().filename())) << entry;
        ++files;
    }
    EXPECT_GE(files, 7) << "sound, a stem, grains, three matrices and the animation";
}

TEST_F(Exports, GivingUpTheWaitWritesNothingAndKeepsTheChange) {
    open("demo");
    changeAtLength();
    answerFileDialog(folder / "out.wav");
    whenDialogOpens("QProgressDialog", [](QDialog& dialog) { QTest::keyClick(&dialog, Qt::Key_Escape); });
    window->findChild<QAction*>("Export Sound")->trigger();
    EXPECT_FALSE(window->isExporting() || exists(folder / "out.wav"));
    EXPECT_TRUE(engine().isBusy());
    EXPECT_EQ(recipe().settings.number("iterations"), 5000);
}

TEST_F(Exports, ChangeThatFailsIsNotExportedAsTheOldResult) {
    open("toy");
    drop(*window, {writeText(folder / "page.wav", "<html>")}, {}, false);
    answerFileDialog(folder / "out.wav");
    command("Export Sound");
    EXPECT_FALSE(exists(folder / "out.wav"));
    EXPECT_THAT(message(), testing::AllOf(says("page.wav"), says("Nothing was exported")));
}

TEST_F(Exports, ExportAfterACancelledFirstLoadLoadsAgain) {
    restart({exampleRecipe("toy")});
    engine().cancel();
    answerFileDialog(folder / "out.wav", "Float WAV");
    command("Export Sound");
    EXPECT_TRUE(identical(readBack(folder / "out.wav").samples, Trial(recipe()).end().result()->samples));
}

TEST_F(Exports, StemsShowTheirSizeFirstAndLeaveOutSilentOnesUnlessTold) {
    Recipe withUnused = exampleRecipe("studio");
    withUnused.inputs["source"].push_back({writeWav(folder / "faint.wav", {usualRateHz, 1e-5F * noise(1).samples})});
    restart({withUnused});
    settle();
    create_directory(folder / "stems");
    QStringList sizes;
    answerOptions([&](QDialog& dialog) {
        for (int clicks = 0; clicks < 2; ++clicks) {
            sizes << find<QLabel>("Size", &dialog).text();
            find<QCheckBox>("Leave out silent stems", &dialog).click();
        }
    });
    answerFileDialog(folder / "stems");
    command("Export Stems");
    EXPECT_EQ(sizes.join("; ").toStdString(), "up to 1 MB; 2 files, 2 MB");
    EXPECT_NEAR(static_cast<double>(file_size(folder / "stems/01-bees.wav")), 1e6, 5e5) << "what rounds to 1 MB";
    EXPECT_FALSE(exists(folder / "stems/02-faint.wav"));
}

TEST_F(Exports, ArdourSessionGetsAFolderOfItsOwn) {
    open("studio");
    answerOptions([this](QDialog& dialog) { find<QComboBox>("Session for", &dialog).setCurrentText("Ardour"); });
    answerFileDialog(folder / "song");
    command("Export Session");
    const Sound& heard = *engine().playback().chosen()->sound;
    // The 40 dB by which a session must cancel the mix.
    EXPECT_LT(
        relativeError(readSession(folder / "song/song.ardour").played(heard.rateHz, heard.length()), heard.samples),
        0.01);
}

TEST_F(Exports, SelectionIsThatStretchOfTheWhole) {
    open("demo");
    EXPECT_FALSE(window->findChild<QAction*>("Export Selection")->isEnabled());
    engine().document().changeView([](ViewState& view) { view.loop = Interval{2, 3}; });
    answerFileDialog(folder / "part.wav", "Float WAV, 89 kB");
    command("Export Selection");
    EXPECT_TRUE(identical(
        readBack(folder / "part.wav").samples,
        engine().playback().chosen()->sound->samples.rows(Index{2} * usualRateHz, Index{3} * usualRateHz - 1)));
}

TEST_F(Exports, FigureShowsTheZoomInTheChosenSizeAndStyle) {
    open("demo");
    engine().document().changeView([](ViewState& view) { view.zoom["target-time"] = {7.1, 7.5}; });
    inFigureDialog([&](QDialog& dialog) {
        showOnly("Target V", dialog);
        find<QComboBox>("Style", &dialog).setCurrentText("Grey, for print");
        find<QDoubleSpinBox>("Width", &dialog).setValue(12.7);
        QTest::keyClicks(&find<QLineEdit>("Own title", &dialog), "Mine");
        EXPECT_TRUE(find<QLabel>("Preview", &dialog).pixmap().toImage().allGray());
        answerFileDialog(folder / "f.svg");
        find<QPushButton>("Save as PNG, SVG or PDF…", &dialog).click();
    });
    EXPECT_THAT(contentOf(folder / "f.svg"),
                testing::AllOf(testing::HasSubstr("width=\"127mm\""), testing::HasSubstr(">7.3<"),
                               testing::HasSubstr(">Mine<"), testing::Not(testing::HasSubstr("Activations"))));
}

TEST_F(Exports, StripOfRulesGoesToTheClipboardAndTheDialogRemembersIt) {
    open("toy");
    inFigureDialog([&](QDialog& dialog) {
        find<QComboBox>("Page", &dialog).setCurrentText("One column");
        find<QCheckBox>("Letters (a) (b)", &dialog).click();
        find<QCheckBox>("Strip", &dialog).click();
        find<QLineEdit>("Strip list", &dialog).setText("1, 9");
        waitFor([&] { return find<QLabel>("Preview", &dialog).text().startsWith("The strip cannot be 9"); });
        find<QLineEdit>("Strip list", &dialog).setText("3:rules");
        waitFor([&] { return find("Copy to the clipboard", &dialog).isEnabled(); });
        find<QPushButton>("Copy to the clipboard", &dialog).click();
    });
    EXPECT_EQ(QApplication::clipboard()->image().width(), 1004) << "8.5 cm at 300 dpi";
    open("toy");
    inFigureDialog([&](QDialog& dialog) {
        waitFor([&] { return find("Copy to the clipboard", &dialog).isEnabled(); });
        EXPECT_EQ(find<QComboBox>("Page", &dialog).currentText(), "One column");
        EXPECT_EQ(find<QComboBox>("Title of", &dialog).itemText(3), "(d) Continuity C");
        find<QPushButton>("Reset", &dialog).click();
        EXPECT_EQ(find<QDoubleSpinBox>("Width", &dialog).value(), 18);
        EXPECT_FALSE(find<QCheckBox>("Strip", &dialog).isChecked());
        dialog.reject();
    });
}

TEST_F(Exports, FigureDialogSaysWhatDoesNotFit) {
    open("toy");
    inFigureDialog([&](QDialog& dialog) {
        const auto& misfits = find<QLabel>("Misfits", &dialog);
        EXPECT_EQ(misfits.text(), "");
        EXPECT_TRUE(QRect(0, 0, 1366, 700).contains(dialog.rect()));
        EXPECT_LT(find("Panels", &dialog).geometry().bottom(), find("Move up", &dialog).geometry().top());
        find<QDoubleSpinBox>("Type size", &dialog).setValue(40);
        EXPECT_THAT(misfits.text(), says("no room for"));
        dialog.reject();
    });
}

TEST_F(Exports, FigureAndAnimationShowTheirSizeFirst) {
    open("toy");
    double announcedBytes = 0;
    const auto saveAs = [&](const std::string& name, const QString& format) {
        whenDialogOpens("QFileDialog", [&, name, format](QDialog& dialog) {
            const QString filter = dynamic_cast<QFileDialog&>(dialog).nameFilters().filter(format).at(0);
            announcedBytes = 1000 * QRegularExpression("(\\d+) kB").match(filter).captured(1).toDouble();
            dialog.findChild<QLineEdit*>("fileNameEdit")->setText((folder / name).string().c_str());
            dialog.accept();
        });
    };
    inFigureDialog([&](QDialog& dialog) {
        saveAs("f.pdf", "PDF");
        find<QPushButton>("Save as PNG, SVG or PDF…", &dialog).click();
    });
    EXPECT_NEAR(announcedBytes, static_cast<double>(file_size(folder / "f.pdf")), 1000) << "it is rounded up to kB";
    saveAs("run.gif", "GIF");
    command("Export Animation");
    NEEDS_UNIX_FOR("Qt's reader of GIF");
    EXPECT_EQ(QImageReader((folder / "run.gif").string().c_str()).imageCount(), 5);
    EXPECT_NEAR(announcedBytes / static_cast<double>(file_size(folder / "run.gif")), 1, 0.25)
        << "from two of its frames";
}

TEST_F(Exports, CancelStopsTheExportInHandAndLetsTheNextGoOn) {
    open("toy");
    ui::Exporter& exporter = window->exporter();
    exporter.write(folder / "endless", [](Context& context) {
        while (true) {
            context.report("Writing for ever", 1, 4);
            QThread::msleep(5);
        }
    });
    exporter.write(folder / "next", [this](Context& context) {
        context.throwIfCancelled();
        writeText(folder / "next", "");
    });
    waitFor([this] { return find<QProgressBar>("Export progress").value() == 25; });
    click("Cancel the export");
    EXPECT_TRUE(exists(folder / "next"));
    EXPECT_THAT(message(), says("cancelled"));
    EXPECT_ANY_THROW(find("Export progress"));
}

} // namespace tessera::test
