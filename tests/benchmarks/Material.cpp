#include "tests/benchmarks/Material.h"

#include "core/base/Random.h"
#include "core/dsp/Condition.h"
#include "core/dsp/Transpose.h"
#include "core/storage/codecs/Sndfile.h"
#include "core/storage/codecs/SoundFile.h"
#include "core/storage/files/OutputFile.h"

#include <QProcess>

namespace tessera::test {
namespace {

constexpr int studioRateHz = 44100;

/// `mono` round and round, from `startShare` of its length and at `speed`. The right channel is a little late.
Sound replayed(const Sound& mono, double seconds, double startShare, double speed) {
    Sound sound{studioRateHz, unfilledMatrix(static_cast<Index>(seconds * studioRateHz), 2)};
    const auto last = static_cast<double>(mono.length() - 2);
    double place = startShare * last;
    for (Index n = 0; n < sound.length(); ++n) {
        const auto below = static_cast<Index>(place);
        sound.samples[n] = std::lerp(mono.samples[below], mono.samples[below + 1],
                                     static_cast<float>(place - static_cast<double>(below)));
        place += speed * mono.rateHz / studioRateHz;
        if (place >= last) {
            // Each round is a little slower, so that no frame repeats.
            place -= last;
            speed *= 0.997;
        }
    }
    sound.samples.col(1) = arma::shift(sound.samples.col(0), 7);
    return sound;
}

} // namespace

std::filesystem::path lengthened(const Folder& folder, const std::string& builtIn, std::int64_t seconds) {
    const Sound sound = catalogue().builtInSounds.at(builtIn)();
    Sound whole = silence(static_cast<double>(seconds), sound.rateHz);
    double semitones = 0;
    for (Index filled = 0; filled < whole.length(); semitones -= 0.05) {
        const Matrix copy = transposeByResampling(sound, semitones, Context(1));
        const Index count = std::min(copy.n_rows, whole.length() - filled);
        whole.samples.rows(filled, filled + count - 1) = copy.col(0).head(count);
        filled += count;
    }
    std::filesystem::path path = folder / join(builtIn, seconds, ".wav");
    writeAtomically(path, {encodeSound(whole, containerFor(path, Depth::Bits16, ""), Depth::Bits16)});
    return path;
}

std::filesystem::path variedLibrary(const std::filesystem::path& folder, Index files, double secondsEach,
                                    const std::string& suffix) {
    Context context;
    std::vector<Sound> sounds;
    for (const char* name : {"bees", "reeds-and-bells", "track", "drums"}) {
        sounds.push_back(condition(catalogue().builtInSounds.at(name)(), studioRateHz, 1, context));
    }
    const Sound all = inTurn(sounds);
    create_directories(folder);
    context.forEach(files, [&](Index file) {
        Random random(1, file);
        const double startShare = random.unit();
        const Sound sound = replayed(all, secondsEach, startShare, random.between(0.7, 1.4));
        const std::filesystem::path path = folder / join(file, suffix);
        // Writing atomically would wait for the disk once for each file.
        writeText(path, encodeSound(sound, containerFor(path, Depth::Bits16, "The suffix"), Depth::Bits16));
    });
    return folder;
}

std::filesystem::path variedSong(const Folder& folder, double seconds) {
    std::filesystem::path path = folder / "song.wav";
    writeAtomically(path, {encodeSound(replayed(catalogue().builtInSounds.at("piano")(), seconds, 0, 1),
                                       containerFor(path, Depth::Bits16, ""), Depth::Bits16)});
    return path;
}

Usage usageOfProgram(benchmark::State& state, const std::vector<std::string>& arguments) {
    QStringList words{"--format=%e %M", TESSERA_PROGRAM};
    std::ranges::transform(arguments, std::back_inserter(words), QString::fromStdString);
    QProcess process;
    process.start("time", words);
    const bool succeeded = process.waitForFinished(-1) && process.exitCode() == 0;
    const QByteArray errors = process.readAllStandardError().trimmed();
    if (!succeeded) {
        state.SkipWithError(errors.constData());
    }
    const QByteArrayList figures = errors.split('\n').last().split(' ');
    return {figures.first().toDouble(), figures.last().toDouble() * 1.024e-3};
}

void timeProgram(benchmark::State& state, const std::vector<std::string>& arguments) {
    while (state.KeepRunning()) {
        state.counters["MB"] = usageOfProgram(state, arguments).peakMegabytes;
    }
}

} // namespace tessera::test
