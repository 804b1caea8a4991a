#include "core/audio/LiveChain.h"
#include "tests/app/CommandLine.h"
#include "tests/support/Allocations.h"
#include "tests/support/Printing.h"
#include "tests/support/VirtualCard.h"
#include "tests/support/WindowDriver.h"
#include "ui/work/LiveSession.h"

#include <thread>

namespace tessera::test {
namespace {

/// Gives its input back inverted, and claims a latency that it does not have.
class Inverter : public LiveProcessor {
public:
    [[nodiscard]] int rateHz() const override { return 44100; }
    [[nodiscard]] Index latencySamples() const override { return 100; }
    [[nodiscard]] View view(Context& /*context*/) const override { return {}; }

    void process(std::span<const float> input, std::span<float> stereo) override {
        for (Index n = 0; n < stereo.size(); ++n) {
            stereo[n] = -input[n / 2];
        }
    }
};

/// Sends a click through the chain, and returns the left channel.
Vector clickThrough(LiveChain& chain, float height) {
    Context context(1);
    Vector input(6000);
    input[0] = height;
    Matrix stereo(2, input.n_elem);
    const BlockingCalls calls = blockingCallsOf([&] {
        for (Index first = 0; first < input.n_elem; first += 300) {
            chain.exchange({&input[first], 300}, {stereo.colptr(first), 600});
            while (chain.processBlock(context)) {
            }
        }
    });
    EXPECT_EQ(calls, BlockingCalls());
    return stereo.row(0).t();
}

} // namespace

TEST(Ring, CarriesEverySampleInOrderBetweenThreads) {
    Ring ring(97);
    const Vector sent = arma::regspace<Vector>(0, 50000);
    const std::jthread pusher([&] {
        for (Index done = 0; done < sent.n_elem; std::this_thread::yield()) {
            done += ring.push(columnOf(sent, 0).subspan(done, std::min<Index>(13, sent.n_elem - done)));
        }
    });
    Vector received(sent.n_elem);
    for (Index done = 0; done < sent.n_elem; std::this_thread::yield()) {
        done += ring.pop(columnOf(received, 0).subspan(done));
    }
    EXPECT_TRUE(identical(received, sent));
}

TEST(LiveChain, DelayIsTheSameAfterTheProcessingHasFallenBehind) {
    LiveChain chain(std::make_unique<Inverter>(), defaultSettings(liveParameters()));
    const Index delay = clickThrough(chain, 0.5).index_min();
    EXPECT_EQ(chain.dropOuts(), 0);
    std::array<float, 600> stereo{};
    for (int block = 0; block < 100; ++block) {
        chain.exchange(std::array<float, 300>{}, stereo);
    }
    clickThrough(chain, 0);
    EXPECT_EQ(chain.dropOuts(), 1);
    EXPECT_EQ(clickThrough(chain, 0.5).index_min(), delay);
}

TEST(LiveChain, MixesDelayedDrySoundInAndLimits) {
    LiveChain chain(std::make_unique<Inverter>(), {{{"input-gain", 6.0}, {"wet", 0.25}}});
    const Vector mixed = clickThrough(chain, 0.1F);
    EXPECT_EQ(mixed.index_max(), mixed.index_min() + 100);
    EXPECT_NEAR(mixed.max(), 0.75 * 0.2, 1e-3);
    EXPECT_NEAR(mixed.min(), -0.25 * 0.2, 1e-3);
    EXPECT_NEAR(chain.takePeaks().first, 0.2, 1e-3);
    EXPECT_NEAR(peakOf(clickThrough(chain, 50)), 0.891, 1e-3);
}

TEST_F(CommandLine, LiveRecordsTheSourcesAnswerToTheMicrophone) {
    VirtualCard card;
    writeWav(folder / "answer.wav", tone(290, 1, usualRateHz, 6));
    card.speak(tone(220, 30, usualRateHz, 8));
    ASSERT_EQ(run({"vocode", "--live", "--source", "answer.wav", "--seconds", "1.5", "-o", "live.wav"}), 0) << errors;
    EXPECT_DOUBLE_EQ(readBack("live.wav").seconds(), 1.5);
    // Segments of 12 ms blur the source's pitch, but it is not the microphone's.
    EXPECT_NEAR(peakHertz(readBack("live.wav"), {0.5, 1.5}), 290, 35);
}

TEST_F(CommandLine, LiveWithNoCardOrWithATargetIsRefused) {
    EXPECT_EQ(run({"vocode", "--live", "--source", "source.wav"}), 1);
    EXPECT_THAT(errors, testing::HasSubstr("No sound card"));
    EXPECT_EQ(run({"vocode", "--live", "--source", "source.wav", "--target", "target.wav"}), 2);
}

TEST_F(WindowTest, GoingLiveWarnsShowsAndRecordsAndLosingTheDeviceKeepsTheRecording) {
    VirtualCard card;
    card.speak(tone(220, 120, usualRateHz, 8));
    open("vocoder");
    answerQuestion(QMessageBox::Cancel);
    click("Go live");
    EXPECT_FALSE(engine().live().isOn());
    answerQuestion(QMessageBox::Ok);
    click("Go live");
    waitFor([&] { return find<QProgressBar>("Output level").value() > -40 && panel("target").subject == "live"; });
    EXPECT_THAT(text("Live status"), says("Latency"));
    EXPECT_GT(peakOf(card.listen(0.5).samples), 0.01);
    answerFileDialog(folder / "take.wav");
    click("Record…");
    int closings = 0;
    QObject::connect(&engine().card(), &ui::SoundCard::interrupted, [&closings] { ++closings; });
    const std::weak_ptr<const LiveProcessor> first = engine().live().chain()->processor();
    type("Bands", "4");
    waitFor([&] { return first.expired() && engine().live().recording()->seconds() > 0.5; });
    EXPECT_GT(peakOf(card.listen(0.5).samples), 0.01);
    engine().playback().setPlaying(true);
    EXPECT_EQ(closings, 0) << "neither a change of settings nor playback reopens the card";
    card.unplug();
    waitFor([&] { return !engine().live().isOn(); });
    settle();
    EXPECT_THAT(message(), says("gone away"));
    EXPECT_GT(readBack(folder / "take.wav").seconds(), 0.5);
    EXPECT_EQ(panel("target").subject, "drums");
    window.reset();
}

} // namespace tessera::test
