#include "core/methods/mosaic/grains/RoughSearch.h"

#include "core/kernels/Cells.h"
#include "core/kernels/Products.h"

namespace tessera::mosaic::grains {
namespace {

/// A chunk of the sources and its product with a block of the target stay in the cache.
constexpr Index segmentsPerChunk = 384;

/// The best of the candidates that it is offered.
class BestCandidates {
public:
    explicit BestCandidates(Index count) : count_(count) {}

    /// Only a higher score can be among the best.
    [[nodiscard]] float scoreToBeat() const { return scoreToBeat_; }

    void offer(const Candidate& candidate) {
        kept_.push_back(candidate);
        if (kept_.size() >= 2 * count_) {
            prune();
        }
    }

    std::vector<Candidate> take() {
        prune();
        return std::move(kept_);
    }

private:
    void prune() {
        if (kept_.size() > count_) {
            std::ranges::nth_element(
                kept_, kept_.begin() + static_cast<std::ptrdiff_t>(count_ - 1), {}, [](const Candidate& candidate) {
                    return std::tuple(-candidate.score, candidate.source, candidate.segment, candidate.semitones);
                });
            kept_.resize(count_);
            scoreToBeat_ = kept_.back().score;
        }
    }

    Index count_;
    float scoreToBeat_ = 0;
    std::vector<Candidate> kept_;
};

} // namespace

std::vector<Row> Candidate::rows() const {
    constexpr int frames = Spectra::framesPerSegment;
    Row row{source, semitones};
    const int count = std::clamp(static_cast<int>(std::ceil(frames / row.speed())), 1, frames);
    std::vector<Row> spread;
    for (int number = 0; number < count; ++number) {
        row.step = std::llround(((segment + (number + 0.5) / count) * frames - 0.5) / row.speed());
        spread.push_back(row);
    }
    return spread;
}

float preferenceForShift(int semitones) {
    constexpr float lossPerOctave = 0.02F;
    return 1 - lossPerOctave * static_cast<float>(std::abs(semitones)) / 12;
}

RoughSearch::Segments::Segments(const Problem& problem, Context& context) : firstSegments_{0} {
    for (const Spectra& source : problem.sources()) {
        firstSegments_.push_back(firstSegments_.back() + source.segments());
    }
    chunks_.resize(divideRoundingUp(firstSegments_.back(), segmentsPerChunk));
    context.forEachBlock({0, firstSegments_.back()}, segmentsPerChunk, [&](Range segments) {
        chunks_[segments.begin / segmentsPerChunk].emplace(columnsOf(asRows(problem, segments)));
    });
}

Index RoughSearch::shifts() const {
    return 2 * static_cast<Index>(problem_->options().search.rangeSemitones) + 1;
}

Index RoughSearch::segmentsPerBlock() const {
    constexpr Index mostSegments = 16;
    return std::min(divideRoundingUp(3 * columnsPerBlock, shifts()), mostSegments);
}

Candidate RoughSearch::Segments::candidateAt(Index segment) const {
    const auto source =
        static_cast<Index>(std::ranges::upper_bound(firstSegments_, segment) - firstSegments_.begin()) - 1;
    return {.source = static_cast<std::uint32_t>(source),
            .segment = static_cast<std::uint32_t>(segment - firstSegments_[source])};
}

Matrix RoughSearch::Segments::asRows(const Problem& problem, Range segments) const {
    const CodeTable raised = codeTable(problem.options().search.peakPower);
    Matrix columns = unfilledMatrix(bandSemitones, segments.size());
    for (Index column = 0; column < columns.n_cols; ++column) {
        const Candidate place = candidateAt(segments.begin + column);
        const CodedSpectrum spectrum = problem.sources()[place.source].segment(place.segment);
        // A segment stays in the running while any of its frames may play. The exact comparison checks each.
        float preference = 0;
        for (Index frame = 0; frame < Spectra::framesPerSegment; ++frame) {
            const double seconds =
                static_cast<double>(place.segment * Spectra::framesPerSegment + frame) * problem.hopSeconds();
            preference =
                std::max(preference, problem.preferenceFor(place.source, {seconds, seconds + problem.hopSeconds()}));
        }
        const std::span<float> values = columnOf(columns, column);
        std::ranges::transform(spectrum.codes, values.begin(), [&raised](std::uint8_t code) { return raised[code]; });
        const float length = std::sqrt(kernels::dot(values.data(), values.data(), values.size()));
        kernels::scale(values.data(),
                       std::sqrt(preference) * problem.presenceAt(spectrum.level) / (length + kernels::tiny), values);
    }
    return columns.t();
}

Matrix RoughSearch::shiftedTarget(const std::vector<CodedSpectrum>& wanted) const {
    const int range = problem_->options().search.rangeSemitones;
    Matrix columns(bandSemitones, wanted.size() * shifts());
    Vector own(bandSemitones);
    Index column = 0;
    for (const CodedSpectrum& spectrum : wanted) {
        problem_->fillColumn(spectrum, 0, columnOf(own, 0));
        for (int semitones = -range; semitones <= range; ++semitones, ++column) {
            const auto distance = static_cast<Index>(std::abs(semitones));
            kernels::scale(own.memptr() + (semitones > 0 ? distance : 0), preferenceForShift(semitones),
                           columnOf(columns, column).subspan(semitones > 0 ? 0 : distance, bandSemitones - distance));
        }
    }
    return columns;
}

std::vector<std::vector<Candidate>> RoughSearch::find(const std::vector<CodedSpectrum>& wanted,
                                                      const Context& context) const {
    const Matrix target = shiftedTarget(wanted);
    std::vector<BestCandidates> best(wanted.size(), BestCandidates(problem_->options().search.candidates));
    for (Index chunk = 0; chunk < segments_->chunks_.size(); ++chunk) {
        context.throwIfCancelled();
        const Matrix cosines = segments_->chunks_[chunk]->times(target);
        for (Index column = 0; column < cosines.n_cols; ++column) {
            BestCandidates& own = best[column / shifts()];
            const std::span<const float> scores = columnOf(cosines, column);
            for (Index row = 0; (row += kernels::findAbove(scores.subspan(row), own.scoreToBeat())) < scores.size();
                 ++row) {
                Candidate candidate = segments_->candidateAt(chunk * segmentsPerChunk + row);
                candidate.score = scores[row];
                candidate.semitones = static_cast<int>(column % shifts()) - problem_->options().search.rangeSemitones;
                if (problem_->mayTranspose(candidate.source, candidate.semitones)) {
                    own.offer(candidate);
                }
            }
        }
    }
    std::vector<std::vector<Candidate>> found(best.size());
    std::ranges::transform(best, found.begin(), &BestCandidates::take);
    return found;
}

} // namespace tessera::mosaic::grains
