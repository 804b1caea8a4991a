#include "core/methods/mosaic/live/Chooser.h"

#include "core/kernels/Cells.h"
#include "core/methods/mosaic/Schedule.h"
#include "core/methods/mosaic/grains/Search.h"
#include "core/methods/mosaic/grains/Tracing.h"
#include "core/methods/mosaic/live/Outline.h"

namespace tessera::mosaic::live {
namespace {

using grains::ScoredRow;

/// At the least effort, a page that has not been wanted lately is looked at in one of so many frames.
constexpr double mostFramesPerLook = 8;
/// At full effort, so many diagonals are compared for each place of the shortlist.
constexpr double candidatesPerPlace = 3;

/// Keeps the `count` that `rankOf` puts highest. Ties go to the lower row.
template <typename RankOf>
void keepHighest(std::vector<ScoredRow>& rows, Index count, const RankOf& rankOf) {
    if (rows.size() > count) {
        std::ranges::nth_element(rows, rows.begin() + static_cast<std::ptrdiff_t>(count), {},
                                 [&rankOf](const ScoredRow& each) { return std::pair(-rankOf(each), each.row); });
        rows.resize(count);
    }
}

} // namespace

void fillVoices(const Problem& problem, std::span<const Row> rows, std::span<const float> cells,
                std::vector<Voice>& voices) {
    voices.clear();
    float loudest = 0;
    for (Index place = 0; place < rows.size(); ++place) {
        if (cells[place] > 0) {
            voices.push_back({rows[place], cells[place] * problem.presenceAt(problem.spectrumOf(rows[place]).level)});
            loudest = std::max(loudest, voices.back().share);
        }
    }
    std::erase_if(voices, [loudest](const Voice& voice) { return voice.share <= grains::soundingShare * loudest; });
    while (voices.size() > grains::mostVoices) {
        voices.erase(std::ranges::min_element(voices, {}, &Voice::share));
    }
    for (Voice& voice : voices) {
        voice.share /= loudest;
        voice.gain = voice.share / problem.heardLevelOf(voice.row);
    }
}

Chooser::Chooser(const Job& job)
    : job_(&job), places_(job.problem.options().search.shortlistFrames), recent_(job),
      update_(places_, job.problem.bands()), templates_(places_), templateSums_(places_),
      cellsByStep_(places_, job.outline.size()) {
    candidates_.reserve(PageCache::mostPages * Page::rows + grains::mostVoices);
    rows_.reserve(places_);
    cells_.reserve(places_);
    ranking_.reserve(places_);
    voices_.reserve(places_);
}

void Chooser::choose(Index frame, const CodedSpectrum& heard, PageCache& pageCache, double effort) {
    frame_ = frame;
    recent_.push(frame, heard);
    gatherCandidates(pageCache, effort);
    listBest(pageCache);
    solve(pageCache);
    fillVoices(job_->problem, rows_, cells_, voices_);
    for (const Voice& voice : voices_) {
        pageCache.find(voice.row)->restedAt.at(Page::numberOf(voice.row)) = frame + job_->repetitionFrames + 1;
        // The next few rows will be wanted too, and may be on another page.
        if (PageCache::Slot* next = pageCache.find(voice.row.movedBy(Page::rows / 2))) {
            next->lastWantedFrame = frame;
        }
    }
}

/// The rows that are most like the newest frame, and those that carry the last frame on.
void Chooser::gatherCandidates(PageCache& pageCache, double effort) {
    const auto framesPerLook = static_cast<Index>(std::llround(1 / std::max(effort, 1 / mostFramesPerLook)));
    candidates_.clear();
    for (Index turn = frame_; const PageCache::Slot& slot : pageCache.allSlots()) {
        if (++turn % framesPerLook != 0 && slot.lastWantedFrame + 1 < frame_) {
            continue;
        }
        const Page& page = *slot.page;
        for (Index number = 0; number < Page::rows; ++number) {
            const float cosine = kernels::dot(page.templates.colptr(number), recent_.newest(), page.templates.n_rows);
            if (const float score = cosine * page.weights.at(number); score > 0) {
                candidates_.push_back({page.first.movedBy(static_cast<std::int64_t>(number)), score});
            }
        }
    }
    keepHighest(candidates_,
                static_cast<Index>(static_cast<double>(places_) * std::lerp(1, candidatesPerPlace, effort)),
                [](const ScoredRow& candidate) { return candidate.score; });
    for (const Voice& voice : voices_) {
        const Row next = voice.row.movedBy(1);
        if (pageCache.find(next) != nullptr && std::ranges::count(candidates_, next, &ScoredRow::row) == 0) {
            candidates_.push_back({next});
        }
    }
}

/// The shortlist holds the candidates that will be strongest once continuity and repetition have had their say.
void Chooser::listBest(PageCache& pageCache) {
    bestLikeness_ = 0;
    for (ScoredRow& candidate : candidates_) {
        candidate.score = recent_.likenessOf(candidate.row);
        bestLikeness_ = std::max(bestLikeness_, candidate.score);
    }
    for (ScoredRow& candidate : candidates_) {
        candidate.score = std::pow(candidate.score / (bestLikeness_ + kernels::tiny), grains::likenessPower);
    }
    std::erase_if(candidates_, [](const ScoredRow& candidate) { return candidate.score < kernels::tiny; });
    keepHighest(candidates_, places_, [&](const ScoredRow& candidate) {
        return candidate.score * continuityFactor(candidate.row) * repetitionFactor(candidate.row, pageCache);
    });
    std::ranges::sort(candidates_, {}, &ScoredRow::row);
    rows_.clear();
    cells_.clear();
    for (const auto& [row, start] : candidates_) {
        PageCache::Slot& slot = *pageCache.find(row);
        slot.lastWantedFrame = frame_;
        const std::span<const float> own = columnOf(slot.page->templates, Page::numberOf(row));
        templates_[rows_.size()] = own.data();
        templateSums_[rows_.size()] = kernels::sum(own);
        rows_.push_back(row);
        cells_.push_back(start);
    }
}

float Chooser::continuityFactor(const Row& row) const {
    const auto before = std::ranges::find(voices_, row.movedBy(-1), &Voice::row);
    return before == voices_.end() ? 1
                                   : 1 + continuationBonus * static_cast<float>(job_->continuityFrames) * before->share;
}

float Chooser::repetitionFactor(const Row& row, PageCache& pageCache) const {
    return frame_ < pageCache.find(row)->restedAt.at(Page::numberOf(row)) ? restingShare : 1;
}

void Chooser::solve(PageCache& pageCache) {
    const grains::Options& options = job_->problem.options();
    const auto scaleBy = [this](const auto& factorOf) {
        for (Index place = 0; place < cells_.size(); ++place) {
            cells_[place] *= factorOf(rows_[place]);
        }
    };
    cellsByStep_.zeros();
    for (Index number = 0; const Step& step : job_->outline) {
        switch (step.caption.operation) {
        case Operation::Continuity:
            scaleBy([this](const Row& row) { return continuityFactor(row); });
            break;
        case Operation::Repetition:
            scaleBy([&](const Row& row) { return repetitionFactor(row, pageCache); });
            break;
        case Operation::Polyphony:
            restrictPolyphony(rulesBefore(step.iteration, options.schedule, options.rules));
            break;
        case Operation::ActivationUpdate:
            update_.apply(cells_, templates_, templateSums_.data(), recent_.newest());
            break;
        default:
            break;
        }
        std::ranges::copy(cells_, cellsByStep_.colptr(number++));
    }
}

/// Eq. 5, with a favoured row ranked higher as in Studio.
void Chooser::restrictPolyphony(const Constraints& rules) {
    ranking_.clear();
    for (Index place = 0; place < cells_.size(); ++place) {
        ranking_.emplace_back(-cells_[place] * std::max(job_->problem.preferenceFor(rows_[place]), 1.0F), place);
    }
    std::ranges::sort(ranking_);
    for (Index rank = rules.polyphony; rank < ranking_.size(); ++rank) {
        cells_[ranking_[rank].second] *= rules.keep;
    }
}

} // namespace tessera::mosaic::live
