#pragma once

#include "core/base/Sound.h"
#include "core/nmf/Activations.h"
#include "core/nmf/Factors.h"
#include "core/run/Session.h"
#include "core/storage/library/Loader.h"

#include <gmock/gmock.h>

// Sounds and matrices for tests, and ways to measure and compare them.

namespace tessera::test {

constexpr int usualRateHz = 22050;

/// With harmonics that fall as 1/h, and a fundamental of amplitude 0.3.
Sound tone(double hertz, double seconds, int rateHz = usualRateHz, int harmonics = 1);
Sound noise(double seconds, std::uint64_t seed = 1, int rateHz = usualRateHz);
Sound silence(double seconds, int rateHz = usualRateHz);
Sound inTurn(const std::vector<Sound>& sounds);

/// As float WAV, with the folders on the way. Returns `path`.
std::filesystem::path writeWav(const std::filesystem::path& path, const Sound& sound);
Sound readBack(const std::filesystem::path& path);

/// The strongest frequency of the first channel within `seconds`.
double peakHertz(const Sound& sound, Interval seconds);
double rmsOf(const Sound& sound, Interval seconds);
/// The norm of the difference over that of `expected`. Infinite when their sizes differ.
double relativeError(const Matrix& actual, const Matrix& expected);
bool identical(const Matrix& a, const Matrix& b);
Matrix randomCells(Index rows, Index columns, std::uint64_t seed);
/// Armadillo's own product, in double precision.
Matrix plainProduct(const Matrix& left, const Matrix& right);

/// W and H as they would be exported, whatever the method keeps as its state.
Factors factorsOf(const Snapshot& snapshot);

const Catalogue& catalogue();
const Recipe& exampleRecipe(const std::string& key);

/// A method on sounds in memory.
class Trial {
public:
    using Sounds = std::map<std::string, std::vector<Sound>>;

    Trial(const std::string& method, const std::string& preset, const Sounds& sounds, const Settings& settings = {},
          Index threads = 0);
    explicit Trial(const Recipe& recipe, Index threads = 0);

    [[nodiscard]] Snapshot at(Index position) { return session_.at(position, context_); }
    [[nodiscard]] Snapshot atIteration(double iteration) {
        return at(requireIteration(run().steps(), iteration, "iteration"));
    }
    [[nodiscard]] Snapshot end() { return at(run().lastPosition()); }
    [[nodiscard]] const Run& run() const { return *session_.run(); }
    [[nodiscard]] const SharedRun& sharedRun() const { return session_.run(); }

private:
    Context context_;
    Session session_;
};

/// Matches a function that throws `Failure` with all these words in its message.
template <typename Failure, typename... Words>
auto failsWith(const Words&... words) {
    return testing::ThrowsMessage<Failure>(testing::AllOf(testing::_, testing::HasSubstr(words)...));
}

} // namespace tessera::test
