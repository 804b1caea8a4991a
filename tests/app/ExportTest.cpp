#include "core/base/Error.h"
#include "core/dsp/Upsample.h"
#include "core/platform/Names.h"
#include "core/platform/Process.h"
#include "core/storage/export/daw/Names.h"
#include "core/storage/export/daw/SessionExport.h"
#include "core/storage/formats/Table.h"
#include "core/storage/project/Project.h"
#include "tests/app/CommandLine.h"
#include "tests/support/Sessions.h"

namespace tessera::test {
namespace {

namespace fs = std::filesystem;
using testing::ElementsAre;
using testing::HasSubstr;

/// The 40 dB by which a session must cancel the mix.
constexpr double sessionError = 0.01;
/// A few roundings to 24 bits, against a sound at about -15 dBFS.
constexpr double roundingError = 1e-5;

const std::string awkwardName = platform::usableName("a \"b\" 'c' <d> &\n>");

/// Where EBU Tech 3285 puts it, 338 bytes into the chunk.
std::uint64_t timeStampOf(const fs::path& path) {
    const std::string bytes = contentOf(path);
    std::uint64_t stamp = 0;
    std::memcpy(&stamp, &bytes.at(bytes.find("bext") + 8 + 338), sizeof(stamp));
    return stamp;
}

/// A pack with two tones that the target needs and, between them, a sound that is too faint to play.
class Exporting : public CommandLine {
protected:
    Exporting() {
        writeWav(folder / "pack/high" / (awkwardName + ".wav"), tone(500, 0.8, 44100, 5));
        writeWav(folder / "pack/high/faint.wav", {usualRateHz, 1e-5F * noise(0.3).samples});
        writeWav(folder / "pack/low/tone.wav", tone(300, 0.8, 44100, 5));
    }

    int fromPack(const std::string& preset, Words flags) {
        flags.insert(flags.begin(), {"mosaic", "--preset", preset, "--target", "target.wav", "--source", "pack",
                                     "--pitch-range", "0"});
        return run(flags);
    }

    static Matrix mix() { return readBack("mix.wav").samples; }
};

class SessionFormats : public Exporting, public testing::WithParamInterface<std::string> {};

} // namespace

TEST_F(Exporting, SkippedStemsLeaveTheOthersTheirNumbersAndTheFolderItsSum) {
    ASSERT_EQ(fromPack("studio", {"--stems", "stems"}), 0) << errors;
    const std::vector<std::string> all = namesIn("stems");
    ASSERT_THAT(all, ElementsAre(testing::_, HasSubstr("faint"), testing::_));
    ASSERT_EQ(fromPack("studio", {"--stems", "stems", "--skip-silent", "-o", "mix.wav"}), 0) << errors;
    EXPECT_THAT(namesIn("stems"), ElementsAre(all[0], all[2]));
    EXPECT_LT(relativeError(sumOfFilesIn("stems"), mix()), roundingError);
}

TEST_F(Exporting, StemsByFolderSumToTheMix) {
    ASSERT_EQ(fromPack("studio", {"--stems", "stems", "--group-by", "folder", "-o", "mix.wav"}), 0) << errors;
    EXPECT_THAT(namesIn("stems"), ElementsAre("01-pack-high.wav", "02-pack-low.wav"));
    EXPECT_LT(relativeError(sumOfFilesIn("stems"), mix()), roundingError);
}

TEST_F(Exporting, SelectionIsThoseSamplesOfTheWholeWithTheirPlace) {
    ASSERT_EQ(fromPack("studio", {"-o", "mix.wav"}), 0) << errors;
    ASSERT_EQ(fromPack("studio", {"--selection", "0.8-1", "-o", "part.wav", "--stems", "stems", "--skip-silent"}), 0);
    const Matrix part = readBack("part.wav").samples;
    EXPECT_TRUE(identical(part, mix().rows(17640, 22049)));
    EXPECT_EQ(timeStampOf("part.wav"), 17640);
    EXPECT_EQ(timeStampOf("stems" / fs::path(namesIn("stems").at(0))), 17640);
    EXPECT_LT(relativeError(sumOfFilesIn("stems"), part), roundingError);
}

TEST_F(Exporting, WrongFlagsAreNamedAndNothingIsWritten) {
    const std::vector<std::string> before = namesIn(".");
    const std::vector<std::pair<Words, std::string>> cases{
        {{"--daw", "song.als"}, ".rpp, .ardour or .dawproject"},
        {{"-o", "a.wav", "--selection", "3-2"}, "a later end"},
        {{"-o", "a.flac", "--selection", "0-1"}, "only a WAV"},
        {{"--stems", "stems", "--selection", "50-60"}, "holds none of the sound"},
        {{"-o", "a.wav", "--skip-silent"}, "applies to --stems"},
        {{"-o", "a.wav", "--bake"}, "applies to --grains"}};
    for (const auto& [flags, words] : cases) {
        EXPECT_NE(mosaic(flags), 0) << words;
        EXPECT_THAT(errors, HasSubstr(words));
    }
    EXPECT_EQ(namesIn("."), before);
}

TEST_F(Exporting, RowsOfABakedGrainListAddUpToTheMix) {
    for (const char* preset : {"studio", "hits", "paper"}) {
        ASSERT_EQ(fromPack(preset, {"--grains", "list.csv", "--bake", "-o", "mix.wav"}), 0) << errors;
        Matrix sum(arma::size(mix()));
        const std::vector<TableRow> rows = parseTable(contentOf("list.csv"));
        for (const TableRow& row : std::span(rows).subspan(1)) {
            const auto samples = [&row](Index field) {
                return static_cast<Index>(std::llround(std::stod(row.fields.at(field)) * usualRateHz));
            };
            sum.rows(samples(0), samples(0) + samples(1) - 1) +=
                std::stof(row.fields.at(5)) *
                readBack(row.fields.at(2)).samples.rows(samples(3), samples(3) + samples(1) - 1);
        }
        EXPECT_LT(relativeError(sum, mix()), sessionError) << preset;
    }
}

TEST_P(SessionFormats, ClipsAddUpToTheMixWithTheTargetMuted) {
    for (const char* preset : {"studio", "hits", "paper"}) {
        ASSERT_EQ(fromPack(preset, {"--daw", "song" + GetParam(), "-o", "mix.wav"}), 0) << errors;
        const ReadSession session = readSession("song" + GetParam());
        EXPECT_LT(relativeError(session.played(usualRateHz, mix().n_rows), mix()), sessionError) << preset;
        EXPECT_EQ(session.tracks.at(0).name, "Target");
        EXPECT_TRUE(session.tracks.at(0).muted);
    }
}

TEST_P(SessionFormats, EachSoundInUseHasATrackUnderItsOwnNameAndEachGrainAClipWithFades) {
    ASSERT_EQ(fromPack("studio", {"--daw", "song" + GetParam(), "--grains", "list.csv"}), 0) << errors;
    std::vector<std::string> names;
    Index clips = 0;
    Index fades = 0;
    for (const ReadSession::Track& track : readSession("song" + GetParam()).tracks) {
        names.push_back(track.name);
        clips += track.muted ? 0 : track.clips.size();
        fades += static_cast<Index>(std::ranges::count_if(
            track.clips, [](const ReadSession::Clip& clip) { return clip.fadeInSeconds + clip.fadeOutSeconds > 0; }));
    }
    EXPECT_THAT(names, ElementsAre("Target", platform::isWindows ? awkwardName + ".wav" : "a \"b\" 'c' <d> & >.wav",
                                   "tone.wav"));
    EXPECT_EQ(clips + 1, std::ranges::count(contentOf("list.csv"), '\r'));
    EXPECT_GT(fades, 0);
}

TEST_P(SessionFormats, SizeIsKnownBeforehandAndACancelAtAnyMomentLeavesNothing) {
    Recipe recipe = catalogue().method("mosaic").recipe("studio");
    recipe.inputs = {{"target", {{"target.wav"}}}, {"source", {{"pack"}}}};
    Trial trial(recipe);
    const daw::SessionExport session(trial.end(), recipe, Grouping::BySound, daw::Fades::OnClips);
    const fs::path path = folder / "out" / ("song" + GetParam());
    const daw::Format format = daw::formatFor(path, "");
    fs::create_directory("out");
    Session same(trial.sharedRun(), 0);
    int cancels = 0;
    for (; !fs::exists(path); ++cancels) {
        ASSERT_THAT(namesIn("out"), testing::IsEmpty());
        std::atomic<bool> cancelled = false;
        Context context(1, &cancelled, [&, reports = 0](const Progress&) mutable { cancelled = reports++ == cancels; });
        try {
            std::ignore = session.write(path, format, same.at(trial.run().lastPosition(), context), Depth::Bits24);
        } catch (const Cancelled&) {
            EXPECT_TRUE(cancelled);
        }
    }
    EXPECT_GT(cancels, 3) << "one for each medium";
    ExportSize found{0};
    for (const auto& entry : fs::recursive_directory_iterator("out")) {
        found.files += entry.is_regular_file() ? 1 : 0;
        found.bytes += entry.is_regular_file() ? static_cast<double>(entry.file_size()) : 0;
    }
    EXPECT_EQ(session.size(format, Depth::Bits24).files, found.files);
    // Only the text of the session is a guess.
    EXPECT_NEAR(session.size(format, Depth::Bits24).bytes / found.bytes, 1, 0.03);
}

INSTANTIATE_TEST_SUITE_P(All, SessionFormats, testing::Values(".rpp", ".ardour", ".dawproject"),
                         [](const auto& each) { return each.param.substr(1); });

TEST_F(Exporting, WhatIsMutedGoesOnAMutedTrack) {
    Project project{catalogue().method("mosaic").recipe("studio")};
    project.recipe.inputs = {{"target", {{"target.wav"}}}, {"source", {{"pack"}}}};
    project.recipe.setMuted({{"source", 0, "low/tone.wav"}}, true);
    saveProject("muted.tessera", project);
    ASSERT_EQ(run({"render", "muted.tessera", "--daw", "song.rpp", "--group-by", "folder", "-o", "mix.wav"}), 0)
        << errors;
    const ReadSession session = readSession("song.rpp");
    EXPECT_EQ(session.tracks.back().name, "pack/low");
    EXPECT_TRUE(session.tracks.back().muted);
    EXPECT_LT(relativeError(session.played(usualRateHz, mix().n_rows), mix()), sessionError);
}

TEST_P(SessionFormats, ExportingAgainLeavesTheMediaOfASessionThatWasWorkedOn) {
    ASSERT_EQ(fromPack("studio", {"--daw", "song" + GetParam(), "-o", "mix.wav"}), 0) << errors;
    const Matrix first = mix();
    fs::copy("song" + GetParam(), "worked on" + GetParam());
    ASSERT_EQ(fromPack("hits", {"--daw", "song" + GetParam(), "-o", "mix.wav"}), 0) << errors;
    ASSERT_EQ(fromPack("studio", {"--balance", "1", "--daw", "song" + GetParam(), "-o", "mix.wav"}), 0) << errors;
    EXPECT_LT(relativeError(readSession("worked on" + GetParam()).played(usualRateHz, first.n_rows), first),
              sessionError);
    EXPECT_LT(relativeError(readSession("song" + GetParam()).played(usualRateHz, first.n_rows), mix()), sessionError);
}

TEST_F(Exporting, MediaThatAreTheSameAgainAreWrittenOnce) {
    ASSERT_EQ(fromPack("studio", {"--daw", "song.rpp"}), 0) << errors;
    const std::vector<std::string> media = namesIn("song media");
    ASSERT_EQ(fromPack("studio", {"--daw", "song.rpp"}), 0) << errors;
    EXPECT_EQ(namesIn("song media"), media);
}

TEST_F(Exporting, CancelledStemsKeepTheOldOnes) {
    const Recipe& recipe = catalogue().examples.at(3).recipe;
    Trial trial(recipe);
    const Stems stems(trial.end(), recipe);
    std::ignore = stems.write("stems", trial.end(), {{Depth::Bits16}}, {});
    const std::vector<std::string> names = namesIn("stems");
    const fs::path old = "stems" / fs::path(names.at(0));
    const std::string content = contentOf(old);
    std::atomic<bool> cancelled = false;
    Context context(0, &cancelled, [&](const Progress& progress) {
        cancelled = progress.activity == "Writing stems" && progress.fraction > 0;
    });
    Session same(trial.sharedRun(), 0);
    same.adopt(trial.run().lastPosition(), trial.end().state(), {});
    EXPECT_THROW(std::ignore = stems.write("stems", same.at(trial.run().lastPosition(), context), {}, {}), Cancelled);
    EXPECT_EQ(namesIn("stems"), names);
    EXPECT_EQ(contentOf(old), content);
}

TEST(SessionNames, AreValidTextOnOneLine) {
    EXPECT_EQ(daw::displayName("é\n\x01<ü>"), "é  <ü>");
    EXPECT_EQ(daw::displayName("a\xff \xc3 \xc0\x80 \xed\xa0\x80"), "a? ? ?? ???");
    EXPECT_EQ(daw::portableName("a/b:\"c\""), "a_b__c_");
}

TEST(Upsampling, KeepsTheOldSamplesAndFindsTheToneBetweenThem) {
    Context context;
    const Matrix dense = upsample(tone(3000, 0.1, 16000).samples, 3, context);
    // Away from the ends, a Blackman window leaves an error under -70 dB.
    EXPECT_LT(relativeError(dense.rows(200, 4000), tone(3000, 0.1, 48000).samples.rows(200, 4000)), 3e-4);
}

} // namespace tessera::test
