#include "core/storage/formats/scores/ScoreFile.h"
#include "tests/support/Signals.h"

namespace tessera::test {
namespace {

using MidiEvents = std::vector<std::vector<int>>;

/// Each event is its bytes, after a delay in ticks. A beat has two ticks, so at the usual tempo a tick is 0.25 s.
std::string midiOf(const std::vector<MidiEvents>& tracks, char format = 1, std::array<char, 2> division = {0, 2}) {
    std::string bytes{'M',         'T',        'h', 'd', 0, 0, 0, 6, 0, format, 0, static_cast<char>(tracks.size()),
                      division[0], division[1]};
    for (const MidiEvents& track : tracks) {
        std::string events;
        for (const std::vector<int>& event : track) {
            events.append(event.begin(), event.end());
        }
        events += {0, '\xff', 0x2f, 0};
        bytes += std::string{'M', 'T', 'r', 'k', 0, 0, 0, static_cast<char>(events.size())} + events;
    }
    return bytes;
}

Score played(const MidiEvents& track) {
    return parseScore(midiOf({track})).score;
}

const MidiEvents middleC{{0, 0x90, 60, 64}, {2, 0x80, 60, 0}};

} // namespace

TEST(Midi, FollowsTempoChangesAndRunningStatus) {
    // The second beat is twice as slow. The last note is never ended.
    const MidiEvents tempo{{2, 0xff, 0x51, 3, 0x0f, 0x42, 0x40}};
    const MidiEvents tune{{0, 0xc0, 5}, {0, 0x90, 60, 64}, {4, 60, 0}, {0, 64, 64}, {0, 0x99, 38, 64}, {1, 0xf8}};
    EXPECT_EQ(parseScore(midiOf({tempo, tune})).score, (Score{{{0, 60, 1.5}, {1.5, 64, 0.5}}, {{1.5, 1}}}));
}

TEST(Midi, GroupsAreItsTracksOrElseItsChannels) {
    // Both hands hold one key on one channel, and the later press is the first to end. The name is in Latin-1.
    const MidiEvents named{{0, 0xff, 3, 4, 'F', 'l', 0xfb, ' '}, {0, 0x90, 60, 64}, {4, 0x80, 60, 0}};
    const MidiEvents unnamed{{1, 0x90, 60, 64}, {1, 0x80, 60, 0}};
    EXPECT_EQ(parseScore(midiOf({{}, named, unnamed})).score,
              (Score{{{0, 60, 1, "Flû"}, {0.25, 60, 0.25, "track 3"}}}));
    const auto groupsOf = [](const std::vector<MidiEvents>& tracks, MidiGroups wanted) {
        const Score score = parseScore(midiOf(tracks), {.midiGroups = wanted}).score;
        return score.notes.front().group + "|" + score.notes.back().group;
    };
    const MidiEvents twoChannels{{0, 0x90, 60, 64}, {1, 0x92, 64, 64}};
    EXPECT_EQ(groupsOf({named, named}, MidiGroups::Detect), "Flû, track 1|Flû, track 2");
    EXPECT_EQ(groupsOf({named, unnamed}, MidiGroups::Channels), "|");
    EXPECT_EQ(groupsOf({twoChannels}, MidiGroups::Detect), "channel 1|channel 3");
    EXPECT_EQ(groupsOf({twoChannels}, MidiGroups::Tracks), "|");
    EXPECT_EQ(groupsOf({named, twoChannels}, MidiGroups::Channels), "channel 1|channel 3");
}

TEST(Midi, PedalsHoldNotesUntilTheyRiseOrTheKeyIsStruckAgain) {
    EXPECT_EQ(played({{0, 0xb0, 64, 127},
                      {0, 0x90, 60, 64},
                      {0, 0x91, 72, 64},
                      {1, 0x80, 60, 0},
                      {0, 0x81, 72, 0},
                      {1, 0x90, 60, 64},
                      {1, 0x80, 60, 0},
                      {3, 0xb0, 64, 0},
                      {4, 0xc0, 1}}),
              (Score{{{0, 60, 0.5, "channel 1"}, {0, 72, 0.25, "channel 2"}, {0.5, 60, 1, "channel 1"}}}));
    // The sostenuto pedal holds only what was down before it.
    EXPECT_EQ(played({{0, 0x90, 48, 64},
                      {0, 0xb0, 66, 127},
                      {1, 0x80, 48, 0},
                      {0, 0x90, 60, 64},
                      {1, 0x80, 60, 0},
                      {2, 0xb0, 121, 0},
                      {4, 0xc0, 1}}),
              (Score{{{0, 48, 1}, {0.25, 60, 0.25}}}));
}

TEST(Midi, AllNotesOffYieldsToThePedalAndAllSoundOffDoesNot) {
    EXPECT_EQ(played({{0, 0x90, 60, 64},
                      {1, 0xb0, 123, 0},
                      {0, 0xb0, 64, 127},
                      {0, 0x90, 62, 64},
                      {1, 0xb0, 123, 0},
                      {1, 0xb0, 120, 0},
                      {4, 0xc0, 1}}),
              (Score{{{0, 60, 0.25}, {0.25, 62, 0.5}}}));
}

TEST(Midi, BendMovesANoteToTheNearestKeyWithinTheRangeThatWasSet) {
    EXPECT_EQ(played({{0, 0x90, 60, 64}, {1, 0xe0, 0, 68}, {1, 0xe0, 127, 127}, {1, 0x80, 60, 0}}),
              (Score{{{0, 60, 0.5}, {0.5, 62, 0.25}}}));
    EXPECT_EQ(
        played({{0, 0xb0, 101, 0}, {0, 100, 0}, {0, 6, 12}, {0, 0x90, 60, 64}, {0, 0xe0, 0, 0}, {1, 0x80, 60, 0}}),
        (Score{{{0, 48, 0.25}}}));
}

TEST(Midi, EveryDrumKeyIsAPart) {
    EXPECT_EQ(played({{0, 0x99, 22, 64}, {0, 26, 64}, {1, 41, 64}, {0, 49, 64}, {1, 43, 64}, {0, 100, 64}}),
              (Score{{},
                     {{0, 2}, {0, 2}, {0.25, 3}, {0.25, 4}, {0.5, 3}, {0.5, 5}},
                     {{3, "low tom"}, {4, "crash"}, {5, "key 100"}}}));
}

TEST(Midi, DrumsOnAnotherChannelAreMarkedNamedOrFoundWithAWarning) {
    const MidiEvents beat{{0, 0x91, 36, 64}, {1, 38, 64}};
    const Score both{{{0, 60, 0.5}}, {{0, 0}, {0.25, 1}}};
    const MidiEvents rhythmPart{{0, 0xf0, 10, 0x41, 0x10, 0x42, 0x12, 0x40, 0x12, 0x15, 2, 0x17, 0xf7}};
    EXPECT_EQ(parseScore(midiOf({rhythmPart, beat, middleC})).score, both);
    const std::string unmarked = midiOf({beat, middleC});
    EXPECT_EQ(parseScore(unmarked).score.notes.size(), 3);
    EXPECT_EQ(parseScore(unmarked, {.drumChannel = 2}).score, both);
    const ScoreReading found = parseScore(unmarked, {.kind = ScoreKind::Drums});
    EXPECT_EQ(found.score, both);
    EXPECT_THAT(found.warnings, testing::ElementsAre(testing::HasSubstr("channel 2")));
}

TEST(Midi, DropFrameTimeCodeRunsAt2997AndPatternsPlayInTurn) {
    // One tick a frame. 30 frames last 1.001 s, up to the rounding of doubles.
    EXPECT_NEAR(parseScore(midiOf({{{30, 0x90, 60, 64}}}, 0, {'\xe3', 1})).score.notes.at(0).onsetSeconds, 1.001,
                1e-12);
    EXPECT_EQ(parseScore(midiOf({middleC, middleC}, 2)).score,
              (Score{{{0, 60, 0.5, "track 1"}, {0.5, 60, 0.5, "track 2"}}}));
}

TEST(Midi, WrappersPaddingAndWrongLengthsLoseNothing) {
    const std::string clean = midiOf({middleC, {{1, 0x90, 64, 64}, {2, 0x80, 64, 0}}});
    const std::size_t second = clean.rfind("MTrk");
    std::vector<std::string> files{"RIFF1234RMIDdata1234" + clean + "LIST1234INFO", std::string(128, 0) + clean,
                                   clean + std::string(50, '\x1a'), std::string(clean).insert(second, 3, 0)};
    for (const std::size_t length : {clean.find("MTrk") + 7, second + 7}) {
        for (const int error : {-5, -1, 1, 9}) {
            files.emplace_back(clean)[length] += static_cast<char>(error);
        }
    }
    for (const std::string& file : files) {
        const ScoreReading reading = parseScore(file);
        EXPECT_EQ(reading.score, (Score{{{0, 60, 0.5, "track 1"}, {0.25, 64, 0.5, "track 2"}}}))
            << &file - files.data();
        EXPECT_THAT(reading.warnings, testing::IsEmpty()) << &file - files.data();
    }
}

TEST(Midi, CutOffFileGivesWhatIsThereWithAWarning) {
    const std::string whole = midiOf({middleC, middleC});
    for (const std::size_t kept : {whole.rfind("MTrk"), whole.rfind("MTrk") + 10}) {
        const ScoreReading reading = parseScore(whole.substr(0, kept));
        EXPECT_EQ(reading.score, (Score{{{0, 60, 0.5}}}));
        EXPECT_THAT(reading.warnings, testing::ElementsAre(testing::HasSubstr("cut off or damaged in 1 track")));
    }
    EXPECT_THAT([&] { parseScore(whole.substr(0, 24)); }, failsWith<Error>("cut off"));
}

} // namespace tessera::test
