#pragma once

#include "core/base/Once.h"
#include "core/base/Sound.h"
#include "core/methods/retile/Options.h"
#include "core/nmf/Deconvolution.h"
#include "core/run/Method.h"

namespace tessera::retile {

/// A sound and its pooled constant-Q magnitudes.
struct Analysed {
    std::string name;
    Sound sound;
    SharedMatrix magnitudes;
};

std::shared_ptr<const Analysed> analyse(const LoadedFile& file, const CqtGrid& grid, Cache& cache, Context& context);
/// The memory that `analyse` need not take, since it would find its result in the cache.
double heldBytesOfAnalysis(const LoadedFile& file, const CqtGrid& grid, Cache& cache);

/// Stage one: the tiles of each source, learned on its own. Its factors have the sources' tiles side by side in W,
/// and their activations end to end in H. All runs with the same sources and the same stage one share it.
class Tiles {
public:
    Tiles(std::vector<std::shared_ptr<const Analysed>> sources, const Learning& learning, Context& context);
    Tiles(const Tiles&) = delete;
    Tiles& operator=(const Tiles&) = delete;

    [[nodiscard]] const std::vector<std::shared_ptr<const Analysed>>& sources() const { return sources_; }
    [[nodiscard]] Shape shape() const { return problems_.front().shape(); }
    [[nodiscard]] Index perSource() const { return perSource_; }
    [[nodiscard]] Index count() const { return perSource_ * sources_.size(); }
    [[nodiscard]] const Steps& steps() const { return steps_; }
    /// All sources end to end.
    [[nodiscard]] const std::shared_ptr<const Raster>& raster() const { return raster_; }

    [[nodiscard]] const Deconvolution& problemOf(Index source) const { return problems_[source]; }
    [[nodiscard]] Range framesOf(Index source) const { return frames_[source]; }
    /// One source's part of a state.
    [[nodiscard]] Factors partOf(const Factors& state, Index source) const;

    /// The last state. It is learned only once, and not at all when `known` is that state.
    [[nodiscard]] Factors learned(const Factors& known, Context& context) const;

    /// The tiles of a state at unit sum, each moved to the pitch at which it mostly sounds, and padded for `shifts`.
    [[nodiscard]] Matrix centred(const Factors& state, Index shifts) const;
    /// Any `values` that go with the cells of those tiles, moved and padded in the same way.
    [[nodiscard]] Matrix centred(const Matrix& values, const Factors& state, Index shifts) const;

private:
    using Update = Factors (Deconvolution::*)(const Factors&, Context&) const;
    [[nodiscard]] Rule forEverySource(Update update) const;

    std::vector<std::shared_ptr<const Analysed>> sources_;
    Index perSource_;
    std::vector<Deconvolution> problems_;
    std::vector<Range> frames_;
    std::shared_ptr<const Raster> raster_;
    Steps steps_;
    Once<Factors> learned_;
};

/// Averages each group of tiles whose best-aligned cosine reaches `similarity` into its first, and zeroes the others.
Matrix mergeNearCopies(Matrix tiles, Index lags, double similarity, Context& context);

} // namespace tessera::retile
