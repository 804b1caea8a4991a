#pragma once

#include "core/base/Error.h"
#include "core/library/DiskCache.h"
#include "tests/support/Sandbox.h"
#include "tests/support/Signals.h"

#include <fstream>

namespace tessera::test {

/// Starts with an empty cache, and has a method that reads its sources by range. Its analysis keeps the samples' bytes.
class WithLibrary : public testing::Test {
protected:
    class Copier : public Analyser {
    public:
        void take(const Matrix& block) override {
            const Matrix interleaved = block.t();
            const auto* first = reinterpret_cast<const std::uint8_t*>(interleaved.memptr());
            bytes_.insert(bytes_.end(), first, first + bytesOf(interleaved));
        }
        AnalysisData finish() override { return bytes_; }

    private:
        AnalysisData bytes_;
    };

    WithLibrary() {
        DiskCache().clear();
        Method method{.key = "ranges",
                      .inputs = {{.key = "source", .many = true}},
                      .presets = {{"only"}},
                      .checkTogether = [](const Settings& /*settings*/) {}};
        method.analysisOf = [this](const std::string& /*role*/, const Settings& /*settings*/) { return analysis; };
        ranges.methods.push_back(method);
    }

    [[nodiscard]] Recipe recipeOf(const std::filesystem::path& source) const {
        Recipe recipe = ranges.methods.front().recipe();
        recipe.inputs["source"] = {{source}};
        return recipe;
    }

    /// As a new process would.
    Prepared open(const std::filesystem::path& source) { return Loader(ranges).load(recipeOf(source), context); }

    static AnalysisData copyOf(const Matrix& samples) {
        Copier copier;
        copier.take(samples);
        return copier.finish();
    }

    /// By this process, from any file.
    static double bytesReadSoFar() {
        std::string label;
        double bytes = 0;
        std::ifstream("/proc/self/io") >> label >> bytes;
        return bytes;
    }

    Folder folder;
    Context context;
    std::atomic<int> analysed = 0;
    std::function<void()> onAnalysis = [] {};
    Analysis analysis{"copy 1", [this](int /*rateHz*/, Index /*channels*/) {
                          ++analysed;
                          onAnalysis();
                          return std::make_unique<Copier>();
                      }};
    Catalogue ranges;
};

} // namespace tessera::test
