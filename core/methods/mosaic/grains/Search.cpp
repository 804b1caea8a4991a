#include "core/methods/mosaic/grains/Search.h"

#include "core/base/Random.h"
#include "core/kernels/Products.h"
#include "core/methods/mosaic/grains/RoughSearch.h"

namespace tessera::mosaic::grains {
namespace {

/// How much of a likeness is chance, so that another seed is another mosaic.
constexpr float chanceShare = 0.01F;
constexpr auto segmentFrames = static_cast<std::int64_t>(Spectra::framesPerSegment);

/// A diagonal of H that was found for one segment of the target.
struct FoundDiagonal {
    /// The row in the frame at the segment's centre.
    Row centre;
    float score = 0;
    /// For the frames within the reach of the centre. It is 0 where the row may not play.
    std::vector<float> scores;
};

std::int64_t centreOfSegment(Index segment) {
    return static_cast<std::int64_t>(segment) * segmentFrames + segmentFrames / 2;
}

/// How far to each side a diagonal is listed. The diagonals of neighbouring segments overlap, and so compete.
std::int64_t listedReachFrames(const Problem& problem) {
    return segmentFrames + static_cast<std::int64_t>(problem.options().search.continuityFrames);
}

/// Compares diagonals with the target around one of its segments, frame by frame.
class ExactComparison {
public:
    ExactComparison(const Problem& problem, Index segment)
        : problem_(problem), centre_(centreOfSegment(segment)),
          continuity_(static_cast<std::int64_t>(problem.options().search.continuityFrames)),
          reach_(listedReachFrames(problem) + continuity_),
          target_(problem.bands(), static_cast<Index>(2 * reach_ + 1)) {
        for (Index column = 0; column < target_.n_cols; ++column) {
            // A frame before the first wraps around, and so lands outside too.
            if (const Index frame = static_cast<Index>(centre_ - reach_) + column; frame < problem.target().frames()) {
                problem.fillTarget(frame, columnOf(target_, column));
            }
        }
    }

    /// The best of a few diagonals that pass through the candidate's segment.
    FoundDiagonal bestThrough(const Candidate& candidate) {
        const std::int64_t reach = std::max(continuity_, segmentFrames / 2);
        FoundDiagonal best;
        for (const Row& row : candidate.rows()) {
            float sum = 0;
            float preference = 0;
            for (std::int64_t offset = -reach; offset <= reach; ++offset) {
                const Match match = matchAt(row, offset);
                sum += match.cosine;
                preference = std::max(preference, match.preference);
            }
            if (const float score = sum * std::sqrt(preference) * biasOf(problem_, row, centre_); score > best.score) {
                best = {row, score};
            }
        }
        return best;
    }

    /// Gives each frame within the listed reach the mean cosine along the diagonal, c frames each way.
    void scoreAlong(FoundDiagonal& diagonal) {
        std::vector<Match> matches;
        for (std::int64_t offset = -reach_; offset <= reach_; ++offset) {
            matches.push_back(matchAt(diagonal.centre, offset));
        }
        const Index span = 2 * static_cast<Index>(continuity_) + 1;
        const float bias = biasOf(problem_, diagonal.centre, centre_) / static_cast<float>(span);
        for (Index first = 0; first + span <= matches.size(); ++first) {
            float sum = 0;
            for (const Match& match : std::span(matches).subspan(first, span)) {
                sum += match.cosine;
            }
            diagonal.scores.push_back(sum * std::sqrt(matches[first + span / 2].preference) * bias);
        }
    }

private:
    struct Match {
        float cosine = 0;
        float preference = 0;
    };

    Match matchAt(const Row& centre, std::int64_t offset) {
        const Row row = centre.movedBy(offset);
        const float preference = problem_.preferenceFor(row);
        const std::int64_t column = reach_ + offset;
        return preference == 0
                   ? Match()
                   : Match{kernels::dot(templateOf(row), target_.colptr(static_cast<Index>(column)), target_.n_rows),
                           preference};
    }

    /// Neighbouring diagonals share most of their templates, so each is kept in a slot that its frame chooses.
    const float* templateOf(const Row& row) {
        const Row key{row.source, row.semitones, row.frame()};
        const auto slot = static_cast<Index>(key.step) % templateSlots;
        if (std::exchange(slots_.at(slot), key) != key) {
            problem_.fillTemplate(row, columnOf(templates_, slot));
        }
        return templates_.colptr(slot);
    }

    static constexpr Index templateSlots = 32;

    const Problem& problem_;
    std::int64_t centre_;
    std::int64_t continuity_;
    std::int64_t reach_;
    Matrix target_;
    Matrix templates_ = unfilledMatrix(problem_.bands(), templateSlots);
    std::array<Row, templateSlots> slots_;
};

std::vector<FoundDiagonal> diagonalsFor(const Problem& problem, Index segment, const std::vector<Candidate>& candidates,
                                        const Context& context) {
    ExactComparison comparison(problem, segment);
    std::vector<FoundDiagonal> diagonals;
    for (const Candidate& candidate : candidates) {
        context.throwIfCancelled();
        if (FoundDiagonal diagonal = comparison.bestThrough(candidate); diagonal.score > 0) {
            diagonals.push_back(std::move(diagonal));
        }
    }
    std::ranges::sort(diagonals, {},
                      [](const FoundDiagonal& diagonal) { return std::pair(-diagonal.score, diagonal.centre); });
    // A frame lies within the reach of about four segments, so it has twice its shortlist to choose from.
    diagonals.resize(std::min<Index>(diagonals.size(), divideRoundingUp(problem.options().search.shortlistFrames, 2)));
    diagonals.shrink_to_fit();
    for (FoundDiagonal& diagonal : diagonals) {
        comparison.scoreAlong(diagonal);
    }
    return diagonals;
}

/// The segments whose diagonals may be listed in some frames.
Range segmentsAround(const Problem& problem, Range frames) {
    const Range reached =
        frames.widened(static_cast<Index>(listedReachFrames(problem)), {0, problem.target().frames()});
    return {reached.begin / Spectra::framesPerSegment, divideRoundingUp(reached.end, Spectra::framesPerSegment)};
}

/// `found` has the diagonals of each segment from `firstSegment` on.
std::vector<ScoredRow> shortlistOf(const Problem& problem, Index frame, Index firstSegment,
                                   const std::vector<std::vector<FoundDiagonal>>& found) {
    const std::int64_t reach = listedReachFrames(problem);
    std::vector<ScoredRow> list;
    const Range segments = segmentsAround(problem, {frame, frame + 1});
    for (Index segment = segments.begin; segment < segments.end; ++segment) {
        const std::int64_t offset = static_cast<std::int64_t>(frame) - centreOfSegment(segment);
        for (const FoundDiagonal& diagonal : found[segment - firstSegment]) {
            if (const float score = std::abs(offset) <= reach ? diagonal.scores[static_cast<Index>(reach + offset)] : 0;
                score > 0) {
                list.push_back({diagonal.centre.movedBy(offset), score});
            }
        }
    }
    // A row that two segments found has the same score from both.
    std::ranges::sort(list, {}, [](const ScoredRow& cell) { return std::pair(-cell.score, cell.row); });
    list.erase(
        std::unique(list.begin(), list.end(), [](const ScoredRow& a, const ScoredRow& b) { return a.row == b.row; }),
        list.end());
    list.resize(std::min<Index>(list.size(), problem.options().search.shortlistFrames));
    list.shrink_to_fit();
    const float best = list.empty() ? 0 : list.front().score;
    for (ScoredRow& cell : list) {
        cell.score = std::pow(cell.score / best, likenessPower);
    }
    std::ranges::sort(list, {}, &ScoredRow::row);
    return list;
}

} // namespace

float biasOf(const Problem& problem, const Row& row, std::int64_t frame) {
    const std::uint64_t file = (*problem.material().sources)[row.source].recording->fingerprint();
    Random random(problem.options().search.seed, scramble(scramble(file + static_cast<std::uint64_t>(row.semitones)) +
                                                          static_cast<std::uint64_t>(row.step - frame)));
    return preferenceForShift(row.semitones) * (1 - chanceShare * random.unit());
}

Listed searched(const Problem& problem, Range frames, Context& context) {
    const RoughSearch::Segments offered(problem, context);
    const RoughSearch rough(problem, offered);
    const Range segments = segmentsAround(problem, frames);
    std::vector<std::vector<FoundDiagonal>> found(segments.size());
    const Index perBlock = rough.segmentsPerBlock();
    context.forEachReporting("Searching the sources", divideRoundingUp(segments.size(), perBlock), [&](Index number) {
        const Range block{segments.begin + number * perBlock,
                          std::min(segments.begin + (number + 1) * perBlock, segments.end)};
        std::vector<CodedSpectrum> wanted;
        for (Index segment = block.begin; segment < block.end; ++segment) {
            wanted.push_back(problem.target().segment(segment));
        }
        const std::vector<std::vector<Candidate>> candidates = rough.find(wanted, context);
        for (Index segment = block.begin; segment < block.end; ++segment) {
            found[segment - segments.begin] =
                diagonalsFor(problem, segment, candidates[segment - block.begin], context);
        }
    });
    std::vector<std::vector<ScoredRow>> lists(frames.size());
    context.forEachBlock(frames, columnsPerBlock, [&](Range block) {
        for (Index frame = block.begin; frame < block.end; ++frame) {
            lists[frame - frames.begin] = shortlistOf(problem, frame, segments.begin, found);
        }
    });
    return listedFrom(problem, frames, lists);
}

} // namespace tessera::mosaic::grains
