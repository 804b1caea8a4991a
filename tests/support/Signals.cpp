#include "tests/support/Signals.h"

#include "core/dsp/Stft.h"
#include "core/methods/StandardCatalogue.h"
#include "core/storage/codecs/Sndfile.h"
#include "core/storage/codecs/SoundFile.h"
#include "core/storage/files/OutputFile.h"

#include <numbers>

namespace tessera::test {
namespace {

constexpr double historyBytes = 2e8;

Matrix partOf(const Sound& sound, Interval seconds) {
    const auto sample = [&sound](double time) {
        return std::min(static_cast<Index>(time * sound.rateHz), sound.length());
    };
    return sound.samples.rows(sample(seconds.low), sample(seconds.high) - 1);
}

SharedRun runOn(const Method& method, Recipe recipe, const Trial::Sounds& sounds, Context& context) {
    Catalogue own{{method}};
    for (const auto& [role, ofRole] : sounds) {
        for (const Sound& sound : ofRole) {
            const std::string name = join(role, recipe.inputs[role].size() + 1);
            own.builtInSounds[name] = [&sound] { return sound; };
            recipe.inputs[role].push_back({.builtIn = name});
        }
    }
    Loader loader(own);
    return loader.prepare(loader.load(recipe, context), context).run;
}

Recipe adjusted(Recipe recipe, const Settings& settings) {
    recipe.settings = recipe.settings.overriddenBy(settings);
    return recipe;
}

SharedRun runOf(const Recipe& recipe, Context& context) {
    Loader loader(catalogue());
    return loader.prepare(loader.load(recipe, context), context).run;
}

} // namespace

Sound silence(double seconds, int rateHz) {
    return {rateHz, Matrix(static_cast<Index>(std::llround(seconds * rateHz)), 1)};
}

Sound tone(double hertz, double seconds, int rateHz, int harmonics) {
    Sound sound = silence(seconds, rateHz);
    for (Index n = 0; n < sound.length(); ++n) {
        for (int harmonic = 1; harmonic <= harmonics; ++harmonic) {
            sound.samples[n] += static_cast<float>(
                0.3 / harmonic * std::sin(2 * std::numbers::pi * hertz * harmonic * static_cast<double>(n) / rateHz));
        }
    }
    return sound;
}

Sound noise(double seconds, std::uint64_t seed, int rateHz) {
    return {rateHz, 0.6F * randomCells(silence(seconds, rateHz).length(), 1, seed) - 0.3F};
}

Sound inTurn(const std::vector<Sound>& sounds) {
    Sound whole{sounds.front().rateHz};
    for (const Sound& sound : sounds) {
        whole.samples = arma::join_cols(whole.samples, sound.samples);
    }
    return whole;
}

std::filesystem::path writeWav(const std::filesystem::path& path, const Sound& sound) {
    create_directories(path.parent_path());
    writeAtomically(path, {encodeSound(sound, Container::Wav, Depth::Float)});
    return path;
}

Sound readBack(const std::filesystem::path& path) {
    return readSound(InputFile(path), Context(1)).sound;
}

double peakHertz(const Sound& sound, Interval seconds) {
    const Matrix part = partOf(sound, seconds);
    const Stft stft(1U << 17U, 1U << 17U);
    Fft::Buffers buffers(stft.windowSamples());
    stft.analyseAt(columnOf(part, 0), part.n_rows / 2, buffers);
    const auto peak = std::ranges::max_element(buffers.bins(), {}, [](Complex bin) { return std::abs(bin); });
    return static_cast<double>(peak - buffers.bins().begin()) * sound.rateHz /
           static_cast<double>(stft.windowSamples());
}

double rmsOf(const Sound& sound, Interval seconds) {
    return rootMeanSquare(partOf(sound, seconds));
}

double relativeError(const Matrix& actual, const Matrix& expected) {
    return arma::size(actual) == arma::size(expected)
               ? rootMeanSquare(actual - expected) / (rootMeanSquare(expected) + 1e-30)
               : std::numeric_limits<double>::infinity();
}

bool identical(const Matrix& a, const Matrix& b) {
    return arma::size(a) == arma::size(b) && std::equal(a.begin(), a.end(), b.begin());
}

Matrix randomCells(Index rows, Index columns, std::uint64_t seed) {
    Context context(1);
    return randomMatrix(rows, {0, columns}, seed, context);
}

Matrix plainProduct(const Matrix& left, const Matrix& right) {
    return arma::conv_to<Matrix>::from(arma::conv_to<arma::mat>::from(left) * arma::conv_to<arma::mat>::from(right));
}

Factors factorsOf(const Snapshot& snapshot) {
    const auto matrices = snapshot.run().as<Factorisation>().matrices(snapshot);
    return {matrices.at("W"), matrices.at("H")};
}

const Catalogue& catalogue() {
    static const Catalogue standard = standardCatalogue();
    return standard;
}

const Recipe& exampleRecipe(const std::string& key) {
    return std::ranges::find(catalogue().examples, key, &Example::key)->recipe;
}

Trial::Trial(const std::string& method, const std::string& preset, const Sounds& sounds, const Settings& settings,
             Index threads)
    : context_(threads),
      session_(runOn(catalogue().method(method), adjusted(catalogue().method(method).recipe(preset), settings), sounds,
                     context_),
               historyBytes) {}

Trial::Trial(const Recipe& recipe, Index threads)
    : context_(threads), session_(runOf(recipe, context_), historyBytes) {}

} // namespace tessera::test
