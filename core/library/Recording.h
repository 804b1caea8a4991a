#pragma once

#include "core/base/Context.h"
#include "core/base/Shared.h"

#include <cstdint>

namespace tessera {

/// What an analysis found in one recording, in a layout of the analysis's own.
using AnalysisData = std::vector<std::uint8_t>;
using SharedAnalysisData = std::shared_ptr<const AnalysisData>;

/// Works through one recording from its start to its end, on one thread.
class Analyser {
public:
    virtual ~Analyser() = default;

    /// The next samples, one column a channel. The sizes of the blocks must not change the analysis data.
    virtual void take(const Matrix& block) = 0;
    [[nodiscard]] virtual AnalysisData finish() = 0;
};

/// Something to compute once for each recording, and keep.
struct Analysis {
    /// Its name, its version and its settings. The same key and the same samples must give the same analysis data.
    std::string key;
    std::function<std::unique_ptr<Analyser>(int rateHz, Index channels)> start;
};

/// A whole sound that need not be in memory. Any number of threads may use it at once.
class Recording {
public:
    virtual ~Recording() = default;

    [[nodiscard]] virtual int rateHz() const = 0;
    [[nodiscard]] virtual Index channels() const = 0;
    [[nodiscard]] virtual Index length() const = 0;
    /// A hash of the content, which stays the same when the file is moved or renamed.
    [[nodiscard]] virtual std::uint64_t fingerprint() const = 0;

    /// One column a channel. `samples` lie within the length. The values do not depend on what was read before.
    [[nodiscard]] virtual Matrix read(Range samples, const Context& context) const = 0;
    /// Computes the analysis data on the calling thread, unless they are known.
    [[nodiscard]] virtual SharedAnalysisData analysisData(const Analysis& analysis, const Context& context) const = 0;

    [[nodiscard]] double seconds() const { return static_cast<double>(length()) / rateHz(); }
};

using SharedRecording = std::shared_ptr<const Recording>;

/// For a sound that is in memory anyway, such as a built-in one.
SharedRecording recordingOf(SharedSound sound, std::uint64_t fingerprint);

} // namespace tessera
