#include "core/kernels/Products.h"
#include "core/methods/mosaic/Solver.h"
#include "core/nmf/Shortlist.h"

namespace tessera::mosaic {
namespace {

/// Above 1, the peaks that carry the pitch count for more than the noise between them.
constexpr float magnitudePower = 1.5;
/// Templates are normalised down to this far under the loudest. Frames lower still are hiss or silence, and never play.
constexpr double floorDb = -40;
constexpr double silenceDb = -50;
/// The start is the similarity to this power.
constexpr float startPower = 8;

Matrix raised(const Matrix& magnitudes) {
    static_assert(magnitudePower == 1.5F, "a square root is far quicker than pow");
    return magnitudes % arma::sqrt(magnitudes);
}

/// The source's frames as templates, with zeros below for the kernels.
struct Features {
    Matrix templates;
    /// What each template was divided by.
    Vector norms;
    Vector sums;
    Vector meanSpectrum;
};

Features featuresOf(const Source& source, Context& context) {
    const Matrix& magnitudes = source.magnitudes();
    const float peak = source.raster->peak() + 1e-30F;
    Features features{Matrix(kernels::padded(magnitudes.n_rows), magnitudes.n_cols), Vector(magnitudes.n_cols),
                      Vector(magnitudes.n_cols), arma::mean(magnitudes, 1)};
    context.forEachBlock({0, magnitudes.n_cols}, 256, [&](Range block) {
        const Matrix part = raised(magnitudes.cols(block.begin, block.end - 1) / peak);
        features.templates.submat(0, block.begin, arma::size(part)) = part;
        features.norms.rows(block.begin, block.end - 1) = arma::sqrt(arma::sum(arma::square(part), 0)).t();
    });
    features.norms = arma::clamp(
        features.norms, features.norms.max() * static_cast<float>(decibelsToRatio(magnitudePower * floorDb)) + 1e-20F,
        INFINITY);
    const double quietest = source.levels.max() * decibelsToRatio(silenceDb);
    context.forEachBlock({0, magnitudes.n_cols}, 256, [&](Range block) {
        for (Index frame = block.begin; frame < block.end; ++frame) {
            features.templates.col(frame) *= source.levels[frame] > quietest ? 1 / features.norms[frame] : 0;
            features.sums[frame] = arma::accu(features.templates.col(frame));
        }
    });
    return features;
}

/// Each bin's mean over about half an octave on either side, at a peak of one.
Vector smoothed(const Vector& spectrum) {
    Vector result(spectrum.n_elem);
    for (Index bin = 0; bin < spectrum.n_elem; ++bin) {
        const Range around = Range{bin, bin + 1}.widened(4 + 2 * bin / 5, {0, spectrum.n_elem});
        result[bin] = arma::mean(spectrum.rows(around.begin, around.end - 1));
    }
    return result / (result.max() + 1e-30F);
}

/// The target, tilted halfway to the source's colour, so that it does not ask for what the source cannot give.
Matrix tiltedTarget(const Matrix& whole, const Features& source) {
    const Matrix magnitudes = whole.head_rows(source.meanSpectrum.n_elem);
    const Vector tilt =
        arma::sqrt((smoothed(source.meanSpectrum) + 1e-3F) / (smoothed(arma::mean(magnitudes, 1)) + 1e-3F));
    const Matrix tilted = magnitudes.each_col() % tilt;
    return arma::resize(raised(tilted / (tilted.max() + 1e-30F)), source.templates.n_rows, magnitudes.n_cols);
}

class ShortlistSolver : public Solver {
public:
    ShortlistSolver(const Job& job, Cache& cache, Context& context)
        : rules_(job.rules()), features_(cache.get("features " + job.source->identity,
                                                   [&] { return share(featuresOf(*job.source, context)); })),
          columns_(columnsOf(features_->templates)), target_(share(tiltedTarget(*job.target->magnitudes, *features_))),
          list_(Shortlist::find(features_->templates, *target_, job.settings.count("shortlist"), rules_, context)),
          seed_(job.settings.count("seed")) {}

    [[nodiscard]] const Constraints& rules() const override { return rules_; }
    [[nodiscard]] SharedMatrix target() const override { return target_; }
    [[nodiscard]] SharedMatrix templates() const override { return {features_, &features_->templates}; }
    [[nodiscard]] float power() const override { return magnitudePower; }
    [[nodiscard]] const arma::umat* rows() const override { return &list_.rows; }

    [[nodiscard]] Caption startCaption() const override {
        return {"Start", "Shortlist", R"(H_{km} ∝ (\sum_{i=−c}^{c}\text{cos}(W_{k+i}, V_{m+i}))^{8})",
                "Each frame of the target keeps only the source frames that are most like it along their diagonal. All "
                "other cells of H stay zero.",
                inkColour};
    }

    [[nodiscard]] Matrix start(Range frames, Context& context) const override {
        // A little chance, so that another seed is another mosaic.
        Matrix activations =
            list_.similarities % (0.99F + 0.01F * randomMatrix(list_.rows.n_rows, frames, seed_, context));
        activations.each_row() /= arma::max(activations, 0) + 1e-20F;
        return arma::pow(activations, startPower);
    }

    [[nodiscard]] Matrix constrain(const Matrix& activations, const Constraints& rules,
                                   Context& context) const override {
        return list_.constrain(activations, rules, context);
    }

    [[nodiscard]] Matrix update(const Matrix& activations, const Constraints& rules, Index /*firstFrame*/,
                                Context& context) const override {
        return list_.update(list_.constrain(activations, rules, context), columns_, features_->sums, *target_, context);
    }

    [[nodiscard]] Matrix model(const Matrix& activations, Context& context) const override {
        return list_.multiply(columns_, activations, context);
    }

    [[nodiscard]] Matrix amplitudes(const Matrix& activations) const override {
        Matrix result(arma::size(activations));
        for (Index cell = 0; cell < result.n_elem; ++cell) {
            const Index row = list_.rows[cell];
            result[cell] =
                features_->sums[row] > 0 ? activations[cell] / std::pow(features_->norms[row], 1 / magnitudePower) : 0;
        }
        return result;
    }

    [[nodiscard]] Matrix multiply(const Columns& left, const Matrix& weights, Context& context) const override {
        return list_.multiply(left, weights, context);
    }

private:
    Constraints rules_;
    std::shared_ptr<const Features> features_;
    Columns columns_;
    SharedMatrix target_;
    Shortlist list_;
    std::uint64_t seed_;
};

} // namespace

std::unique_ptr<Solver> makeShortlistSolver(const Job& job, Cache& cache, Context& context) {
    return std::make_unique<ShortlistSolver>(job, cache, context);
}

} // namespace tessera::mosaic
