#include "core/audio/AudioEngine.h"
#include "tests/support/Allocations.h"
#include "tests/support/Signals.h"

#include <cstring>
#include <mutex>
#include <shared_mutex>

namespace tessera::test {
namespace {

constexpr int cardHz = 44100;

/// Is silent for as long as its latency, as a real processor is, and then gives a constant.
class SteadyLevel : public LiveProcessor {
public:
    explicit SteadyLevel(float level, int hertz = cardHz) : level_(level), rateHz_(hertz) {}

    [[nodiscard]] int rateHz() const override { return rateHz_; }
    [[nodiscard]] Index latencySamples() const override { return 1000; }
    [[nodiscard]] View view(Context& /*context*/) const override { return {}; }

    void process(std::span<const float> /*input*/, std::span<float> stereo) override {
        for (float& sample : stereo) {
            sample = given_++ < 2 * latencySamples() ? 0 : level_;
        }
    }

private:
    float level_;
    int rateHz_;
    Index given_ = 0;
};

class AudioCallback : public testing::Test {
protected:
    /// Does the work of the callback and of the processing thread in turn, and returns the left channel.
    Vector play(Index blocks) {
        const std::array<float, LiveChain::blockSamples> input{};
        Matrix stereo(2, blocks * input.size());
        EXPECT_EQ(blockingCallsOf([&] {
                      for (Index first = 0; first < stereo.n_cols; first += input.size()) {
                          AudioEngine::render(player, &chain, input, {stereo.colptr(first), 2 * input.size()}, cardHz);
                          chain.processBlock(context);
                      }
                  }),
                  BlockingCalls());
        return stereo.row(0).t();
    }

    Context context{1};
    Player player;
    LiveChain chain{std::make_shared<SteadyLevel>(0.2F), defaultSettings(liveParameters())};
};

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

TEST_F(AudioCallback, ProcessorIsSwappedWithNoGapAndNoClick) {
    play(30);
    chain.swapProcessor(std::make_shared<SteadyLevel>(0.6F));
    const Vector heard = play(30);
    EXPECT_FLOAT_EQ(heard.front(), 0.2F);
    EXPECT_FLOAT_EQ(heard.back(), 0.6F);
    EXPECT_FLOAT_EQ(heard.min(), 0.2F) << "the new processor was heard while it was still silent";
    // Half a cosine over the fade's 1323 samples moves by at most 0.4 * pi / 2 / 1323 = 0.00047 a sample.
    EXPECT_LT(peakOf(arma::diff(heard)), 0.0005);
    EXPECT_EQ(chain.dropOuts(), 0);
}

TEST_F(AudioCallback, LastOfManySwapsWinsAndOnlyTheControllerFrees) {
    const std::weak_ptr<const LiveProcessor> first = chain.processor();
    for (const float level : {0.3F, 0.4F, 0.5F, 0.1F}) {
        chain.swapProcessor(std::make_shared<SteadyLevel>(level));
        play(2);
    }
    EXPECT_FLOAT_EQ(play(40).back(), 0.1F);
    EXPECT_FALSE(first.expired());
    chain.takeOutput();
    EXPECT_TRUE(first.expired());
    EXPECT_THROW(chain.swapProcessor(std::make_shared<SteadyLevel>(0.1F, 48000)), std::invalid_argument);
}

TEST_F(AudioCallback, PlaybackIsAddedToTheLiveSoundAndChangesWithoutBlocking) {
    play(30);
    for (const float level : {0.25F, 0.5F}) {
        Sound steady = silence(1, cardHz);
        steady.samples.fill(level);
        player.cue({share(std::move(steady))});
        EXPECT_FLOAT_EQ(play(10).back(), 0.2F + level);
    }
}

} // namespace tessera::test
