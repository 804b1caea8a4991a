#include "core/storage/formats/scores/ScoreFile.h"
#include "tests/support/Sandbox.h"
#include "tests/support/Signals.h"

namespace tessera::test {
namespace {

using namespace std::string_literals;
using testing::ElementsAre;
using testing::HasSubstr;

const Score threeNotes{{{0.25, 61, 0.5}, {0.75, 64, 0.25}, {2, 69, 0.75}}};
const Score threeHits{{}, {{0.25, 0}, {0.5, 2}, {0.75, 1}}};

void expectReadWithoutWarning(const std::vector<std::string>& texts, const Score& score,
                              const ScoreOptions& options = {}) {
    for (const std::string& text : texts) {
        SCOPED_TRACE(text);
        const ScoreReading reading = parseScore(text, options);
        EXPECT_EQ(reading.score, score);
        EXPECT_THAT(reading.warnings, testing::IsEmpty());
    }
}

} // namespace

TEST(ScoreTable, EverySpreadsheetsFormReadsAlike) {
    const Score notes{{{0.5, 61.5, 0.25}, {1, 72, 2}}};
    expectReadWithoutWarning({"0.5\t61.5\t0.25\n1\t72\t2", "0.5,61.5,0.25\n1, 72, 2\n", "0,5;61,5;0,25\n1;72;2;\n",
                              "0,5 61,5 0,25\n1 72 2", "0,5\t61,5\t0,25\r1\t72\t2\r",
                              "\xef\xbb\xbfonset,pitch,duration\r\n\r\n0.5,61.5,0.25\r\n\r\n1,72,2\r\n",
                              "\xef\xbb\xbf  0.5  61.5 .25 # first\n\n1 72 2e0", "0.5\t61.5\t0.25\n1\t\t72\t\t2",
                              "\"Onset (s)\",\"Pitch\",\"Length\"\n\"0,5\",\"61,5\",\"0,25\"\n1,72,2\n,,\n",
                              "sep=:\nExercise 1::\n\nOnset:Pitch:Duration\n0,5:61,5:0,25\n1:72:2",
                              "0:00.5,61.5,250 ms\n0:00:01,72,2 s", scoreToText(notes)},
                             notes);
    expectReadWithoutWarning({"\xff\xfe"s + "1\0\t\0"s + "3\0\r\0\n\0"s}, {{}, {{1, 2}}});
}

TEST(ScoreTable, HandOrInstrumentIsTheGroupOfANote) {
    const auto duet = [](const std::string& one, const std::string& other) {
        return Score{{{0.5, 60, 0.25, one}, {1, 60, 0.25, other}, {1.5, 64, 0.25, one}, {2, 67, 0.25, other}}};
    };
    expectReadWithoutWarning(
        {"hand,onset,pitch,duration\nLH,0.5,60,0.25\nRH,1,60,0.25\nlh,1.5,64,0.25\nRH,2,67,0.25",
         "start;duration;pitch;track;instrument\n0.5;0.25;60;1;LH\n1;0.25;60;1;RH\n1.5;0.25;64;2;LH\n2;0.25;67;2;RH",
         scoreToText(duet("LH", "RH"))},
        duet("LH", "RH"));
    expectReadWithoutWarning({"0.5 60 0.25 oboe\n1 60 0.25 violin\n1.5 64 0.25 oboe\n2 67 0.25 violin"},
                             duet("oboe", "violin"));
    expectReadWithoutWarning({"onset,pitch,duration,instrument,staff\n0.5,60,0.25,piano,1\n1,60,0.25,piano,2\n1.5,64,0."
                              "25,piano,1\n2,67,0.25,piano,2"},
                             duet("staff 1", "staff 2"));
    expectReadWithoutWarning({"1 0.5 60 0.25\n2 1 60 0.25\n1 1.5 64 0.25\n2 2 67 0.25"}, duet("group 1", "group 2"),
                             {{ColumnRole::Group, ColumnRole::Onset, ColumnRole::Pitch, ColumnRole::Duration}});
    EXPECT_EQ(parseScore("onset,pitch,hand\n0.5,60,1\n1,60,2").score.notes.back(), (Score::Note{1, 60, 0.5, "hand 2"}))
        << "a hand's number is no duration";
    expectReadWithoutWarning(
        {"onset,instrument\n0.25,kick\n0.5,hi-hat\n0.75,snare", "onset,instrument\n0.25,1\n0.5,3\n0.75,2"}, threeHits);
}

TEST(ScoreTable, HeaderSaysWhichColumnIsWhichAndInWhatUnit) {
    expectReadWithoutWarning(
        {"duration,pitch,onset\n0.25,60,1", "Remark;Start (s);MIDI note;Length\nloud;1;60;0,25",
         "onset\toffset\tpitch\tvelocity\n1\t1.25\t60\t99", "start time  pitch  duration (s)\n1 60 0.25",
         "wann,was,wie lange\n1,60,0.25", "note_id,onset,pitch,duration\n7,1,60,0.25", ",onset,pitch,end\n0,1,60,1.25",
         "OnsetTime\tOffsetTime\tMidiPitch\n1\t1.25\t60", "onset_ms,duration_ms,Pitch (Hz)\n1000,250,261.6",
         "# made by hand\n# offset, onset, frequency\n1.25,1,262", "#\tpitch\tonset\tend\n60\t1\t1.25",
         "start,end,pitch\nms,ms,Hz\n1000,1250,262",
         "onset_beat,onset_sec,duration_beat,duration_sec,note\n2,1,0.5,0.25,C4",
         "TIME,VALUE,DURATION,LEVEL,LABEL\n1,261.626,0.25,0.8,New Point", "onset\tlabel\tpitch\tdur\n1\t\t60\t0.25"},
        {{{1, 60, 0.25}}});
    expectReadWithoutWarning({"drum,onset,velocity\n2,1,99", "time,instrument\n1,Snare Drum"}, {{}, {{1, 1}}});
    EXPECT_TRUE(parseScore("onset (samples),pitch,duration\n44100,60,11025").score.countsSamples);
}

TEST(ScoreTable, ContentTellsTheUsualLayoutsApart) {
    expectReadWithoutWarning(
        {"0.25\t0.75\t277.18\n0.75\t1\t329.63\n2\t2.75\t440", "0.25\t0.75\t61\n\\\t100\t900\n0.75\t1\t64\n2\t2.75\t69",
         "0.25,0.75,C#4\n0.75,1,e4\n2,2.75,A4 # last", "0.25 D♭4 0.5\n0.75 Fb4 0.25\n1 rest 1\n2 A4 0.75",
         "0.25,277.2,0.5,0.8,\n0.75,329.6,0.25,0.7,\n2,440,0.75,0.9,"},
        threeNotes);
    expectReadWithoutWarning(
        {"0.25\t0.25\tkick\n0.5\t0.5\tClosed Hi-Hat\n0.75\t0.75\tsnare_2", "0.25 \t KD \n0.5 \t HH \n0.75 \t SD ",
         "0.25 36\n0.5 22\n0.75 40", "bd,0.25\nohh,0.5\nsd-,0.75", "0.25 1.0\n0.5 3.0\n0.75 2.0",
         "0.25\t0.25\t1\n0.5\t0.5\t3\n0.75\t0.75\t2", "0.25,BassDrum,99\n0.5,hihat,80\n0.75,SN,90"},
        threeHits, {.kind = ScoreKind::Drums});
}

TEST(ScoreTable, EveryGuessAndEveryLossIsAWarning) {
    for (const auto& [text, score, warning] : std::vector<std::tuple<std::string, Score, std::string>>{
             {"0.25 61 0.5 80\n0.75 64 0.25 80\n2 69 0.75 80", threeNotes, "onset,pitch,duration,skip"},
             {"0.25 61 0.75\n0.75 64 1\n2 69 2.75", threeNotes, "onset,pitch,end"},
             {"0.25 0.5 61\n0.75 0.25 64\n2 0.75 69", threeNotes, "onset,duration,pitch"},
             {"1 0.25 61 0.5\n2 0.75 64 0.25\n3 2 69 0.75", threeNotes, "skip,onset,pitch,duration"},
             {"0.25 61 0.5\nchorus\n0.75 64 0.25\n2 69 0.75", threeNotes, "1 line with no note"},
             {"n/a,kick\n0.25,kick\n0.5,hh\n0.75,sd", threeHits, "line 1"},
             {"0.25,61,0.5,0.8,C#4\n0.75,64,0.25,0.8,E4\n2,69,0.75,0.8,A4", threeNotes,
              "onset,skip,duration,skip,pitch"},
             {"0.25 35\n0.5 42\n0.75 38", threeHits, "onset,drum"},
             {"0.25 0\n0.5 2\n0.75 1", threeHits, "from 0"},
             {"0,440\n0.5,0\n1,220", {{{0, 69, 0.5}, {1, 57, 0.5}}}, "no durations"},
             {"0 gong\n1 kick\n2 crash\n3 Gong\n4 kick\n5 kick",
              {{}, {{0, 3}, {1, 0}, {2, 4}, {3, 3}, {4, 0}, {5, 0}}, {{3, "gong"}, {4, "crash"}}},
              "1 unknown drum"}}) {
        SCOPED_TRACE(text);
        const ScoreReading reading = parseScore(text);
        EXPECT_EQ(reading.score, score);
        EXPECT_THAT(reading.warnings, ElementsAre(HasSubstr(warning)));
    }
}

TEST(ScoreTable, WhatIsUnclearIsRefusedUntilTheOptionsSayIt) {
    using enum ColumnRole;
    const Folder folder;
    for (const auto& [text, flag, options, score] :
         std::vector<std::tuple<std::string, std::string, ScoreOptions, Score>>{
             {"250 61 500\n750 64 250\n2000 69 750", "--score-rate", {.unitsPerSecond = 1000}, threeNotes},
             {"start_beat,pitch,length\n0.5,61,1\n1.5,64,0.5\n4,69,1.5",
              "--score-rate",
              {.unitsPerSecond = 2},
              threeNotes},
             {"0 1 82.41", "--score-columns", {{Onset, End, Hertz}}, {{{0, 40, 1}}}},
             {"1 60 90", "--score-columns", {{Onset, Pitch, Duration}}, {{{1, 60, 90}}}},
             {"60 0.5 1.5", "--score-columns", {{Pitch, Onset, End}}, {{{0.5, 60, 1}}}},
             {"onset,velocity,duration\n1,60,2", "--score-columns", {{Onset, Pitch, Duration}}, {{{1, 60, 2}}}}}) {
        SCOPED_TRACE(text);
        const auto path = writeText(folder / "tune.txt", text);
        EXPECT_THAT([&] { readScore(InputFile(path)); }, failsWith<FileError>("tune.txt", flag));
        expectReadWithoutWarning({text}, score, options);
    }
    EXPECT_THAT([] { parseScore("1 60", {{Onset, Pitch, End}}); }, failsWith<UnclearTable>("2 columns"));
    EXPECT_THAT([] { parseScore("1 60", {{Onset, Onset}}); }, failsWith<UnclearTable>("one onset"));
}

TEST(ScoreTable, MistakeIsNamedByFileAndLine) {
    const Folder folder;
    for (const auto& [text, cause] :
         std::vector<std::pair<std::string, std::string>>{{"0 1\r\n\r\n1 2.5", "line 3 the drum"},
                                                          {"0 60 1\n1 62", "line 2 the duration is missing"},
                                                          {"-1 1", "line 1 the onset"},
                                                          {"0 60 1\n1 200 1\n2 60 1", "line 2 the pitch \"200\""},
                                                          {"0,60,1\n1,,1", "line 2 the pitch"},
                                                          {"0,C4,1\n1,H4,1\n2,C4,1", "line 2 the pitch"},
                                                          {"0,1\n#REF!,2", "line 2 the onset"},
                                                          {"onset,pitch,end\n2,60,1", "line 2 the end"},
                                                          {"drum,onset\n1,0\n2", "line 3 the onset is missing"},
                                                          {"onset,pitch,end\nNaN,60,1\n1,60,2", "line 2 the onset"},
                                                          {"time (ms);drum\n500;1\n1,250;2", "thousands"},
                                                          {"onset drum\n", "no notes"}}) {
        const auto path = writeText(folder / "tune.txt", text);
        EXPECT_THAT([&] { readScore(InputFile(path)); }, failsWith<FileError>("tune.txt", cause));
    }
}

} // namespace tessera::test
