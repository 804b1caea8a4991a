#include "core/audio/LiveChain.h"
#include "core/audio/LiveRecording.h"
#include "core/audio/MidiInput.h"
#include "core/audio/Player.h"
#include "tests/support/Allocations.h"
#include "tests/support/Sandbox.h"
#include "tests/support/Signals.h"

#include "tests/support/Unix.h"
#include <QTest>
#include <mutex>
#include <shared_mutex>
#include <thread>

namespace tessera::test {
namespace {

/// A low rate makes minutes of sound cheap.
constexpr int cardHz = 8000;

/// Gives its input back inverted, and claims a latency that it does not have.
class Inverter : public LiveProcessor {
public:
    [[nodiscard]] int rateHz() const override { return cardHz; }
    [[nodiscard]] Index latencySamples() const override { return 100; }
    [[nodiscard]] View view(Context& /*context*/) const override { return {}; }
    void setEffort(double share) override { effort = share; }

    void process(std::span<const float> input, std::span<float> stereo) override {
        for (Index n = 0; n < stereo.size(); ++n) {
            stereo[n] = -input[n / 2];
        }
    }

    double effort = 1;
};

/// Is silent while it warms up, as a real processor is, and then gives a constant.
class SteadyLevel : public LiveProcessor {
public:
    explicit SteadyLevel(float level, int hertz = cardHz) : level_(level), rateHz_(hertz) {}

    [[nodiscard]] int rateHz() const override { return rateHz_; }
    [[nodiscard]] Index latencySamples() const override { return 100; }
    [[nodiscard]] Index warmUpSamples() const override { return 1000; }
    [[nodiscard]] View view(Context& /*context*/) const override { return {}; }

    void process(std::span<const float> /*input*/, std::span<float> stereo) override {
        for (float& sample : stereo) {
            sample = given_++ < 2 * warmUpSamples() ? 0 : level_;
        }
    }

private:
    float level_;
    int rateHz_;
    Index given_ = 0;
};

/// Two devices and a processing thread, in simulated time. It holds that none of the three ever blocks.
class SimulatedCard {
public:
    struct Devices {
        int inputRateHz = cardHz;
        /// By how much the input's clock is fast.
        double inputError = 0;
        Index callSamples = 32;
        /// Each device makes so many calls in a row, and then rests.
        Index callsPerPeriod = 1;
        /// By how much the input is older than any period explains.
        double inputLateSeconds = 0;
    };

    enum class Trouble { None, ProcessingStalls, InputIsLost, OutputStalls };

    SimulatedCard(const Devices& devices, std::shared_ptr<LiveProcessor> processor)
        : chain(std::make_shared<LiveChain>(JitterBuffer::Format{devices.inputRateHz, cardHz, 0.02})),
          devices_(devices), input_(devices.callSamples) {
        chain->swapProcessor(std::move(processor));
    }

    /// Returns the left channel. The input is silent but for a click of `height` at the start.
    Vector run(double seconds, float height = 0, Trouble trouble = Trouble::None) {
        const Index call = devices_.callSamples;
        Matrix stereo(2, divideRoundingUp(static_cast<Index>(seconds * cardHz), periodSamples()) * periodSamples());
        click_ = {static_cast<Index>(std::ceil(nowSeconds() * trueInputHz())), height};
        const BlockingCalls calls = blockingCallsOf([&] {
            for (Index first = 0; first < stereo.n_cols; first += call, played_ += call) {
                captureUntilNow(trouble);
                if (trouble != Trouble::OutputStalls) {
                    chain->jitterBuffer().play({stereo.colptr(first), 2 * call}, {nowSeconds()});
                }
            }
        });
        EXPECT_EQ(calls, BlockingCalls());
        return stereo.row(0).t();
    }

    void makeInputPrompt() { devices_.inputLateSeconds = 0; }

    /// From a click to the inverter's answer.
    double measureDelaySeconds() { return static_cast<double>(run(2, 0.5).index_min()) / cardHz; }

    std::shared_ptr<LiveChain> chain;

private:
    [[nodiscard]] Index periodSamples() const { return devices_.callsPerPeriod * devices_.callSamples; }
    [[nodiscard]] double nowSeconds() const {
        return static_cast<double>(played_ - played_ % periodSamples()) / cardHz;
    }
    [[nodiscard]] double trueInputHz() const { return devices_.inputRateHz * (1 + devices_.inputError); }

    void captureUntilNow(Trouble trouble) {
        for (;; captured_ += input_.size()) {
            const Index endOfPeriod = (captured_ / periodSamples() + 1) * periodSamples();
            const double dueSeconds = static_cast<double>(endOfPeriod) / trueInputHz();
            if (dueSeconds > nowSeconds()) {
                return;
            }
            for (Index sample = 0; sample < input_.size(); ++sample) {
                input_[sample] = captured_ + sample == click_.first ? click_.second : 0;
            }
            if (trouble != Trouble::InputIsLost) {
                chain->jitterBuffer().capture(input_, {dueSeconds - devices_.inputLateSeconds});
            }
            while (trouble != Trouble::ProcessingStalls && chain->processBlock()) {
            }
        }
    }

    Devices devices_;
    std::vector<float> input_;
    std::pair<Index, float> click_;
    Index captured_ = 0;
    Index played_ = 0;
};

/// The click falls between samples, in the input and again in the output.
constexpr double twoSamplesSeconds = 2.0 / cardHz;

} // namespace

TEST(BlockingCallCounter, SeesEveryWayToAllocateFreeAndLock) {
    // Being volatile keeps the compiler from dropping a pair of calls.
    void* volatile block = nullptr;
    EXPECT_EQ(blockingCallsOf([&] { block = std::malloc(8); }), (BlockingCalls{1, 0, 0}));
    EXPECT_EQ(blockingCallsOf([&] { std::free(block); }), (BlockingCalls{0, 1, 0}));
    EXPECT_EQ(blockingCallsOf([&] { block = ::operator new(8); }), (BlockingCalls{1, 0, 0}));
    EXPECT_EQ(blockingCallsOf([&] { ::operator delete(block); }), (BlockingCalls{0, 1, 0}));
    EXPECT_EQ(blockingCallsOf([&] { block = Matrix(100, 100).memptr(); }), (BlockingCalls{1, 1, 0}));
    std::mutex mutex;
    std::shared_mutex shared;
    EXPECT_EQ(blockingCallsOf([&] {
                  const std::lock_guard first(mutex);
                  const std::shared_lock second(shared);
              }),
              (BlockingCalls{0, 0, 2}));
}

TEST(SpscQueue, CarriesEverySampleInOrderBetweenThreads) {
    SpscQueue<float> ring(97);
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

TEST(JitterBuffer, HoldsTheDelayThatItShowsBetweenDevicesWhoseClocksAndRatesDiffer) {
    for (const SimulatedCard::Devices devices :
         {SimulatedCard::Devices{cardHz, 2e-4}, {cardHz, -2e-4}, {12000, 1e-4}, {6000, -1e-4}}) {
        SimulatedCard card(devices, std::make_shared<Inverter>());
        card.run(5);
        const double delaySeconds = card.measureDelaySeconds();
        // Left alone, the clocks would part by 6 or 12 ms in this time.
        card.run(60);
        EXPECT_NEAR(card.measureDelaySeconds(), delaySeconds, twoSamplesSeconds) << devices.inputRateHz;
        EXPECT_NEAR(card.chain->jitterBuffer().delaySeconds(), delaySeconds, twoSamplesSeconds);
        EXPECT_DOUBLE_EQ(card.chain->delaySeconds(), card.chain->jitterBuffer().delaySeconds() + 100.0 / cardHz);
        EXPECT_EQ(card.chain->dropOuts(), 0);
    }
}

TEST(JitterBuffer, FitsADeviceWhosePeriodIsFarLongerThanTheBufferHoweverItIsCutIntoCalls) {
    // The sign of the error decides which device calls first.
    for (const SimulatedCard::Devices devices :
         {SimulatedCard::Devices{cardHz, 1e-4, 1024}, {cardHz, -1e-4, 1024}, {cardHz, -1e-4, 256, 4}}) {
        SimulatedCard card(devices, std::make_shared<SteadyLevel>(0.2F));
        card.run(3);
        const double delaySeconds = card.chain->delaySeconds();
        EXPECT_FLOAT_EQ(card.run(20).min(), 0.2F) << devices.callSamples;
        EXPECT_NEAR(card.chain->delaySeconds(), delaySeconds, twoSamplesSeconds);
        EXPECT_EQ(card.chain->dropOuts(), 0);
    }
}

TEST(JitterBuffer, CountsOneDropOutAndReturnsToItsDelayAfterAnyStall) {
    using enum SimulatedCard::Trouble;
    for (const auto trouble : {ProcessingStalls, InputIsLost, OutputStalls}) {
        for (const double seconds : {0.06, 0.5, 3.0}) {
            SimulatedCard card({}, std::make_shared<Inverter>());
            card.run(1);
            const double delaySeconds = card.measureDelaySeconds();
            card.run(seconds, 0, trouble);
            card.run(0.3);
            EXPECT_NEAR(card.measureDelaySeconds(), delaySeconds, twoSamplesSeconds)
                << static_cast<int>(trouble) << " for " << seconds;
            EXPECT_EQ(card.chain->dropOuts(), 1) << static_cast<int>(trouble) << " for " << seconds;
        }
    }
}

TEST(JitterBuffer, KeepsItsDelayThroughAFlurryOfStalls) {
    SimulatedCard card({}, std::make_shared<Inverter>());
    card.run(1);
    const double delaySeconds = card.measureDelaySeconds();
    for (int stall = 0; stall < 8; ++stall) {
        card.run(0.06, 0, SimulatedCard::Trouble::ProcessingStalls);
        card.run(0.12);
    }
    EXPECT_EQ(card.chain->dropOuts(), 8);
    EXPECT_NEAR(card.measureDelaySeconds(), delaySeconds, twoSamplesSeconds);
}

TEST(JitterBuffer, WidensWhileTheSoundWouldAlwaysBeBrokenAndNarrowsAfterwards) {
    SimulatedCard card({.inputLateSeconds = 0.07}, std::make_shared<SteadyLevel>(0.2F));
    card.run(8);
    EXPECT_GT(card.chain->dropOuts(), 10);
    EXPECT_FLOAT_EQ(card.run(3).min(), 0.2F);
    card.makeInputPrompt();
    card.run(2);
    EXPECT_FLOAT_EQ(card.run(110).min(), 0.2F);
    SimulatedCard untroubled({}, std::make_shared<SteadyLevel>(0.2F));
    untroubled.run(3);
    EXPECT_NEAR(card.chain->delaySeconds(), untroubled.chain->delaySeconds(), twoSamplesSeconds);
}

TEST(LiveChain, MixesDelayedDrySoundInAndLimits) {
    SimulatedCard card({}, std::make_shared<Inverter>());
    card.chain->adjust({{{"input-gain", 6.0}, {"wet", 0.25}}});
    card.run(1);
    const Vector mixed = card.run(1, 0.1F);
    EXPECT_EQ(mixed.index_max(), mixed.index_min() + 100);
    // The click may have been read between two samples, which lowers the dry and the wet one alike.
    const float height = card.chain->takePeaks().first;
    EXPECT_THAT(height, testing::AllOf(testing::Gt(0.12), testing::Lt(0.2)));
    EXPECT_NEAR(mixed.max(), 0.75 * height, 1e-3);
    EXPECT_NEAR(mixed.min(), -0.25 * height, 1e-3);
    EXPECT_NEAR(peakOf(card.run(1, 50)), 0.891, 1e-3);
}

TEST(LiveChain, SwapsItsProcessorWithNoGapAndNoClick) {
    SimulatedCard card({}, std::make_shared<SteadyLevel>(0.2F));
    card.run(1);
    card.chain->swapProcessor(std::make_shared<SteadyLevel>(0.6F));
    EXPECT_TRUE(card.chain->isSwapping());
    const Vector heard = card.run(1);
    EXPECT_FALSE(card.chain->isSwapping());
    EXPECT_FLOAT_EQ(heard.front(), 0.2F);
    EXPECT_FLOAT_EQ(heard.back(), 0.6F);
    EXPECT_FLOAT_EQ(heard.min(), 0.2F) << "the new processor was heard while it was still silent";
    // Half a cosine over the fade's 240 samples moves by at most 0.4 * pi / 2 / 240 = 0.0026 a sample.
    EXPECT_LT(peakOf(arma::diff(heard)), 0.0027);
    EXPECT_EQ(card.chain->dropOuts(), 0);
}

TEST(LiveChain, LastOfManySwapsWinsAndTheControllerGetsTheFadedOnes) {
    SimulatedCard card({}, std::make_shared<SteadyLevel>(0.2F));
    card.run(0.1);
    for (const float level : {0.3F, 0.4F, 0.5F, 0.1F}) {
        card.chain->swapProcessor(std::make_shared<SteadyLevel>(level));
        card.run(0.02);
    }
    EXPECT_TRUE(card.chain->takeFaded().empty());
    EXPECT_FLOAT_EQ(card.run(1).back(), 0.1F);
    EXPECT_EQ(card.chain->takeFaded().size(), 4);
    EXPECT_THROW(card.chain->swapProcessor(std::make_shared<SteadyLevel>(0.1F, 48000)), std::invalid_argument);
}

TEST(LiveChain, PlaybackIsAddedToItsSoundAndChangesWithoutBlocking) {
    Player player;
    for (const float level : {0.25F, 0.5F}) {
        Sound steady = silence(1, cardHz);
        steady.samples.fill(level);
        player.cue({share(std::move(steady))});
        std::vector<float> stereo(1000, 0.2F);
        EXPECT_EQ(blockingCallsOf([&] { player.addTo(stereo, cardHz); }), BlockingCalls());
        EXPECT_FLOAT_EQ(stereo.back(), 0.2F + level);
    }
}

TEST(LiveChain, TellsTheProcessorToSearchLessUntilItsBlocksFitAndMoreWhenThereIsTime) {
    const auto processor = std::make_shared<Inverter>();
    SimulatedCard card({}, processor);
    constexpr double blockSeconds = double{LiveChain::blockSamples} / cardHz;
    // Returns the share of the time that the blocks took.
    const auto work = [&](double fullLoad, int blocks) {
        double load = 0;
        for (int block = 0; block < blocks; ++block) {
            card.run(blockSeconds);
            card.chain->noteBlockTime(processor->effort * fullLoad * blockSeconds);
            load += processor->effort * fullLoad / blocks;
        }
        return load;
    };
    work(0.2, 100);
    EXPECT_EQ(processor->effort, 1);
    work(3, 10);
    EXPECT_THAT(work(3, 500), testing::AllOf(testing::Gt(0.25), testing::Lt(0.5)));
    EXPECT_THAT(describeTiming(*card.chain), testing::HasSubstr("search cut"));
    work(0.2, 500);
    EXPECT_EQ(processor->effort, 1);
    card.chain->noteBlockTime(1.1 * card.chain->jitterBuffer().slackSeconds());
    EXPECT_EQ(card.chain->effort(), 0.5) << "one slow block is warning enough";
}

TEST(LiveRecording, IsOnDiskBeforeItEndsWithTheInputInLineAndBeforeItsGain) {
    const Folder folder;
    SimulatedCard card({}, std::make_shared<Inverter>());
    card.chain->adjust({{{"input-gain", -6.0206}, {"wet", 0.0}}});
    card.run(1);
    LiveRecording recording(card.chain, folder / "take.wav", Depth::Float, 3 * Index{cardHz});
    card.run(2, 0.5);
    ASSERT_TRUE(QTest::qWaitFor([&] { return recording.seconds() > 1.99; }, 20000));
    const Sound output = readBack(folder / "take.wav");
    EXPECT_EQ(output.channels(), 2);
    EXPECT_GT(peakOf(output.samples), 0.15);
    // The gain is a half to five digits.
    EXPECT_LT(relativeError(2 * output.samples.col(0), readBack(folder / "take-input.wav").samples), 1e-4);
    card.run(2);
    recording.finish();
    EXPECT_EQ(readBack(folder / "take.wav").seconds(), 3);
    EXPECT_EQ(readBack(folder / "take-input.wav").seconds(), 3);
}

TEST(LiveRecording, NamesAFileThatCannotBeWrittenAndLeavesTheOtherAlone) {
    NEEDS_UNIX_FOR("a device that is always full");
    const Folder folder;
    SimulatedCard card({}, std::make_shared<Inverter>());
    const auto record = [&](const char* name) { const LiveRecording made(card.chain, folder / name, Depth::Bits24); };
    std::filesystem::create_symlink("/dev/full", folder / "full.wav");
    EXPECT_THAT([&] { record("full.wav"); }, failsWith<Error>("full.wav", "Make room"));
    writeText(folder / "take-input.wav", "older");
    create_directory(folder / "take.wav");
    EXPECT_THAT([&] { record("take.wav"); }, failsWith<Error>("take.wav"));
    EXPECT_EQ(contentOf(folder / "take-input.wav"), "older");
    EXPECT_FALSE(exists(folder / "take-input 2.wav"));
}

TEST(MidiMessage, NamesItsControlAndGivesItsPosition) {
    using Bytes = std::vector<unsigned char>;
    EXPECT_EQ(moveOf(Bytes{0xB0, 21, 127}), (MidiMove{"controller 21 on channel 1", 1}));
    EXPECT_EQ(moveOf(Bytes{0x99, 36, 5}), (MidiMove{"note 36 on channel 10", 1}));
    EXPECT_EQ(moveOf(Bytes{0x99, 36, 0}), (MidiMove{"note 36 on channel 10", 0}));
    EXPECT_EQ(moveOf(Bytes{0x89, 36, 64}), (MidiMove{"note 36 on channel 10", 0}));
    EXPECT_EQ(moveOf(Bytes{0xEF, 127, 127}), (MidiMove{"pitch bend on channel 16", 1}));
    for (const Bytes& other : {Bytes{}, {0xF8}, {0xB0, 21}, {0xB0, 123, 0}, {0xA0, 60, 9}, {0xB0, 21, 200}}) {
        EXPECT_FALSE(moveOf(other));
    }
}

} // namespace tessera::test
