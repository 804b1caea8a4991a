#include "core/base/Random.h"
#include "core/base/Text.h"
#include "core/storage/codecs/Sndfile.h"
#include "tests/library/Libraries.h"
#include "tests/support/Emulator.h"
#include "tests/support/Unix.h"

namespace tessera::test {
namespace {

namespace fs = std::filesystem;
using testing::HasSubstr;

class Scanning : public WithLibrary {
protected:
    static constexpr int clips = 6;

    Scanning() {
        for (int clip = 0; clip < clips; ++clip) {
            writeWav(kit / join(clip, ".wav"), noise(0.2, static_cast<std::uint64_t>(clip)));
        }
    }

    void expectRightAnalysisData(const Prepared& prepared) {
        for (const LoadedFile& file : prepared.inputs.at("source")) {
            EXPECT_FALSE(file.sound);
            EXPECT_TRUE(*file.recording->analysisData(analysis, context) == copyOf(readBack(file.path).samples))
                << file.name;
        }
    }

    fs::path kit = folder / "kit";
};

/// A WAV of silence that takes no room on the disk.
fs::path writeLongSilence(const fs::path& path, std::uint32_t bytes) {
    std::string head = encodeSound({44100, Matrix(1, 1)}, Container::Wav, Depth::Bits16);
    head.resize(head.find("data") + 4);
    head.append(reinterpret_cast<const char*>(&bytes), sizeof bytes);
    resize_file(writeText(path, head), head.size() + bytes);
    return path;
}

} // namespace

TEST_F(Scanning, ASecondOpeningReadsNoFileAndKnowsAllOfThem) {
    NEEDS_UNIX_FOR("a count of the bytes that are read");
    Sound faulty = noise(20);
    faulty.samples[5] = NAN;
    writeWav(kit / "faulty.wav", faulty);
    writeText(kit / "notes.txt", std::string(1'000'000, 'x'));
    Recipe recipe = recipeOf(kit);
    // Unticked, so that its large analysis data do not count as reading.
    recipe.setEdit({"source", 0, "faulty.wav"}, {.excluded = true});
    const Prepared first = Loader(ranges).load(recipe, context);
    EXPECT_EQ(analysed, clips);
    EXPECT_THAT(first.warnings, testing::ElementsAre(HasSubstr("1 sample"), HasSubstr("Skipped")));

    const double before = bytesReadSoFar();
    const Prepared second = Loader(ranges).load(recipe, context);
    // The analysis data are as large as the clips, and each is read once.
    EXPECT_LT(bytesReadSoFar() - before, 1.5 * clips * static_cast<double>(file_size(kit / "0.wav")));
    EXPECT_EQ(second.warnings, first.warnings);
    EXPECT_EQ(second.fingerprints, first.fingerprints);
    EXPECT_EQ(identitiesOf(second.decoded.at("source")), identitiesOf(first.decoded.at("source")));
    expectRightAnalysisData(second);
    EXPECT_EQ(analysed, clips);
}

TEST_F(Scanning, AChangeCostsOnlyItsFile) {
    open(kit);
    analysed = 0;
    writeWav(kit / "new.wav", noise(0.2, 20));
    // The same size and the same date, as a program that keeps dates would leave it.
    const auto date = last_write_time(kit / "1.wav");
    last_write_time(writeWav(kit / "1.wav", noise(0.2, 21)), date);
    fs::rename(kit / "2.wav", kit / "renamed.wav");
    expectRightAnalysisData(open(kit));
    EXPECT_EQ(analysed, 2);
    analysis.key = "copy 2";
    open(kit);
    EXPECT_EQ(analysed, 2 + clips + 1);
}

TEST_F(Scanning, ADamagedOrAbsentCacheCostsOnlyTime) {
    const Fingerprints fingerprints = open(kit).fingerprints;
    for (const auto& entry : fs::recursive_directory_iterator(DiskCache().folder())) {
        if (entry.is_regular_file()) {
            writeText(entry, contentOf(entry).substr(0, entry.file_size() - 1) + "?");
        }
    }
    expectRightAnalysisData(open(kit));
    EXPECT_EQ(analysed, 2 * clips);

    DiskCache().setLimit(0);
    Loader loader(ranges);
    const Prepared held = loader.load(recipeOf(kit), context);
    expectRightAnalysisData(loader.load(recipeOf(kit), context));
    DiskCache().setLimit(DiskCache::defaultLimitMegabytes);
    EXPECT_EQ(analysed, 3 * clips);
    EXPECT_EQ(held.fingerprints, fingerprints);
}

TEST_F(Scanning, ACancelledScanKeepsWhatItHasDone) {
    std::atomic<bool> cancelled = false;
    onAnalysis = [&] { cancelled = analysed == 4; };
    Context oneCore(1, &cancelled);
    EXPECT_THROW(Loader(ranges).load(recipeOf(kit), oneCore), Cancelled);
    analysed = 10;
    expectRightAnalysisData(open(kit));
    EXPECT_EQ(analysed, 10 + clips - 3);
}

TEST_F(Scanning, ASlowScanListsTheFilesSoFarAndReportsProgress) {
    onAnalysis = [] { std::this_thread::sleep_for(std::chrono::milliseconds(250)); };
    std::vector<double> fractions;
    std::vector<Index> counts;
    Context oneCore(1, nullptr, [&](const Progress& progress) { fractions.push_back(progress.fraction); });
    Loader(ranges).load(recipeOf(kit), oneCore,
                        [&](const LoadedInputs& files) { counts.push_back(files.at("source").size()); });
    EXPECT_THAT(counts, testing::Contains(testing::AllOf(testing::Gt(0), testing::Lt(clips))));
    EXPECT_TRUE(std::ranges::is_sorted(fractions));
    EXPECT_THAT(fractions.back(), testing::AllOf(testing::Gt(0.8), testing::Le(1)));
}

TEST_F(Scanning, AFoldersFingerprintIsTheOneThatFormatOneHolds) {
    Recipe recipe = recipeOf(kit / "");
    recipe.setEdit({"source", 0, "3.wav"}, {.excluded = true});
    writeText(kit / "notes.txt", "not a sound");
    std::uint64_t expected = 0;
    for (int clip = 0; clip < clips; ++clip) {
        expected = scramble(expected + InputFile(kit / join(clip, ".wav")).fingerprint(context));
    }
    const Prepared prepared = Loader(ranges).load(recipe, context);
    EXPECT_EQ(prepared.fingerprints.at(kit / ""), QString::number(expected, 16).toStdString());
    EXPECT_EQ(prepared.inputs.at("source").size(), clips - 1);
}

TEST_F(Scanning, AnUntickedFolderMayBeGone) {
    Recipe recipe = recipeOf(kit);
    recipe.inputs["source"].push_back({writeWav(folder / "other.wav", noise(0.2))});
    recipe.setEdit({"source", 0}, {.excluded = true});
    EXPECT_EQ(Loader(ranges).load(recipe, context).inputs.at("source").size(), 1);
    remove_all(kit);
    EXPECT_EQ(Loader(ranges).load(recipe, context).decoded.at("source").front().name, "kit");
}

TEST_F(Scanning, WhatNeedsWholeSoundsIsRefusedFromTheHeadersAndListed) {
    NEEDS_UNIX_FOR("a limit on memory");
    NEEDS_REAL_PROCESSOR_FOR("a limit on memory");
    writeLongSilence(kit / "long.wav", 400'000'000);
    for (const auto& [method, role, job] :
         {std::tuple("vocode", "source", "Vocoding"), std::tuple("retile", "source", "Retiling"),
          std::tuple("decompose", "template", "A decomposition"), std::tuple("mosaic", "source", "memory")}) {
        Recipe recipe = catalogue().method(method).recipe();
        recipe.inputs = {{"target", {{kit / "0.wav"}}}, {role, {{kit}}}};
        LoadedInputs listed;
        const double before = bytesReadSoFar();
        const Limit cap = Limit::onMoreMemory(600e6);
        EXPECT_THAT(
            [&] { Loader(catalogue()).load(recipe, context, [&](LoadedInputs files) { listed = std::move(files); }); },
            failsWith<TooLarge>(job));
        EXPECT_LT(bytesReadSoFar() - before, 2e6) << method;
        ASSERT_EQ(listed[role].size(), clips + 1) << method;
        EXPECT_EQ(listed[role].back().recording->length(), 200'000'000);
        EXPECT_TRUE(
            identical(listed[role].front().recording->read({0, 50}, context), noise(0.2, 0).samples.head_rows(50)));
    }
}

TEST_F(Scanning, ATrimmedSoundIsTheSameFromAnEmptyAndAFullCache) {
    Recipe recipe = catalogue().method("vocode").recipe();
    recipe.inputs = {
        {"target", {{writeText(folder / "a.flac", encodeSound(noise(3), Container::Flac, Depth::Bits16))}}},
        {"source", {{kit}}}};
    recipe.setEdit({"target"}, {.trim = Interval{2, 9}});
    for (int opening = 0; opening < 2; ++opening) {
        const LoadedInputs inputs = Loader(catalogue()).load(recipe, context).inputs;
        EXPECT_TRUE(identical(inputs.at("target").front().sound->samples,
                              readBack(folder / "a.flac").samples.tail_rows(usualRateHz)));
        EXPECT_TRUE(identical(inputs.at("source").back().sound->samples, noise(0.2, clips - 1).samples));
    }
}

TEST_F(Scanning, AnEstimateLeavesOutWhatTheOldRunHolds) {
    for (const char* key : {"vocode", "retile", "decompose"}) {
        const Method& method = catalogue().method(key);
        Recipe recipe = method.recipe();
        recipe.inputs = {{"target", {{kit / "0.wav"}}}};
        if (method.inputs.at(1).required) {
            recipe.inputs["source"] = {{kit}};
        }
        const LoadedInputs inputs = Loader(catalogue()).load(recipe, context).inputs;
        Cache cache;
        const double afresh = method.runs.estimate(inputs, recipe.settings, cache).bytes;
        SharedRun run = method.runs.prepare(inputs, recipe.settings, cache, context);
        EXPECT_THAT(method.runs.estimate(inputs, recipe.settings, cache).bytes,
                    testing::AllOf(testing::Gt(0), testing::Lt(afresh)))
            << key;
        run.reset();
        EXPECT_EQ(method.runs.estimate(inputs, recipe.settings, cache).bytes, afresh) << key;
    }
}

} // namespace tessera::test
