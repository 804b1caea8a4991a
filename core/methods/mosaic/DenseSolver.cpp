#include "core/kernels/Cells.h"
#include "core/methods/mosaic/Solver.h"
#include "core/nmf/Dictionary.h"
#include "core/nmf/Factors.h"

namespace tessera::mosaic {
namespace {

class DenseSolver : public Solver {
public:
    DenseSolver(const Job& job, Cache& cache, Context& context)
        : target_(job.target->magnitudes), frames_{0, target_->n_cols}, seed_(job.options.seed), rules_(job.rules()),
          preferences_(rules_.rankWeights) {
        const SharedMatrix magnitudes(job.source->raster, &job.source->magnitudes());
        if (job.options.normalisesTemplates) {
            gains_ = 1 / (arma::sum(*magnitudes, 0).t() + kernels::tiny);
        }
        dictionary_ = cache.get(std::pair(job.source->key, job.options.normalisesTemplates), [&] {
            return std::make_shared<const Dictionary>(
                gains_.empty() ? magnitudes : share<Matrix>(magnitudes->each_row() % gains_.t()), context);
        });
        if (job.options.ranksByEnergy) {
            const Matrix energies = arma::sum(arma::square(*dictionary_->templates()), 0).t();
            rules_.rankWeights = share(preferences_ ? Matrix(energies % *preferences_) : energies);
        }
    }

    [[nodiscard]] std::unique_ptr<Solver> narrowedTo(Range frames) const override {
        auto part = std::make_unique<DenseSolver>(*this);
        part->target_ = share<Matrix>(target_->cols(frames.begin, frames.end - 1));
        part->frames_ = frames;
        return part;
    }

    [[nodiscard]] const Constraints& rules() const override { return rules_; }
    [[nodiscard]] SharedMatrix target() const override { return target_; }
    [[nodiscard]] SharedMatrix templates() const override { return dictionary_->templates(); }

    [[nodiscard]] Caption startCaption() const override {
        return {"Start", "Random start", R"(V ≈ WH\text{,    }H_{km} ∈ (0, 1])",
                "W holds the source's frames and never changes. H says how loudly each of them plays in each frame of "
                "the target V, and starts as noise.",
                inkColour};
    }

    [[nodiscard]] Activations start(Context& context) const override {
        Matrix values = randomMatrix(templates()->n_cols, frames_, seed_, context);
        if (preferences_) {
            values.each_col() %= *preferences_;
        }
        return Activations(std::move(values));
    }

    [[nodiscard]] Activations update(const Activations& activations, const Constraints& rules,
                                     Context& context) const override {
        return Activations(constrain(activations.values(), rules, context, [&](Matrix& block, Index firstFrame) {
            dictionary_->update(block, *target_, firstFrame);
        }));
    }

    [[nodiscard]] Matrix model(const Activations& activations, Context& context) const override {
        return dictionary_->model(activations.values(), context);
    }

    [[nodiscard]] Activations amplitudes(const Activations& activations) const override {
        return gains_.empty() ? activations : Activations(activations.values().each_col() % gains_);
    }

private:
    SharedMatrix target_;
    Range frames_;
    std::uint64_t seed_;
    Constraints rules_;
    SharedMatrix preferences_;
    /// What each template was multiplied by. Empty when they are as recorded.
    Vector gains_;
    std::shared_ptr<const Dictionary> dictionary_;
};

} // namespace

std::unique_ptr<Solver> makeDenseSolver(const Job& job, Cache& cache, Context& context) {
    return std::make_unique<DenseSolver>(job, cache, context);
}

} // namespace tessera::mosaic
