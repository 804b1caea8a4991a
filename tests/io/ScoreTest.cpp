#include "core/io/ScoreFile.h"
#include "tests/support/Sandbox.h"
#include "tests/support/Signals.h"

namespace tessera::test {

using namespace std::string_literals;

TEST(ScoreFile, EverySpreadsheetsFormReadsAlike) {
    const Score notes{{{0.5, 61.5, 0.25}, {1, 72, 2}}};
    for (const std::string& text :
         {"0.5\t61.5\t0.25\n1\t72\t2"s, "0.5,61.5,0.25\n1, 72, 2\n"s, "0,5;61,5;0,25\n1;72;2;\n"s,
          "0,5\t61,5\t0,25\r1\t72\t2\r"s, "\xef\xbb\xbfonset,pitch,duration\r\n\r\n0.5,61.5,0.25\r\n\r\n1,72,2\r\n"s,
          "\xef\xbb\xbf  0.5  61.5 .25 # first\n\n1 72 2e0"s,
          "\"Onset (s)\",\"Pitch\",\"Length\"\n\"0,5\",\"61,5\",\"0,25\"\n1,72,2\n,,\n"s, scoreToText(notes)}) {
        EXPECT_EQ(parseScore(text), notes) << text;
    }
    EXPECT_EQ(parseScore("0\tKick\n0.5\tHi hat\n1\t2.0000"), (Score{{}, {{0, 0}, {0.5, 2}, {1, 1}}}));
    EXPECT_EQ(parseScore("\xff\xfe"s + "1\0\t\0"s + "3\0\r\0\n\0"s), (Score{{}, {{1, 2}}}));
}

TEST(ScoreFile, HeaderSaysWhichColumnIsWhich) {
    for (const char* text : {"duration,pitch,onset\n0.25,60,1", "Remark;Start (s);MIDI note;Length\nloud;1;60;0,25",
                             "onset\toffset\tpitch\tvelocity\n1\t1.25\t60\t99",
                             "start time  pitch  duration\n1 60 0.25", "wann,was,wie lange\n1,60,0.25"}) {
        EXPECT_EQ(parseScore(text), (Score{{{1, 60, 0.25}}})) << text;
    }
    EXPECT_EQ(parseScore("drum,onset,velocity\n2,1,99"), (Score{{}, {{1, 1}}}));
}

TEST(ScoreFile, MistakeIsNamedByFileAndLine) {
    const Folder folder;
    for (const auto& [text, cause] :
         std::vector<std::pair<std::string, std::string>>{{"0 1\r\n\r\n1 cowbell", "line 3 the drum"},
                                                          {"0 60 1\n1 2", "line 2 it has 2 fields"},
                                                          {"-1 1", "line 1 the onset"},
                                                          {"0 200 1", "line 1 the pitch"},
                                                          {"0,,1", "line 1 the pitch"},
                                                          {"a b\nc d", "line 2"},
                                                          {"0,1\n#REF!,2", "line 2 the onset"},
                                                          {"onset,pitch,end\n2,60,1", "line 2 the end"},
                                                          {"drum,onset\n1,0\n2", "line 3 it has fewer fields"},
                                                          {"onset drum\n", "no notes"}}) {
        const auto path = writeText(folder / "tune.txt", text);
        EXPECT_THAT([&] { readScore(InputFile(path)); }, failsWith<FileError>("tune.txt", cause));
    }
}

TEST(ScoreFile, MidiFollowsTempoChangesAndRunningStatus) {
    // 96 ticks a beat. The second beat is twice as slow. The last note is never ended.
    const std::string bytes =
        "MThd\0\0\0\6\0\1\0\2\0\x60"s + "MTrk\0\0\0\7\x60\xff\x51\3\x0f\x42\x40"s +
        "MTrk\0\0\0\x1a\0\xc0\5\0\x90\x3c\x40\x81\x40\x3c\0\0\x40\x40\0\x99\x26\x40\0\x31\x40\x30\xff\x2f\0\0"s;
    const std::string whole = bytes.substr(0, bytes.size() - 1).replace(bytes.rfind("MTrk") + 7, 1, "\x19");
    EXPECT_EQ(parseScore(whole), (Score{{{0, 60, 1.5}, {1.5, 64, 0.5}}, {{1.5, 1}}}));
    EXPECT_THAT([&] { parseScore(whole.substr(0, 45)); }, failsWith<Error>("cut off"));
}

} // namespace tessera::test
