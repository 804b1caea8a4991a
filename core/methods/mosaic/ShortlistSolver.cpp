#include "core/base/Once.h"
#include "core/base/Text.h"
#include "core/methods/mosaic/Features.h"
#include "core/methods/mosaic/Solver.h"
#include "core/nmf/Shortlist.h"

namespace tessera::mosaic {
namespace {

/// The start is the similarity to this power.
constexpr float startPower = 8;

std::string featuresKey(const Job& job) {
    return join("features ", job.settings.number("pitch-classes"), " ", job.source->identity);
}

/// It leaves out r and p, so moving those repeats no search.
std::string shortlistKey(const Job& job) {
    std::string key = join("shortlist ", job.settings.number("shortlist"), " ", job.settings.number("continuity"), " ",
                           job.target->identity, "\n", featuresKey(job));
    for (const LoadedFile& file : job.files) {
        for (const std::vector<Interval>* stretches : {&file.edit.banned, &file.edit.favoured}) {
            key += "\n";
            for (const Interval stretch : *stretches) {
                key += join(stretch.low, " ", stretch.high, " ");
            }
        }
    }
    return key;
}

class ShortlistSolver : public Solver {
public:
    ShortlistSolver(const Job& job, Cache& cache, Context& context)
        : rules_(job.rules()),
          features_(cache.get(featuresKey(job), [&] { return std::make_shared<const Features>(job, context); })),
          columns_(columnsOf(features_->templates())),
          target_(share(features_->ofTarget(*job.target->magnitudes, context))), frames_{0, target_->n_cols},
          places_(job.settings.count("shortlist")), seed_(job.settings.count("seed")),
          list_(cache.get(shortlistKey(job), [] { return std::make_shared<const Once<Shortlist>>(); })) {}

    [[nodiscard]] std::unique_ptr<Solver> narrowedTo(Range frames) const override {
        auto part = std::make_unique<ShortlistSolver>(*this);
        part->target_ = share<Matrix>(target_->cols(frames.begin, frames.end - 1));
        part->frames_ = frames;
        part->list_ = std::make_shared<const Once<Shortlist>>();
        return part;
    }

    [[nodiscard]] const Constraints& rules() const override { return rules_; }
    [[nodiscard]] SharedMatrix target() const override { return target_; }
    [[nodiscard]] SharedMatrix templates() const override { return {features_, &features_->templates()}; }
    [[nodiscard]] SharedMatrix asMagnitudes(SharedMatrix model) const override {
        return share(features_->magnitudesOf(*model));
    }
    [[nodiscard]] const arma::umat* rows() const override { return &list_->made().rows; }

    [[nodiscard]] Caption startCaption() const override {
        return {"Start", "Shortlist", R"(H_{km} ∝ (\sum_{i=−c}^{c}\text{cos}(W_{k+i}, V_{m+i}))^{8})",
                "Each frame of the target keeps only the source frames that are most like it along their diagonal. All "
                "other cells of H stay zero.",
                inkColour};
    }

    [[nodiscard]] Matrix start(Context& context) const override {
        // The search is the slow part. It waits until here, so that a loop can be heard before it.
        const auto list =
            list_->get([&] { return Shortlist::find(features_->templates(), *target_, places_, rules_, context); });
        // A little chance, so that another seed is another mosaic.
        Matrix activations =
            list->similarities % (0.99F + 0.01F * randomMatrix(list->rows.n_rows, frames_, seed_, context));
        activations.each_row() /= arma::max(activations, 0) + 1e-20F;
        return arma::pow(activations, startPower);
    }

    [[nodiscard]] Matrix constrain(const Matrix& activations, const Constraints& rules,
                                   Context& context) const override {
        return list_->made().constrain(activations, rules, context);
    }

    [[nodiscard]] Matrix update(const Matrix& activations, const Constraints& rules, Context& context) const override {
        return list_->made().update(constrain(activations, rules, context), columns_, features_->templateSums(),
                                    *target_, context);
    }

    [[nodiscard]] Matrix model(const Matrix& activations, Context& context) const override {
        return list_->made().multiply(columns_, activations, context);
    }

    [[nodiscard]] Matrix amplitudes(const Matrix& activations) const override {
        const arma::umat& listed = *rows();
        Matrix result = activations;
        for (Index cell = 0; cell < result.n_elem; ++cell) {
            result[cell] *= features_->amplitudeOf(listed[cell]);
        }
        return result;
    }

    [[nodiscard]] Matrix multiply(const Columns& left, const Matrix& weights, Context& context) const override {
        return list_->made().multiply(left, weights, context);
    }

private:
    Constraints rules_;
    std::shared_ptr<const Features> features_;
    Columns columns_;
    SharedMatrix target_;
    Range frames_;
    Index places_;
    std::uint64_t seed_;
    std::shared_ptr<const Once<Shortlist>> list_;
};

} // namespace

std::unique_ptr<Solver> makeShortlistSolver(const Job& job, Cache& cache, Context& context) {
    return std::make_unique<ShortlistSolver>(job, cache, context);
}

} // namespace tessera::mosaic
