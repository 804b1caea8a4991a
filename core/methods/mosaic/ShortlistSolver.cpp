#include "core/base/Once.h"

#include "core/methods/mosaic/Features.h"
#include "core/methods/mosaic/Solver.h"
#include "core/nmf/Factors.h"
#include "core/nmf/Shortlist.h"

namespace tessera::mosaic {
namespace {

/// The start is the similarity to this power.
constexpr float startPower = 8;

struct FeaturesKey {
    SourceKey source;
    double pitchClassWeight = 0;

    explicit FeaturesKey(const Job& job) : source(job.source->key), pitchClassWeight(job.options.pitchClassWeight) {}
    auto operator<=>(const FeaturesKey&) const = default;
};

/// It leaves out r and p, so moving those repeats no search.
struct ShortlistKey {
    FeaturesKey features;
    SoundIdentity target;
    Index places = 0;
    Index continuityFrames = 0;
    /// The banned and the favoured stretches of each file.
    std::vector<std::pair<std::vector<Interval>, std::vector<Interval>>> stretches;

    explicit ShortlistKey(const Job& job)
        : features(job), target(job.target->identity), places(job.options.shortlistFrames.value()),
          continuityFrames(job.options.rules.continuityFrames) {
        for (const LoadedFile& file : job.files) {
            stretches.emplace_back(file.edit.banned, file.edit.favoured);
        }
    }
    auto operator<=>(const ShortlistKey&) const = default;
};

class ShortlistSolver : public Solver {
public:
    ShortlistSolver(const Job& job, Cache& cache, Context& context)
        : rules_(job.rules()),
          features_(cache.get(FeaturesKey(job), [&] { return std::make_shared<const Features>(job, context); })),
          columns_(columnsOf(features_->templates())),
          target_(share(features_->ofTarget(*job.target->magnitudes, context))), frames_{0, target_->n_cols},
          places_(job.options.shortlistFrames.value()), seed_(job.options.seed),
          list_(cache.get(ShortlistKey(job), [] { return std::make_shared<const Once<Activations>>(); })) {}

    [[nodiscard]] std::unique_ptr<Solver> narrowedTo(Range frames) const override {
        auto part = std::make_unique<ShortlistSolver>(*this);
        part->target_ = share<Matrix>(target_->cols(frames.begin, frames.end - 1));
        part->frames_ = frames;
        part->list_ = std::make_shared<const Once<Activations>>();
        return part;
    }

    [[nodiscard]] const Constraints& rules() const override { return rules_; }
    [[nodiscard]] SharedMatrix target() const override { return target_; }
    [[nodiscard]] SharedMatrix templates() const override { return {features_, &features_->templates()}; }
    [[nodiscard]] SharedMatrix asMagnitudes(SharedMatrix model) const override {
        return share(features_->magnitudesOf(*model));
    }

    [[nodiscard]] Caption startCaption() const override {
        return {"Start", "Shortlist", R"(H_{km} ∝ (\sum_{i=−c}^{c}\text{cos}(W_{k+i}, V_{m+i}))^{8})",
                "Each frame of the target keeps only the source frames that are most like it along their diagonal. All "
                "other cells of H stay zero.",
                inkColour};
    }

    [[nodiscard]] Activations start(Context& context) const override {
        // The search is the slow part. It waits until here, so that a loop can be heard before it.
        const auto list =
            list_->get([&] { return findShortlist(features_->templates(), *target_, places_, rules_, context); });
        // A little chance, so that another seed is another mosaic.
        Matrix values = list->values() % (0.99F + 0.01F * randomMatrix(list->places(), frames_, seed_, context));
        values.each_row() /= arma::max(values, 0) + 1e-20F;
        return list->withValues(arma::pow(values, startPower));
    }

    [[nodiscard]] Activations update(const Activations& activations, const Constraints& rules,
                                     Context& context) const override {
        return updateListed(activations.constrained(rules, context), columns_, features_->templateSums(), *target_,
                            context);
    }

    [[nodiscard]] Matrix model(const Activations& activations, Context& context) const override {
        return activations.mix(columns_, context);
    }

    [[nodiscard]] Activations amplitudes(const Activations& activations) const override {
        Matrix values = activations.values();
        for (Index cell = 0; cell < values.n_elem; ++cell) {
            values[cell] *= features_->amplitudeOf(activations.rowOf(cell % values.n_rows, cell / values.n_rows));
        }
        return activations.withValues(std::move(values));
    }

private:
    Constraints rules_;
    std::shared_ptr<const Features> features_;
    Columns columns_;
    SharedMatrix target_;
    Range frames_;
    Index places_;
    std::uint64_t seed_;
    std::shared_ptr<const Once<Activations>> list_;
};

} // namespace

std::unique_ptr<Solver> makeShortlistSolver(const Job& job, Cache& cache, Context& context) {
    return std::make_unique<ShortlistSolver>(job, cache, context);
}

} // namespace tessera::mosaic
