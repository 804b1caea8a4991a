#include "core/audio/Player.h"
#include "core/audio/Device.h"
#include "core/base/Error.h"
#include "tests/support/Emulator.h"
#include "tests/support/Signals.h"
#include "tests/support/Unix.h"
#include "tests/support/VirtualCard.h"

namespace tessera::test {
namespace {

constexpr int deviceHz = 44100;

/// The left channel.
Sound play(Player& player, double seconds) {
    Matrix stereo(2, silence(seconds, deviceHz).length());
    player.render({stereo.memptr(), stereo.n_elem}, deviceHz);
    return {deviceHz, stereo.row(0).t()};
}

float largestJump(const Sound& sound) {
    return peakOf(arma::diff(sound.samples));
}

} // namespace

TEST(Player, PlaysAnyRateAtItsPitchAndInTime) {
    for (const int rateHz : {8000, 22050, 44100, 96000}) {
        Player player;
        player.cue({share(tone(1000, 1, rateHz))});
        // The first samples fade in.
        EXPECT_LT(relativeError(play(player, 0.5).samples.tail_rows(20000),
                                tone(1000, 0.5, deviceHz).samples.tail_rows(20000)),
                  1e-3)
            << rateHz;
        EXPECT_NEAR(player.seconds(), 0.5, 1e-6);
    }
}

TEST(Player, LeavesOutWhatTheDeviceCannotHold) {
    Player player;
    player.cue({share(tone(30000, 1, 96000))});
    EXPECT_LT(rmsOf(play(player, 0.5), {0.1, 0.5}), 1e-3);
}

TEST(Player, SwitchingKeepsThePositionAndNothingClicks) {
    Sound inverted = tone(100, 2);
    inverted.samples *= -1;
    Player player;
    std::vector<Sound> heard;
    for (const Player::Cue& cue : {Player::Cue{share(tone(100, 2)), 1, 0.0025}, Player::Cue{share(inverted)},
                                   Player::Cue{share(inverted), 0.2F}}) {
        player.cue(cue);
        heard.push_back(play(player, 0.1));
    }
    EXPECT_NEAR(player.seconds(), 0.3025, 1e-3);
    for (const Player::Cue& cue : {Player::Cue{share(tone(100, 2)), 1, 1.0075}, Player::Cue{}}) {
        player.cue(cue);
        heard.push_back(play(player, 0.1));
    }
    // The tone itself moves 0.0043 a sample. A hard switch at these peaks would jump by 0.6.
    EXPECT_LT(largestJump(inTurn(heard)), 0.006);
    EXPECT_EQ(rmsOf(heard.back(), {0.02, 0.1}), 0);
}

TEST(Player, LoopsWithoutAClickAndEndsOnlyWithoutALoop) {
    const SharedSound sound = share(tone(100, 0.5));
    Player player;
    player.cue({sound, 1, 0.1, Interval{0.1025, 0.2075}});
    EXPECT_LT(largestJump(play(player, 1)), 0.006);
    EXPECT_THAT(player.seconds(), testing::AllOf(testing::Ge(0.1), testing::Le(0.21)));
    EXPECT_FALSE(player.hasEnded());
    player.cue({sound});
    play(player, 0.5);
    EXPECT_TRUE(player.hasEnded());
}

TEST(Player, SeekSurvivesALaterCueAndOldSoundsAreFreedByTheController) {
    Player player;
    SharedSound first = share(tone(100, 2));
    const std::weak_ptr<const Sound> watched = first;
    player.cue({std::move(first), 1, 1.5});
    player.cue({share(tone(200, 2))});
    play(player, 0.1);
    EXPECT_NEAR(player.seconds(), 1.6, 1e-3);
    EXPECT_FALSE(watched.expired());
    player.cue({});
    EXPECT_TRUE(watched.expired());
}

TEST(Device, WithNoCardSaysSo) {
    EXPECT_THAT(listDevices(), testing::IsEmpty());
    EXPECT_THAT([] { const AudioStream stream({}); }, failsWith<Error>("No sound card"));
}

TEST(Device, PlaysThroughPortAudio) {
    NEEDS_UNIX_FOR("a virtual sound card");
    NEEDS_REAL_PROCESSOR_FOR("the call with which Qt starts the virtual sound card");
    VirtualCard card;
    EXPECT_THAT(listDevices(), testing::Contains(testing::Field(&DeviceInfo::isDefaultOutput, true)));
    Player player;
    player.cue({share(tone(440, 1)), 1, 0, Interval{0, 1}});
    AudioStream stream({.bufferSeconds = 0.035});
    stream.startPlaying([&](std::span<float> stereo, auto /*timing*/) { player.render(stereo, stream.rateHz()); });
    const Sound heard = card.listen(1);
    EXPECT_NEAR(peakHertz(heard, {0.3, 1}), 440, 5);
    EXPECT_NEAR(peakOf(heard.samples), 0.3, 0.02);
}

} // namespace tessera::test
