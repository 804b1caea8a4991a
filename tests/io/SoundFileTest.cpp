#include "core/storage/codecs/SoundFile.h"
#include "tests/support/Emulator.h"
#include "tests/support/Encoding.h"
#include "tests/support/Sandbox.h"
#include "tests/support/Signals.h"

#include "core/platform/Names.h"
#include "core/storage/codecs/Decoding.h"
#include <sys/stat.h>

namespace tessera::test {
namespace {

using namespace std::string_literals;

class SoundFiles : public testing::Test {
protected:
    /// Two seconds of a tone, as FFmpeg writes them with `options`.
    std::string encoded(const QString& options) {
        return encodedByFfmpeg(writeWav(folder / "tone.wav", tone(440, 2, 48000)), options);
    }

    /// Under a name that says nothing true, and that FFmpeg would take for something else.
    SoundFile read(const std::string& bytes) {
        return readSound(InputFile(writeText(folder / platform::usableName("-i http:x%d č#.txt"), bytes)), Context(1));
    }

    Folder folder;
};

class Formats : public SoundFiles, public testing::WithParamInterface<const char*> {};

} // namespace

TEST_P(Formats, OpenAtFullLengthAndLevel) {
    const SoundFile file = read(encoded(GetParam()));
    EXPECT_NEAR(file.sound.seconds(), 2, 0.07);
    EXPECT_NEAR(rootMeanSquare(file.sound.samples), 0.212, 0.015);
    EXPECT_NEAR(peakHertz(file.sound, {0.5, 1.5}), 440, 1);
    EXPECT_THAT(file.warnings, testing::IsEmpty());
}

INSTANTIATE_TEST_SUITE_P(All, Formats,
                         testing::Values("-f wav -c:a pcm_u8", "-f wav -c:a adpcm_ms", "-f wav -rf64 always", "-f aiff",
                                         "-f caf -c:a alac", "-f w64", "-f flac", "-f ogg -c:a libvorbis",
                                         "-f ogg -c:a flac", "-f opus", "-f mp3 -af pan=stereo|c0=c0|c1=c0",
                                         "-f mp3 -q:a 4 -write_xing 0", "-f mp2", "-f adts", "-f adts -write_id3v2 1",
                                         "-f ipod", "-f webm", "-f mpegts", "-f mpegts -mpegts_m2ts_mode 1 -c:a ac3",
                                         "-f au", "-f lavfi -i color=s=32x32:d=2 -f mp4"));

TEST_F(SoundFiles, JoinedStreamsAreReadToTheEnd) {
    EXPECT_NEAR(read(encoded("-f mp3") + encoded("-f mp3")).sound.seconds(), 4, 0.15);
    EXPECT_NEAR(read(encoded("-f ogg -c:a libvorbis") + encoded("-f ogg -c:a libvorbis")).sound.seconds(), 4, 0.05);
}

TEST_F(SoundFiles, OnlyAStreamThatChangesItsFormatStartsAProgram) {
    const auto factsOf = [&](const std::string& bytes) {
        const BlockSink nowhere{[](int /*rateHz*/, Index /*channels*/) {},
                                [](const Matrix& /*block*/, double /*fraction*/) {}};
        return decodeWhole(InputFile(writeText(folder / "clip", bytes)), nowhere, Context(1)).facts;
    };
    const std::string mp3 = encoded("-f mp3");
    const std::string headless = encoded("-f mp3 -q:a 4 -write_xing 0");
    EXPECT_EQ(factsOf(mp3).length, 96000);
    EXPECT_EQ(factsOf(mp3).decoder, DecoderKind::Mpg123);
    EXPECT_EQ(factsOf(headless).decoder, DecoderKind::Mpg123);
    EXPECT_EQ(factsOf(mp3 + mp3).decoder, DecoderKind::Libav);
    EXPECT_EQ(factsOf(mp3.substr(0, mp3.size() / 2)).decoder, DecoderKind::Libav);
    EXPECT_EQ(factsOf(headless + std::string(3000, 'x') + headless).decoder, DecoderKind::Libav);
    EXPECT_EQ(factsOf(encoded("-f adts -write_id3v2 1")).decoder, DecoderKind::Libav);
    EXPECT_EQ(factsOf(encoded("-f ipod")).decoder, DecoderKind::Libav);
    EXPECT_EQ(factsOf(headless + encoded("-f mp3 -ar 32000 -write_xing 0")).decoder, DecoderKind::Ffmpeg);
}

TEST_F(SoundFiles, FfmpegsLibrariesGiveTheBitsAndTheVerdictOfItsProgram) {
    NEEDS_REAL_PROCESSOR_FOR("an ffmpeg program for the same processor as the libraries");
    writeWav(folder / "noise.wav", noise(2, 1, 48000));
    const QString mixed = "-i " + QString((folder / "noise.wav").string().c_str()) + " -filter_complex amerge ";
    std::vector<std::string> files;
    for (const char* format : {"-f ipod", "-f ipod -c:a alac", "-f webm", "-f matroska -c:a pcm_u8", "-f mpegts"}) {
        files.push_back(encoded(mixed + format));
    }
    const std::string mp3 = encoded(mixed + "-f mp3");
    files.insert(files.end(), {mp3 + mp3, mp3.substr(0, mp3.size() / 2),
                               encoded(mixed + "-f ipod -movflags faststart").substr(0, 20000)});
    for (const std::string& bytes : files) {
        const InputFile file(writeText(folder / "clip", bytes));
        BlockReader library(openDecoder(DecoderKind::Libav, file));
        BlockReader program(openDecoder(DecoderKind::Ffmpeg, file));
        const Context context(1);
        EXPECT_TRUE(identical(library.read(300000, context), program.read(300000, context))) << &bytes - files.data();
        EXPECT_EQ(library.decoder().ending(), program.decoder().ending()) << &bytes - files.data();
    }
}

TEST_F(SoundFiles, WavThatWasNeverFinishedIsRead) {
    std::string bytes = encoded("-f wav");
    bytes.replace(4, 4, 4, '\0');
    bytes.replace(bytes.find("data") + 4, 4, 4, '\0');
    EXPECT_NEAR(read(bytes).sound.seconds(), 2, 0.01);
}

TEST_F(SoundFiles, BigEndianWavKeepsItsByteOrder) {
    const std::string bytes =
        "RIFX\0\0\0\x28WAVEfmt \0\0\0\x10\0\1\0\1\0\0\x1f\x40\0\0\x3e\x80\0\2\0\x10"s + "data\0\0\0\4\x40\0\xe0\0"s;
    EXPECT_TRUE(identical(read(bytes).sound.samples, Vector{0.5, -0.25}));
}

TEST_F(SoundFiles, CutOffFileGivesWhatIsThereWithAWarning) {
    for (const char* format : {"-f wav", "-f aiff", "-f flac", "-f mp3", "-f ogg -c:a libvorbis -page_duration 100000",
                               "-f ipod -movflags faststart", "-f wav -rf64 always", "-f w64", "-f caf", "-f au",
                               "-f avi", "-f webm", "-f flv -ar 44100", "-f wv"}) {
        const std::string whole = encoded(format);
        const SoundFile file = read(whole.substr(0, whole.size() * 4 / 5));
        EXPECT_THAT(file.sound.seconds(), testing::AllOf(testing::Gt(0.5), testing::Lt(1.8))) << format;
        EXPECT_THAT(file.warnings, testing::ElementsAre(testing::HasSubstr("cut off"))) << format;
    }
}

TEST_F(SoundFiles, CutIsFoundBehindALongCommentAndNamedWhenNothingIsLeft) {
    const std::string whole =
        encodeSound(tone(440, 1), Container::Wav, Depth::Bits16, {.comment = std::string(2030, 'x')});
    EXPECT_THAT(read(whole).warnings, testing::IsEmpty());
    EXPECT_THAT(read(whole.substr(0, whole.size() - 2)).warnings, testing::ElementsAre(testing::HasSubstr("cut off")));
    const std::string indexAtTheEnd = encoded("-f ipod");
    EXPECT_THAT([&] { read(indexAtTheEnd.substr(0, indexAtTheEnd.size() / 2)); }, failsWith<FileError>("cut off"));
}

TEST_F(SoundFiles, LengthThatAPipeLeftOpenIsNoCut) {
    for (const char* format : {"-f wav", "-f au", "-f aiff"}) {
        EXPECT_THAT(read(encoded(format + QString(" -seekable 0"))).warnings, testing::IsEmpty()) << format;
    }
}

TEST_F(SoundFiles, VorbisInsideWavIsTheSameAsAlone) {
    const std::string ogg = encoded("-f ogg -c:a libvorbis");
    const std::string size{static_cast<char>(ogg.size() % 256), static_cast<char>(ogg.size() / 256), 0, 0};
    const SoundFile file =
        read("RIFF\0\0\0\0WAVEfmt \x10\0\0\0Og"s + std::string(14, 1) + "data" + size + ogg + "LIST\0\0\0\0"s);
    EXPECT_TRUE(identical(file.sound.samples, read(ogg).sound.samples));
    EXPECT_THAT(file.warnings, testing::IsEmpty());
}

TEST_F(SoundFiles, SurroundBeginsWithLeftAndRightInEveryFormat) {
    for (const char* format : {"-f wav", "-f ogg -c:a libvorbis", "-f opus", "-f caf -c:a alac", "-f ipod"}) {
        const Matrix samples = read(encoded(QString("-af pan=5.1|FL=c0|FR=0.5*c0|FC=0.25*c0 ") + format)).sound.samples;
        // The lossy formats keep a tone's level to a few percent, and the three levels differ by half.
        EXPECT_NEAR(rootMeanSquare(samples.col(0)), 0.212, 0.02) << format;
        EXPECT_NEAR(rootMeanSquare(samples.col(1)), 0.106, 0.02) << format;
    }
}

TEST_F(SoundFiles, SamplesThatAreNoNumbersBecomeZeroWithAWarning) {
    const SoundFile file = read(encodeSound({8000, Vector{0.5, NAN, INFINITY, 3}}, Container::Wav, Depth::Float));
    EXPECT_TRUE(identical(file.sound.samples, Vector{0.5, 0, 0, 3}));
    EXPECT_THAT(file.warnings, testing::ElementsAre(testing::HasSubstr("2 samples")));
}

TEST_F(SoundFiles, WhatIsNoSoundIsRefusedByNameAndCause) {
    EXPECT_THAT([&] { read("<html>"); }, failsWith<FileError>("č#.txt", "not sound"));
    EXPECT_THAT([&] { read(""); }, failsWith<FileError>("empty"));
    EXPECT_THAT([&] { readBack(folder / "gone.wav"); }, failsWith<FileError>("gone.wav", "no such file"));
#ifndef _WIN32
    mkfifo((folder / "pipe.wav").string().c_str(), 0600);
    EXPECT_THAT([&] { readBack(folder / "pipe.wav"); }, failsWith<FileError>("pipe or a device"));
#else
    EXPECT_THAT([&] { readBack("NUL"); }, failsWith<FileError>("pipe or a device"));
#endif
}

TEST_F(SoundFiles, PlaylistIsNotFollowedToOtherFiles) {
    writeWav(folder / "other.wav", tone(440, 1));
    const auto playlist = writeText(folder / "list.mp3", "ffconcat version 1.0\nfile other.wav\n");
    EXPECT_THAT([&] { readBack(playlist); }, failsWith<FileError>("not sound"));
}

TEST_F(SoundFiles, TwentyFourBitsAreRoundedToTheNearestStep) {
    constexpr float step = 0x1p-23F;
    const Sound sound{8000, step * Vector{0.4F, 0.6F, -0.4F, -0.6F, 99.9F}};
    for (const Container container : {Container::Wav, Container::Flac}) {
        EXPECT_TRUE(identical(read(encodeSound(sound, container, Depth::Bits24)).sound.samples / step,
                              Vector{0, 1, 0, -1, 100}));
    }
}

TEST_F(SoundFiles, EveryOutputFormatReadsBackAndIntegersClip) {
    const Sound sound{44100, Matrix{{0.25, -0.5}, {1.5, -1.5}}};
    EXPECT_TRUE(identical(read(encodeSound(sound, Container::Wav, Depth::Float)).sound.samples, sound.samples));
    for (const Container container : {Container::Wav, Container::Flac}) {
        for (const Depth depth : {Depth::Bits16, Depth::Bits24}) {
            EXPECT_LT(relativeError(read(encodeSound(sound, container, depth)).sound.samples, {{0.25, -0.5}, {1, -1}}),
                      depth == Depth::Bits16 ? 1e-4 : 1e-6);
        }
    }
}

TEST(Blocks, AFileThatEndsWithABlockIsReadWhole) {
    const Folder folder;
    for (const Index length : {samplesPerBlock, 2 * samplesPerBlock}) {
        const Sound sound{usualRateHz, noise(4).samples.head_rows(length)};
        EXPECT_EQ(readBack(writeWav(folder / "blocks.wav", sound)).length(), length);
    }
}

} // namespace tessera::test
