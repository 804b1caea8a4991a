#include "core/audio/LiveChain.h"
#include "core/audio/LiveRecording.h"
#include "tests/app/CommandLine.h"
#include "tests/support/Printing.h"
#include "tests/support/VirtualCard.h"
#include "tests/support/WindowDriver.h"
#include "ui/live/ControlAddress.h"
#include "ui/work/LiveSession.h"

#include <numbers>
#include <rtmidi/RtMidi.h>

namespace tessera::test {
namespace {

/// A JACK server with no hardware, fixed at 48 kHz and with one output, under the name that the sandbox has given to
/// JACK's clients.
class JackServer {
public:
    explicit JackServer(int periodSamples) {
        server_.start("setpriv", {"--pdeathsig=TERM", "jackd", "--no-realtime", "--port-max", "32", "--name",
                                  qEnvironmentVariable("JACK_DEFAULT_SERVER"), "-d", "dummy", "--rate", "48000",
                                  "--playback", "1", "--period", QString::number(periodSamples)});
        const auto answers = [] {
            QProcess lister;
            lister.start("jack_lsp", {});
            return lister.waitForFinished() && lister.readAllStandardOutput().contains("playback");
        };
        if (!QTest::qWaitFor(answers, 20000)) {
            throw std::runtime_error("JACK did not start: " + server_.readAllStandardError().toStdString());
        }
    }
    ~JackServer() { stop(); }
    JackServer(const JackServer&) = delete;
    JackServer& operator=(const JackServer&) = delete;

    void stop() {
        server_.terminate();
        server_.waitForFinished();
    }

private:
    QProcess server_;
};

/// Gives the virtual card one more ALSA device.
void plugIn(const std::string& name, const std::string& definition) {
    const std::filesystem::path configuration = qgetenv("ALSA_CONFIG_PATH").toStdString();
    writeText(configuration, contentOf(configuration) + "pcm." + name + " { " + definition + " }\n");
}

/// A tone that starts at full level starts with a click. That is the only segment with anything under the tone's
/// pitch, so the vocoder would answer a lower voice with it alone, and at no pitch of the source's: 267 Hz for 290.
Sound swellingTone(double hertz) {
    Sound sound = tone(hertz, 1, usualRateHz, 6);
    sound.samples %= arma::square(arma::sin(arma::linspace<Vector>(0, std::numbers::pi_v<float>, sound.length())));
    return sound;
}

/// The program itself, for what only another process can show.
struct Program : QProcess {
    explicit Program(const QStringList& words) { start(TESSERA_PROGRAM, words); }
};

class GoingLive : public WindowTest {
protected:
    GoingLive() { card.speak(tone(220, 120, usualRateHz, 8)); }
    ~GoingLive() override { window.reset(); }

    [[nodiscard]] ui::LiveSession& live() const { return engine().live(); }

    void waitForSound() {
        waitFor([&] { return find<QProgressBar>("Output level").value() > -40 && !live().view().empty(); });
    }

    /// Does something to the window, and waits until that has been faded in.
    void change(const std::function<void()>& act) {
        const std::weak_ptr<const LiveProcessor> before = live().chain()->processor();
        act();
        waitFor([&] { return before.expired(); });
    }

    VirtualCard card;
};

class MidiController : public WindowTest {
protected:
    ~MidiController() override { window.reset(); }

    /// Sends it again and again until it has had its effect, since the window may not have found the port yet.
    void turn(unsigned char controller, unsigned char value, const std::function<bool()>& effect) {
        waitFor([&] {
            send({0xB0, controller, value});
            return QTest::qWaitFor(effect, 200);
        });
    }

    void send(const std::vector<unsigned char>& message) { controller_->sendMessage(&message); }

    void plugInController() {
        controller_ = std::make_unique<RtMidiOut>(RtMidi::UNIX_JACK, "desk");
        controller_->openVirtualPort("knobs");
    }

private:
    JackServer server_{1024};
    std::unique_ptr<RtMidiOut> controller_;
};

} // namespace

TEST_F(CommandLine, LiveRecordsTheSourcesAnswerAndTheMicrophoneBesideIt) {
    VirtualCard card;
    writeWav(folder / "answer.wav", swellingTone(290));
    card.speak(tone(220, 30, usualRateHz, 8));
    ASSERT_EQ(
        run({"vocode", "--live", "--source", "answer.wav", "--seconds", "1.5", "--buffer", "60", "-o", "live.wav"}), 0)
        << errors;
    EXPECT_DOUBLE_EQ(readBack("live.wav").seconds(), 1.5);
    EXPECT_DOUBLE_EQ(readBack("live-input.wav").seconds(), 1.5);
    // A second resolves 1 Hz, and holding the delay may bend the input by 0.4 Hz.
    EXPECT_NEAR(peakHertz(readBack("live.wav"), {0.5, 1.5}), 290, 2);
    EXPECT_NEAR(peakHertz(readBack("live-input.wav"), {0.5, 1.5}), 220, 2);
}

TEST_F(CommandLine, LiveRefusesWhatItCannotDoAndTouchesNoFile) {
    const std::string source = contentOf(writeWav(folder / "take-input.wav", tone(300, 1)));
    writeText(folder / "older.wav", "older");
    EXPECT_EQ(run({"vocode", "--live", "--source", "source.wav", "-o", "older.wav"}), 1);
    EXPECT_THAT(errors, testing::HasSubstr("No sound card"));
    EXPECT_EQ(contentOf(folder / "older.wav"), "older");
    EXPECT_EQ(run({"vocode", "--live", "--source", "source.wav", "--target", "target.wav"}), 2);
    EXPECT_EQ(run({"vocode", "--live", "--source", "source.wav", "--buffer", "0"}), 2);
    EXPECT_EQ(run({"mosaic", "--live", "--source", "source.wav", "--preset", "paper"}), 2);
    EXPECT_THAT(errors, testing::HasSubstr("Give live or hits"));
    EXPECT_EQ(run({"mosaic", "--live", "--source", "source.wav", "--play", "frames"}), 2);
    EXPECT_EQ(run({"vocode", "--live", "--source", "take-input.wav", "-o", "take-input.wav"}), 2);
    EXPECT_THAT(errors, testing::HasSubstr("is also an input"));
    EXPECT_EQ(contentOf(folder / "take-input.wav"), source);
}

TEST_F(CommandLine, LiveRecordingSurvivesAKillAndOpensAsATarget) {
    VirtualCard card;
    card.speak(noise(30));
    for (const std::string suffix : {".wav", ".flac"}) {
        const std::string input = "take-input" + suffix;
        Program program({"vocode", "--live", "--source", "source.wav", "-o", ("take" + suffix).c_str()});
        // That is over half a second in either format.
        WindowDriver::waitFor([&] { return QFileInfo(input.c_str()).size() > 100000; });
        program.kill();
        program.waitForFinished();
        EXPECT_GT(readBack("take" + suffix).seconds(), 0.5) << suffix;
        EXPECT_EQ(run({"vocode", "--target", input, "--source", "source.wav", "-o", "again.wav"}), 0) << errors;
        EXPECT_GT(readBack("again.wav").seconds(), 0.5);
    }
}

TEST_F(CommandLine, LiveKeepsItsRecordingWhenTheDiskIsFull) {
    const VirtualCard card;
    QProcess program;
    program.start("prlimit",
                  {"--fsize=100000", TESSERA_PROGRAM, "vocode", "--live", "--source", "source.wav", "-o", "take.wav"});
    ASSERT_TRUE(program.waitForFinished(60000));
    EXPECT_EQ(program.exitCode(), 1);
    EXPECT_THAT(program.readAllStandardError().toStdString(),
                testing::AllOf(testing::HasSubstr("take.wav"), testing::HasSubstr("The recording has its first")));
    // The limit is 0.378 s of it, and libsndfile writes 31 ms at a time.
    EXPECT_GT(readBack("take.wav").seconds(), 0.378 - 0.032);
}

TEST_F(CommandLine, LiveSaysInOneLineThatItsDeviceHasGone) {
    const auto lose = [](const std::function<void()>& unplug) {
        QFile::remove("take.wav");
        QFile::remove("take-input.wav");
        Program program({"vocode", "--live", "--source", "source.wav", "-o", "take.wav"});
        WindowDriver::waitFor([] { return QFileInfo("take.wav").size() > 10000; });
        unplug();
        ASSERT_TRUE(program.waitForFinished(60000));
        EXPECT_EQ(program.readAllStandardError().toStdString(),
                  "tessera: The audio device has gone away. Connect it and start again. The recording up to there has "
                  "been written.\n");
    };
    JackServer server(1024);
    lose([&] { server.stop(); });
    VirtualCard card;
    lose([&] { card.unplug(); });
}

TEST_F(CommandLine, LiveTakesTheRateOfACardThatHasOnlyOne) {
    const JackServer server(1024);
    ASSERT_EQ(run({"vocode", "--live", "--source", "source.wav", "--seconds", "0.5", "-o", "take.wav"}), 0) << errors;
    EXPECT_EQ(readBack("take.wav").rateHz, 48000);
    EXPECT_DOUBLE_EQ(readBack("take.wav").seconds(), 0.5);
}

TEST(Device, OutlivesAJackServerThatItDoesNotPlayThrough) {
    const VirtualCard card;
    JackServer server(1024);
    std::optional<AudioStream> stream(AudioStream::Request{});
    stream->startPlaying([](std::span<float> stereo, const CardTiming& /*timing*/) { std::ranges::fill(stereo, 0); });
    server.stop();
    EXPECT_TRUE(stream->isRunning());
    stream.reset();
    const JackServer restarted(1024);
    EXPECT_THAT(listDevices(), testing::Contains(testing::Field(&DeviceInfo::name, "system")));
}

TEST(Device, NoticesThatADeviceWhichStaysActiveHasStalled) {
    const VirtualCard card;
    JackServer server(1024);
    plugIn("bridge", "type plug slave.pcm { type jack playback_ports { 0 system:playback_1 } }");
    AudioStream stream({.device = "bridge"});
    stream.startPlaying([](std::span<float> stereo, const CardTiming& /*timing*/) { std::ranges::fill(stereo, 0); });
    EXPECT_TRUE(stream.isRunning());
    server.stop();
    EXPECT_TRUE(QTest::qWaitFor([&] { return !stream.isRunning(); }, 60000));
}

TEST(Device, MonoOutputPlaysTheMeanOfBothChannels) {
    const Folder folder;
    const JackServer server(2048);
    ASSERT_EQ(listDevices().at(0).outputChannels, 1);
    AudioStream stream({});
    stream.startPlaying([](std::span<float> stereo, const CardTiming& /*timing*/) {
        for (Index sample = 0; sample < stereo.size(); ++sample) {
            stereo[sample] = sample % 2 == 0 ? 0.25F : 0.5F;
        }
    });
    QProcess recorder;
    recorder.start("jack_rec", {"-f", (folder / "heard.wav").c_str(), "-d", "1", "PortAudio:out_0"});
    ASSERT_TRUE(recorder.waitForFinished(60000));
    // It records 16 bits.
    EXPECT_NEAR(arma::median(readBack(folder / "heard.wav").samples.col(0)), 0.375, 1e-4);
}

TEST_F(GoingLive, WarnsShowsAndRecordsAndLosingTheDeviceKeepsTheRecording) {
    open("vocoder");
    answerQuestion(QMessageBox::Cancel);
    click("Go live");
    EXPECT_FALSE(live().isOn());
    answerQuestion(QMessageBox::Ok);
    click("Go live");
    waitForSound();
    EXPECT_EQ(panel("target").subject, "live");
    waitFor([&] { return text("Live status").contains("Delay"); });
    writeText(folder / "take-input.wav", "an earlier take");
    answerFileDialog(folder / "take.wav");
    click("Record…");
    int closings = 0;
    QObject::connect(&engine().card(), &ui::SoundCard::interrupted, [&closings] { ++closings; });
    change([&] { type("Bands", "4"); });
    waitFor([&] { return live().recording()->seconds() > 0.5; });
    EXPECT_GT(peakOf(card.listen(0.5).samples), 0.01);
    engine().playback().setPlaying(true);
    EXPECT_EQ(closings, 0) << "neither a change of settings nor playback reopens the card";
    engine().playback().setPlaying(false);
    card.unplug();
    waitFor([&] { return !live().isOn(); });
    settle();
    EXPECT_THAT(message(), says("gone away"));
    EXPECT_GT(readBack(folder / "take.wav").seconds(), 0.5);
    EXPECT_GT(readBack(folder / "take-input 2.wav").seconds(), 0.5);
    EXPECT_EQ(contentOf(folder / "take-input.wav"), "an earlier take");
    EXPECT_EQ(panel("target").subject, "drums");
}

TEST_F(GoingLive, MosaicLightsItsSoundsFollowsMutesAndSourcesAndOffersItsInputAsTarget) {
    Recipe paper = exampleRecipe("demo");
    paper.inputs["target"] = {{writeWav(folder / "song.wav", tone(300, 0.5))}};
    paper.inputs["source"] = {{writeWav(folder / "far.wav", tone(3000, 1))},
                              {writeWav(folder / "near.wav", tone(220, 3, usualRateHz, 8))}};
    restart({paper});
    settle();
    EXPECT_THROW(find("Go live"), std::runtime_error) << "a preset that cannot run live has no use for the panel";
    answerQuestion(QMessageBox::Ok);
    command("Go Live");
    waitForSound();
    EXPECT_EQ(recipe().preset, "live");
    const LiveChain* chain = live().chain();
    const auto plays = [&](const QString& name) { return text("Live status").contains("Playing " + name); };
    waitFor([&] { return plays("near.wav"); });
    auto& list = find<QTreeView>("Sources list");
    const QImage lit = list.grab().toImage();
    const auto colourOfRow = [&](int row) {
        return lit.pixel(list.width() - 4, list.visualRect(list.model()->index(row, 0)).center().y());
    };
    EXPECT_NE(colourOfRow(1), colourOfRow(0));
    answerFileDialog(folder / "take.wav");
    click("Record…");

    command("Parts");
    const ui::ControlAddress mute{"Part list", "near.wav"};
    change([&] { mute.operate(*window, 1, true); });
    waitFor([&] { return peakOf(card.listen(0.1).samples) < 0.01; });
    change([&] { mute.operate(*window, 1, true); });
    change([&] { drop(list, {writeWav(folder / "other.wav", tone(220, 3, usualRateHz, 7))}); });
    change([&] { ui::ControlAddress{"Sources list", "near.wav"}.operate(*window, 1, true); });
    waitFor([&] { return plays("other.wav") && !text("Live status").contains("near.wav"); });
    EXPECT_EQ(live().chain(), chain) << "the card was opened again";

    click("Record…");
    EXPECT_THAT(message(), says("take-input.wav"));
    click("Offer");
    EXPECT_FALSE(live().isOn());
    EXPECT_EQ(panel("target").subject, "take-input.wav");
}

TEST_F(GoingLive, DeviceThatIsPluggedInWhileItPlaysCanBeChosenAndIsRemembered) {
    open("vocoder");
    answerQuestion(QMessageBox::Ok);
    click("Go live");
    waitForSound();
    const LiveChain* chain = live().chain();
    plugIn("later", "type pulse");
    emit window->findChild<QMenu*>("Output Device")->aboutToShow();
    waitFor([&] { return window->findChild<QAction*>("later") != nullptr; });
    EXPECT_EQ(live().chain(), chain) << "looking for devices interrupted the sound";
    choose("Input device", "later");
    type("Buffer", "100");
    // The delay is at least the jitter buffer, which holds a buffer and a half.
    waitFor([&] { return live().chain() != nullptr && live().chain()->delaySeconds() > 0.15; });
    EXPECT_EQ(engine().card().route().listening, (AudioEngine::Listening{"later", 0.1}));
    window->close();
    restart({exampleRecipe("vocoder")});
    settle();
    EXPECT_EQ(find<QComboBox>("Input device").currentText(), "later");
    EXPECT_EQ(find<QDoubleSpinBox>("Buffer").value(), 100);
}

TEST_F(MidiController, LearnsKnobsAndPadsThatThenWorkTheWindowAfterARestartToo) {
    open("vocoder");
    command("MIDI Learn");
    EXPECT_THAT(message(), says("No MIDI controller"));
    plugInController();
    const Recipe before = recipe();
    const auto learn = [&](const QString& name, unsigned char controller) {
        QTest::mouseClick(&find(name), Qt::LeftButton);
        turn(controller, 0, [&] { return message().contains("Learned"); });
    };
    learn("Bands slider", 21);
    learn("Loop", 22);
    learn("Preset", 23);
    EXPECT_EQ(recipe(), before) << "choosing a control worked it";
    EXPECT_FALSE(engine().playback().isLooping());
    click("Offer");
    EXPECT_EQ(message(), "");

    window->close();
    restart({exampleRecipe("vocoder")});
    settle();
    turn(21, 0, [&] { return recipe().settings.number("bands") == 1; });
    // A pad acts when it goes down, and not when it comes up.
    send({0xB0, 22, 127});
    send({0xB0, 22, 0});
    turn(23, 127, [&] { return recipe().preset == engine().method().presets.back().key; });
    waitFor([&] { return engine().playback().isLooping(); });

    auto* forget = window->findChild<QMenu*>("Forget MIDI Control");
    ASSERT_EQ(forget->actions().size(), 3);
    EXPECT_EQ(forget->actions().front()->text(), "Bands: controller 21 on channel 1");
    forget->actions().back()->trigger();
    send({0xB0, 23, 0});
    send({0xB0, 22, 127});
    waitFor([&] { return !engine().playback().isLooping(); });
    EXPECT_EQ(recipe().preset, engine().method().presets.back().key);
}

} // namespace tessera::test
