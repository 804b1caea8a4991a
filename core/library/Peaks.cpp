#include "core/library/Peaks.h"

#include "core/base/Matrix.h"
#include "core/base/Text.h"

namespace tessera {
namespace {

class PeakFinder : public Analyser {
public:
    explicit PeakFinder(Index stretchSamples) : stretchSamples_(stretchSamples) {}

    void take(const Matrix& block) override {
        for (Index row = 0; row < block.n_rows;) {
            const Index into = taken_ % stretchSamples_;
            const Index count = std::min(stretchSamples_ - into, block.n_rows - row);
            if (into == 0) {
                peaks_.push_back(0);
            }
            peaks_.back() = std::max(peaks_.back(), arma::abs(block.rows(row, row + count - 1)).max());
            row += count;
            taken_ += count;
        }
    }

    AnalysisData finish() override {
        const auto* first = reinterpret_cast<const std::uint8_t*>(peaks_.data());
        return {first, first + peaks_.size() * sizeof(float)};
    }

private:
    Index stretchSamples_;
    Index taken_ = 0;
    std::vector<float> peaks_;
};

} // namespace

std::vector<float> peaksOf(const Recording& recording, Index stretchSamples, const Context& context) {
    const auto start = [stretchSamples](int /*rateHz*/, Index /*channels*/) {
        return std::make_unique<PeakFinder>(stretchSamples);
    };
    const SharedAnalysisData found = recording.analysisData({join("peaks 1 ", stretchSamples), start}, context);
    std::vector<float> peaks(found->size() / sizeof(float));
    std::ranges::copy(*found, reinterpret_cast<std::uint8_t*>(peaks.data()));
    return peaks;
}

} // namespace tessera
