#include "core/library/Peaks.h"
#include "core/storage/files/InputFile.h"
#include "tests/library/Libraries.h"
#include "tests/support/Encoding.h"

#include "tests/support/Unix.h"
namespace tessera::test {
namespace {

struct Encoding {
    const char* options;
    /// Of the error over a whole reading by range. Zero asks for the very bits.
    double mostError = 0;
    /// The file twice over, or its first four fifths.
    enum { Whole, Joined, Cut } shape = Whole;
    /// Whether blocks have to be kept on the disk, since no seek gives them.
    bool needsDisk = false;
};

void PrintTo(const Encoding& encoding, std::ostream* out) {
    *out << encoding.options << ", shape " << encoding.shape;
}

class Ranges : public WithLibrary {
protected:
    /// Eleven seconds in stereo, which is more than a clip. A slip of one sample changes the noise in it wholly.
    std::string encoded(const QString& options) {
        const Matrix left = 0.3F * noise(11, 1, 48000).samples + tone(440, 11, 48000, 6).samples;
        const Matrix right = 0.3F * noise(11, 2, 48000).samples;
        return encodedByFfmpeg(writeWav(folder / "source.wav", {48000, arma::join_rows(left, right)}), options);
    }

    SharedRecording recordingAt(const std::filesystem::path& path) {
        return open(path).inputs.at("source").front().recording;
    }

    /// Reads all of it in short stretches, from the end backwards, on all cores.
    Matrix inPieces(const Recording& recording) {
        constexpr Index pieceSamples = 23'456;
        Matrix all(recording.length(), recording.channels());
        context.forEachBlock({0, recording.length()}, pieceSamples, [&](Range piece) {
            const Range mirrored{recording.length() - piece.end, recording.length() - piece.begin};
            all.rows(mirrored.begin, mirrored.end - 1) = recording.read(mirrored, context);
        });
        return all;
    }
};

// After three seeks in four, libmpg123's NEON code rounds its last bit otherwise than in a reading from the start. The
// checksum notices that, and the samples then come by way of the disk.
#ifdef __aarch64__
constexpr bool mp3SeeksExactly = false;
#else
constexpr bool mp3SeeksExactly = true;
#endif

class RangesOf : public Ranges, public testing::WithParamInterface<Encoding> {};

} // namespace

TEST_P(RangesOf, EqualTheWholeFileWhateverWasReadBefore) {
    std::string bytes = encoded(GetParam().options);
    bytes += GetParam().shape == Encoding::Joined ? bytes : "";
    bytes.resize(GetParam().shape == Encoding::Cut ? bytes.size() * 4 / 5 : bytes.size());
    const auto path = writeText(folder / "sound", bytes);
    const Matrix whole = readBack(path).samples;

    const SharedRecording first = recordingAt(path);
    EXPECT_TRUE(*first->analysisData(analysis, context) == copyOf(whole));
    const Index entries = DiskCache().usage().entries;
    const Matrix pieces = inPieces(*first);
    EXPECT_LE(relativeError(pieces, whole), GetParam().mostError);
    if (mp3SeeksExactly || !std::string_view(GetParam().options).starts_with("-f mp3")) {
        EXPECT_EQ(DiskCache().usage().entries > entries, GetParam().needsDisk);
    }

    // In another order, first with what the scan has stored and then with nothing.
    EXPECT_TRUE(identical(recordingAt(path)->read({0, whole.n_rows}, context), pieces));
    const SharedRecording last = recordingAt(path);
    DiskCache().clear();
    EXPECT_TRUE(identical(last->read({300'000, 340'000}, context), pieces.rows(300'000, 339'999)));
}

// AAC may put noise of the right level in place of a band, and a seek draws other noise. A slip of one sample would
// give an error of 0.5 or more. Opus comes back to within rounding.
INSTANTIATE_TEST_SUITE_P(All, RangesOf,
                         testing::Values(Encoding{"-f wav -c:a pcm_s24le"}, Encoding{"-f aiff", 0, Encoding::Cut},
                                         Encoding{"-f wav -c:a adpcm_ms"}, Encoding{"-f flac"},
                                         Encoding{"-f flac", 0, Encoding::Cut}, Encoding{"-f ogg -c:a libvorbis"},
                                         Encoding{"-f ogg -c:a libvorbis", 0, Encoding::Joined}, Encoding{"-f opus"},
                                         Encoding{"-f mp3"}, Encoding{"-f mp3 -q:a 6 -write_xing 0"},
                                         Encoding{"-f mp3", 0, Encoding::Joined}, Encoding{"-f ipod -c:a alac"},
                                         Encoding{"-f ipod -aac_pns 0 -aac_coder fast"},
                                         Encoding{"-f ipod -b:a 256k -aac_coder fast", 0.25},
                                         Encoding{"-f adts -aac_pns 0 -aac_coder fast"}, Encoding{"-f webm", 1e-5}));

TEST_F(Ranges, AStreamThatCannotBeEnteredIsReadByWayOfTheDisk) {
    const auto path = writeText(folder / "sound", encoded("-f mp2") + encoded("-f mp2 -ac 1"));
    const SharedRecording recording = recordingAt(path);
    const Index entries = DiskCache().usage().entries;
    EXPECT_TRUE(identical(inPieces(*recording), readBack(path).samples));
    EXPECT_GT(DiskCache().usage().entries, entries);
}

TEST_F(Ranges, ReadLittleOfTheFileAndLeaveItClosed) {
    NEEDS_UNIX_FOR("a count of the bytes that are read");
    const auto openFiles = [] { return std::distance(std::filesystem::directory_iterator("/proc/self/fd"), {}); };
    for (const char* format : {"-f wav", "-f flac", "-f ipod -c:a alac"}) {
        const std::string bytes = encoded(format);
        const auto filesBefore = openFiles();
        const SharedRecording recording = recordingAt(writeText(folder / "sound", bytes));
        const double before = bytesReadSoFar();
        EXPECT_EQ(recording->read({400'000, 402'000}, context).n_rows, 2000);
        EXPECT_LT(bytesReadSoFar() - before, 0.5 * static_cast<double>(bytes.size())) << format;
        EXPECT_EQ(openFiles(), filesBefore);
    }
}

TEST_F(Ranges, PeaksAreThoseOfEachStretchAcrossBlocks) {
    Matrix samples(70'000, 2);
    samples(29'999, 0) = 0.25;
    samples(30'000, 1) = -0.5;
    samples(69'999, 1) = 0.125;
    EXPECT_THAT(peaksOf(*recordingAt(writeWav(folder / "sound.wav", {8000, samples})), 30'000, context),
                testing::ElementsAre(0.25, 0.5, 0.125));
}

TEST_F(Ranges, AFileThatChangesInUseIsAnErrorAndNoOtherSound) {
    const auto path = writeWav(folder / "sound.wav", noise(1, 1));
    const SharedRecording recording = recordingAt(path);
    writeWav(path, noise(1, 1));
    EXPECT_TRUE(identical(recording->read({0, 100}, context), noise(1, 1).samples.head_rows(100)));
    writeWav(path, noise(1, 2));
    const auto read = [&] { return recording->read({0, 100}, context); };
    EXPECT_THAT(read, failsWith<FileError>("sound.wav", "has changed"));
    remove(path);
    EXPECT_THAT(read, failsWith<FileError>("sound.wav", "no such file"));
}

} // namespace tessera::test
