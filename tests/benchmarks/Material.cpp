#include "tests/benchmarks/Material.h"

#include "core/dsp/Transpose.h"
#include "core/io/SoundFile.h"

#include <QProcess>

namespace tessera::test {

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
    writeSound(path, whole, Depth::Bits16);
    return path;
}

void timeProgram(benchmark::State& state, const std::vector<std::string>& arguments) {
    QStringList words{"--format=%M", TESSERA_PROGRAM};
    std::ranges::transform(arguments, std::back_inserter(words), QString::fromStdString);
    while (state.KeepRunning()) {
        QProcess process;
        process.start("time", words);
        if (!process.waitForFinished(-1) || process.exitCode() != 0) {
            state.SkipWithError(process.readAllStandardError().constData());
        }
        state.counters["MB"] = process.readAllStandardError().trimmed().split('\n').last().toDouble() * 1.024e-3;
    }
}

} // namespace tessera::test
