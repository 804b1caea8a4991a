#include "core/methods/retile/Tiles.h"

#include "core/base/Text.h"
#include "core/dsp/Condition.h"
#include "core/methods/UpdateSteps.h"
#include "core/run/History.h"

namespace tessera::retile {
namespace {

const std::string stageName = "Tiles";

/// `matrix` moved up by `rows` and right by `columns`, within a size of its own.
Matrix moved(const Matrix& matrix, std::ptrdiff_t rows, std::ptrdiff_t columns, Index newRows) {
    Matrix result(newRows, matrix.n_cols);
    for (Index cell = 0; cell < matrix.n_elem; ++cell) {
        // Below zero wraps around, and so lands outside too.
        const Index row = cell % matrix.n_rows + static_cast<Index>(rows);
        const Index column = cell / matrix.n_rows + static_cast<Index>(columns);
        if (result.in_range(row, column)) {
            result(row, column) = matrix[cell];
        }
    }
    return result;
}

/// `tile` where it is most like `other`.
Matrix alignedTo(const Matrix& other, const Matrix& tile) {
    const auto rows = static_cast<std::ptrdiff_t>(tile.n_rows);
    const auto lags = static_cast<std::ptrdiff_t>(tile.n_cols);
    std::tuple<float, std::ptrdiff_t, std::ptrdiff_t> best{0, 0, 0};
    for (std::ptrdiff_t up = -rows / 2; up <= rows / 2; ++up) {
        for (std::ptrdiff_t later = -lags / 2; later <= lags / 2; ++later) {
            const auto size =
                arma::size(static_cast<Index>(rows - std::abs(up)), static_cast<Index>(lags - std::abs(later)));
            const auto past = [](std::ptrdiff_t offset) {
                return static_cast<Index>(std::max<std::ptrdiff_t>(offset, 0));
            };
            best = std::max(best, {arma::accu(other.submat(past(up), past(later), size) %
                                              tile.submat(past(-up), past(-later), size)),
                                   up, later});
        }
    }
    return moved(tile, std::get<1>(best), std::get<2>(best), tile.n_rows);
}

Caption startCaption(Shape shape) {
    return {"Start", "Learning tiles",
            shape.shifts > 1 ? R"(V ≈ U = \sum_{τ}\sum_{φ}W_{τ}^{↓φ}H_{φ}^{→τ})" : R"(V ≈ U = \sum_{τ}W_{τ}H^{→τ})",
            "First each source V is explained by a few short tiles W, and by H, which says when and how high they "
            "play. Both start as noise.",
            inkColour};
}

} // namespace

std::shared_ptr<const Analysed> analyse(const LoadedFile& file, const CqtGrid& grid, Cache& cache, Context& context) {
    return cache.get(std::pair(file.identity, grid), [&] {
        Sound sound = condition(*file.sound, grid.rateHz, 1, context);
        SharedMatrix magnitudes = share(Cqt(grid, sound.length()).magnitudes(columnOf(sound.samples, 0), context));
        return share(Analysed{file.name, std::move(sound), std::move(magnitudes)});
    });
}

double heldBytesOfAnalysis(const LoadedFile& file, const CqtGrid& grid, Cache& cache) {
    const auto held = cache.find<Analysed>(std::pair(file.identity, grid));
    return held ? static_cast<double>(bytesOf(held->sound.samples) + bytesOf(*held->magnitudes)) : 0;
}

Tiles::Tiles(std::vector<std::shared_ptr<const Analysed>> sources, const Learning& learning, Context& context)
    : sources_(std::move(sources)), perSource_(learning.tilesPerSource) {
    const Shape shape{learning.tileFrames, learning.shifts};
    for (const auto& source : sources_) {
        const Index first = frames_.empty() ? 0 : frames_.back().end;
        frames_.push_back({first, first + source->magnitudes->n_cols});
        problems_.emplace_back(source->magnitudes, shape);
    }
    Matrix all(learning.grid.bins, frames_.back().end);
    for (Index source = 0; source < sources_.size(); ++source) {
        all.cols(frames_[source].begin, frames_[source].end - 1) = *sources_[source]->magnitudes;
    }
    raster_ = share(Raster(share(std::move(all)), context));

    const auto start = [this, shape, rows = learning.grid.bins + shape.shifts - 1,
                        seed = learning.seed](const State& /*nothing*/, Context& cores) {
        return Factors{share(randomMatrix(rows, {0, count() * shape.lags}, ~seed, cores)),
                       share(randomMatrix(perSource_ * shape.shifts, {0, frames_.back().end}, seed, cores))};
    };
    steps_ = {{stageName, 0, startCaption(shape), start}};
    for (Index iteration = 1; iteration <= learning.iterations; ++iteration) {
        steps_.push_back({stageName, iteration, templateUpdateCaption(problems_.front()),
                          forEverySource(&Deconvolution::withTemplatesUpdated)});
        steps_.push_back({stageName, iteration, activationUpdateCaption(problems_.front()),
                          forEverySource(&Deconvolution::withActivationsUpdated)});
    }
}

Factors Tiles::partOf(const Factors& state, Index source) const {
    const Index columns = perSource_ * shape().lags;
    return {share<Matrix>(state.templates->cols(source * columns, (source + 1) * columns - 1)),
            share<Matrix>(state.activations->cols(frames_[source].begin, frames_[source].end - 1))};
}

Rule Tiles::forEverySource(Update update) const {
    return ruleOn<Factors>([this, update](const Factors& state, Context& context) {
        if (sources_.size() == 1) {
            return (problems_.front().*update)(state, context);
        }
        Matrix templates = *state.templates;
        Matrix activations = unfilledMatrix(state.activations->n_rows, state.activations->n_cols);
        for (Index source = 0; source < sources_.size(); ++source) {
            const Factors next = (problems_[source].*update)(partOf(state, source), context);
            templates.submat(0, source * next.templates->n_cols, arma::size(*next.templates)) = *next.templates;
            activations.submat(0, frames_[source].begin, arma::size(*next.activations)) = *next.activations;
        }
        return Factors{share(std::move(templates)), share(std::move(activations))};
    });
}

Factors Tiles::learned(const Factors& known, Context& context) const {
    return *learned_.get(
        [&] { return known.templates ? known : History(steps_, 0).seek(steps_.size() - 1, context).as<Factors>(); });
}

Matrix Tiles::centred(const Factors& state, Index shifts) const {
    Matrix tiles = centred(*state.templates, state, shifts);
    for (Index first = 0; first < tiles.n_cols; first += shape().lags) {
        const Matrix tile = tiles.submat(shifts / 2, first, arma::size(raster_->values().n_rows, shape().lags));
        tiles.cols(first, first + shape().lags - 1) /= arma::accu(tile) + 1e-30F;
    }
    return tiles;
}

Matrix Tiles::centred(const Matrix& values, const Factors& state, Index shifts) const {
    const Shape own = shape();
    Matrix result(state.templates->n_rows - own.shifts + shifts, state.templates->n_cols);
    for (Index source = 0; source < sources_.size(); ++source) {
        const Factors part = partOf(state, source);
        for (Index tile = 0; tile < perSource_; ++tile) {
            const Factors alone = own.component(part, tile);
            // The median shift, by how much of the model each gives.
            Vector mass = arma::sum(*alone.activations, 1);
            for (Index shift = 0; shift < own.shifts; ++shift) {
                mass[shift] *=
                    arma::accu(alone.templates->rows(own.shifts - 1 - shift, alone.templates->n_rows - 1 - shift));
            }
            mass = arma::cumsum(mass);
            const auto median = std::ranges::lower_bound(mass, mass.back() / 2) - mass.begin();
            // Rows outside the source's bins at that shift were hardly ever heard, and hold what is left of the noise.
            const auto size = arma::size(raster_->values().n_rows, own.lags);
            const Index first = (source * perSource_ + tile) * own.lags;
            result.submat(shifts / 2, first, size) =
                values.submat(own.shifts - 1 - static_cast<Index>(median), first, size);
        }
    }
    return result;
}

Matrix mergeNearCopies(Matrix tiles, Index lags, double similarity, Context& context) {
    for (Index first = 0; similarity < 1 && first < tiles.n_cols; first += lags) {
        const Matrix original = tiles.cols(first, first + lags - 1);
        Matrix sum = original;
        for (Index other = first + lags; other < tiles.n_cols && original.max() > 0; other += lags) {
            context.throwIfCancelled();
            auto candidate = tiles.cols(other, other + lags - 1);
            const Matrix aligned = alignedTo(original, candidate);
            if (arma::accu(aligned % original) >
                similarity * std::sqrt(arma::accu(arma::square(original)) * arma::accu(arma::square(candidate)))) {
                sum += aligned;
                candidate.zeros();
            }
        }
        tiles.cols(first, first + lags - 1) = sum / (arma::accu(sum) + 1e-30F);
    }
    return tiles;
}

} // namespace tessera::retile
