#include "tests/app/CommandLine.h"

#include "tests/support/Pattern.h"
#include "tests/support/Unix.h"
#include <QImage>
#include <QImageReader>
#include <QProcess>
#include <QTest>
#include <QXmlStreamReader>
#include <csignal>

namespace tessera::test {

using testing::HasSubstr;
namespace fs = std::filesystem;

TEST_F(CommandLine, WritesSoundMatricesAndReportTogether) {
    ASSERT_EQ(mosaic({"-o", "out.flac", "--matrices", "new/m", "--report", "r.json", "-p", "4", "-L", "7"}), 0)
        << errors;
    EXPECT_EQ(errors, "");
    EXPECT_EQ(readBack("out.flac").length(), readBack("target.wav").length());
    EXPECT_THAT(contentOf("new/m/V.npy"), HasSubstr("(1025, 26)"));
    EXPECT_THAT(contentOf("new/m/W.npy"), HasSubstr("(1025, 35)"));
    EXPECT_THAT(contentOf("new/m/H0.npy"), HasSubstr("(35, 26)"));
    EXPECT_NE(contentOf("new/m/H0.npy"), contentOf("new/m/H.npy"));
    const Json report = Json::parse(contentOf("r.json"));
    EXPECT_EQ(report.at("method"), "mosaic");
    EXPECT_EQ(report.at("settings").at("polyphony"), 4);
    EXPECT_EQ(report.at("cost").size(), 7);
    EXPECT_GT(report.at("seconds"), 0);
}

TEST_F(CommandLine, AtTakesTheOutputsFromThatIteration) {
    ASSERT_EQ(mosaic({"--at", "1", "--matrices", "m", "--report", "r.json"}), 0) << errors;
    EXPECT_EQ(contentOf("m/H.npy"), contentOf("m/H0.npy"));
    EXPECT_EQ(Json::parse(contentOf("r.json")).at("cost").size(), 1);
}

TEST_F(CommandLine, SavedProjectRendersTheSameFileAndFlagsOverrideIt) {
    ASSERT_EQ(mosaic({"-o", "a.wav", "--bits", "float", "-r", "1", "--save", "p.tessera"}), 0) << errors;
    ASSERT_EQ(run({"render", "p.tessera", "-o", "b.wav", "--bits", "float", "--threads", "1"}), 0) << errors;
    EXPECT_EQ(contentOf("a.wav"), contentOf("b.wav"));
    ASSERT_EQ(run({"render", "p.tessera", "-c", "0", "--report", "r.json"}), 0) << errors;
    const Json settings = Json::parse(contentOf("r.json")).at("settings");
    EXPECT_EQ(settings.at("repetition"), 1);
    EXPECT_EQ(settings.at("continuity"), 0);

    writeWav(folder / "source.wav", noise(1));
    EXPECT_EQ(run({"render", "p.tessera", "-o", "b.wav"}), 0);
    EXPECT_THAT(errors, testing::ContainsRegex("warning: .*source.wav.* has changed"));
}

TEST_F(CommandLine, MistakesGetOneLineAndTheRightStatusAndLeaveFilesAlone) {
    writeText(folder / "out.wav", "old");
    writeWav(folder / "zeros.wav", silence(1));
    if (platform::isWindows) {
        fs::create_hard_link("source.wav", "alias.wav");
    } else {
        fs::create_symlink("source.wav", "alias.wav");
    }
    const std::vector<std::tuple<Words, int, std::string>> cases{
        {{"-p", "0"}, 2, "--polyphony"},
        {{"-L", "many"}, 2, "--iterations"},
        {{"-r", "1.5"}, 2, "--repetition"},
        {{"--hop", "4096"}, 2, "--hop"},
        {{"--preset", "best"}, 2, "--preset"},
        {{"--frobnicate"}, 2, "--frobnicate"},
        {{"--components", "3"}, 2, "--components"},
        {{"--at", "21"}, 2, "--at"},
        {{"--bits", "8"}, 2, "--bits"},
        {{"--threads", "-1"}, 2, "--threads"},
        {{"--figure", "f.jpg"}, 2, "--figure"},
        {{"--figure", "f.png", "--panel", "nope"}, 2, "--panel"},
        {{"--figure", "f.png", "--strip", "1,x"}, 2, "--strip"},
        {{"--size", "1x1"}, 2, "--size"},
        {{"--report", "out.wav"}, 2, "both name"},
        {{"--report", "alias.wav"}, 2, "alias.wav"},
        {{"--target", "zeros.wav"}, 2, "--target"},
        {{"--source", "gone\n.wav"}, 1, "gone .wav"},
        {{"--report", "nowhere/r.json"}, 1, "nowhere"}};
    for (auto [flags, status, named] : cases) {
        flags.insert(flags.end(), {"-o", "out.wav"});
        EXPECT_EQ(mosaic(flags), status) << named;
        EXPECT_THAT(errors, HasSubstr(named));
        EXPECT_EQ(std::ranges::count(errors, '\n'), 1) << errors;
    }
    EXPECT_EQ(mosaic({}), 2);
    EXPECT_EQ(run({"mosiac"}), 2);
    EXPECT_EQ(contentOf("out.wav"), "old");
}

TEST_F(CommandLine, InfoDescribesAFileOrAFolder) {
    const std::string name = platform::usableName("-a \"b\".wav");
    writeWav(folder / name, {8000, Matrix{{0.5, 0}, {-0.5, 0}}});
    ASSERT_EQ(run({"info", "--json", "--", name}), 0) << errors;
    EXPECT_EQ(Json::parse(out),
              (Json{{"path", name}, {"rate", 8000}, {"channels", 2}, {"seconds", 0.00025}, {"rms", 0.25}}));
    ASSERT_EQ(run({"info", "."}), 0);
    EXPECT_THAT(out, HasSubstr((fs::path(".") / "source.wav").string() + ": 44100 Hz, 1 channel, 1.600 s"));
}

TEST_F(CommandLine, CacheIsShownLimitedAndCleared) {
    ASSERT_EQ(mosaic({"-L", "1", "-o", "out.wav"}), 0) << errors;
    ASSERT_EQ(run({"cache", "--limit", "50"}), 0) << errors;
    EXPECT_THAT(out, hasPattern("tessera/library\nEntries: [1-9].*Limit: 50 MB"));
    EXPECT_THAT(out, HasSubstr(qgetenv("HOME").toStdString()));
    ASSERT_EQ(run({"cache", "--clear"}), 0) << errors;
    EXPECT_THAT(out, HasSubstr("Entries: 0\nSize: 0.0 MB\nLimit: 50 MB"));
    EXPECT_EQ(run({"cache", "--limit", "-1"}), 2);
    EXPECT_THAT(errors, HasSubstr("--limit"));
    EXPECT_EQ(run({"cache", "--limit", "2000"}), 0);
}

TEST_F(CommandLine, DemoWritesProjectsThatRender) {
    ASSERT_EQ(run({"demo", "d"}), 0) << errors;
    EXPECT_NEAR(readBack("d/piano.wav").seconds(), 15, 1);
    for (const Example& example : catalogue().examples) {
        if (!catalogue().method(example.recipe.method).runs.offers<Audible>()) {
            ASSERT_EQ(run({"render", "d/" + example.key + ".tessera", "-o", "out.csv"}), 0) << errors;
            EXPECT_GT(std::ranges::count(contentOf("out.csv"), '\n'), 3) << example.key;
            continue;
        }
        ASSERT_EQ(run({"render", "d/" + example.key + ".tessera", "-o", "out.wav"}), 0) << errors;
        EXPECT_GT(rootMeanSquare(readBack("out.wav").samples), 0.02) << example.key;
    }
}

TEST_F(CommandLine, HelpShowsDefaultsAndRanges) {
    ASSERT_EQ(run({"mosaic", "--help"}), 0);
    EXPECT_THAT(QString::fromStdString(out).simplified().toStdString(),
                hasPattern("-r,--repetition N [^-]* In frames. [^-]* from 0 to 500[^-]*Default: 3."));
    ASSERT_EQ(run({"--version"}), 0);
    EXPECT_THAT(out, testing::StartsWith("Tessera "));
    ASSERT_EQ(run({"devices"}), 0);
    EXPECT_EQ(out, "No audio devices were found.\n");
}

TEST_F(CommandLine, FiguresKeepTextAsTextAndImagesLossless) {
    NEEDS_UNIX_FOR("pdftotext");
    const std::string name = "b <b>&amp;\1.wav";
    fs::rename("source.wav", name);
    for (const char* file : {"f.png", "f.svg", "f.pdf"}) {
        ASSERT_EQ(run({"mosaic", "--target", "target.wav", "--source", name, "--figure", file}), 0) << errors;
    }
    const QImage png("f.png");
    EXPECT_EQ(png.size(), QSize(2126, 1299));
    EXPECT_NEAR(png.dotsPerMeterX() * 0.0254, 300, 0.1);

    QXmlStreamReader svg(QByteArray::fromStdString(contentOf("f.svg")));
    svg.readNextStartElement();
    const std::string svgText = svg.readElementText(QXmlStreamReader::IncludeChildElements).toStdString();
    EXPECT_FALSE(svg.hasError());
    QProcess reader;
    reader.start("pdftotext", {"f.pdf", "-"});
    ASSERT_TRUE(reader.waitForFinished());
    for (const std::string& text : {svgText, reader.readAll().toStdString()}) {
        EXPECT_THAT(text, testing::AllOf(HasSubstr("<b>&amp;"), HasSubstr("Activations"), HasSubstr("Hz"),
                                         HasSubstr("preset paper")));
    }
    EXPECT_THAT(contentOf("f.pdf"), testing::Not(HasSubstr("DCTDecode")));
}

TEST_F(CommandLine, StripAndGreyStyleAndAnimation) {
    ASSERT_EQ(mosaic({"-L", "5", "--figure", "f.svg", "--strip", "1,3,5", "--caption", "off", "--animation", "a.gif"}),
              0)
        << errors;
    EXPECT_THAT(contentOf("f.svg"), testing::AllOf(HasSubstr("Iteration 3"), testing::Not(HasSubstr("preset"))));
    NEEDS_UNIX_FOR("Qt's reader of GIF");
    QImageReader frames("a.gif");
    EXPECT_EQ(frames.imageCount(), 5);
    const QImage first = frames.read();
    EXPECT_EQ(first.pixelColor(0, 0), Qt::white);
    EXPECT_NE(first, frames.read());
    ASSERT_EQ(mosaic({"--figure", "f.png", "--style", "grey", "--size", "8x6", "--panel", "cost"}), 0) << errors;
    EXPECT_TRUE(QImage("f.png").allGray());
}

// These send signals, which Windows does not have.
#ifndef _WIN32

TEST_F(CommandLine, AWriteThatTheSystemStopsIsAnErrorAndNoSignal) {
    const auto inShell = [this](const QString& script) {
        QProcess shell;
        shell.start("env", {"--default-signal", "bash", "-c", script, TESSERA_PROGRAM});
        EXPECT_TRUE(shell.waitForFinished(60000));
        errors = shell.readAllStandardError().toStdString();
        return shell.exitStatus() == QProcess::NormalExit ? shell.exitCode() : -1;
    };
    const QString command = "\"$0\" mosaic --target target.wav --source source.wav -L 1 --bits float ";
    writeText(folder / "out.wav", "old");
    EXPECT_EQ(inShell("ulimit -f 8; " + command + "-o out.wav"), 1);
    EXPECT_THAT(errors, testing::ContainsRegex("out.wav.*too large"));
    EXPECT_EQ(contentOf("out.wav"), "old");
    // The sound is larger than a pipe holds.
    EXPECT_EQ(inShell("mkfifo pipe.wav; head -c 1 pipe.wav & " + command + "--rate 96000 -o pipe.wav"), 1);
    EXPECT_THAT(errors, testing::ContainsRegex("pipe.wav.*broken pipe"));
}

TEST_F(CommandLine, TheWindowIsGuardedAgainstThoseSignalsToo) {
    std::signal(SIGXFSZ, SIG_DFL);
    std::signal(SIGPIPE, SIG_DFL);
    // With no command it takes the way to the window, as far as the missing project.
    ASSERT_EQ(run({"missing.tessera"}), 1);
    EXPECT_EQ(std::signal(SIGXFSZ, SIG_IGN), SIG_IGN);
    EXPECT_EQ(std::signal(SIGPIPE, SIG_IGN), SIG_IGN);
}

TEST_F(CommandLine, CtrlCLeavesTheOldFile) {
    writeText(folder / "out.wav", "old");
    Sound faulty = noise(120);
    faulty.samples[0] = NAN;
    writeWav(folder / "long.wav", faulty);
    QProcess program;
    program.setReadChannel(QProcess::StandardError);
    program.start(TESSERA_PROGRAM,
                  {"mosaic", "--target", "long.wav", "--source", "long.wav", "-L", "5000", "-o", "out.wav"});
    // The warning about the faulty sample shows that it is at work.
    ASSERT_TRUE(program.waitForReadyRead(60000));
    kill(static_cast<pid_t>(program.processId()), SIGINT);
    ASSERT_TRUE(program.waitForFinished(60000));
    EXPECT_EQ(program.exitCode(), 1);
    EXPECT_THAT(program.readAll().toStdString(), HasSubstr("Cancelled"));
    EXPECT_EQ(contentOf("out.wav"), "old");
}

#endif

} // namespace tessera::test
