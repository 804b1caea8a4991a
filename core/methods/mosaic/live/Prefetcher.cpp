#include "core/methods/mosaic/live/Prefetcher.h"

#include "core/base/Error.h"

namespace tessera::mosaic::live {
namespace {

constexpr Index mostWaitingRequests = 32;
constexpr Index mostWaitingPages = 32;
/// So many of the rough search's finds have their whole diagonal compared.
constexpr Index comparedRows = 16;
constexpr Index mostFoundPagesPerFrame = 2;
/// A find is read if it is nearly as good as the page cache's best, since it may be the better second voice.
constexpr float worthwhileShare = 0.97F;

} // namespace

Prefetcher::Prefetcher(const Job& job, const Timing& timing)
    : job_(&job), timing_(timing), recent_(job), requests_(mostWaitingRequests), arrivals_(mostWaitingPages),
      returns_(PageCache::mostPages + 2 * mostWaitingPages) {}

Prefetcher::~Prefetcher() {
    stopping_ = true;
}

void Prefetcher::restock(PageCache& pageCache, Index frame) {
    while (const std::optional<const Page*> page = arrivals_.take()) {
        if (const Page* removed = pageCache.put(**page, frame)) {
            returns_.put(removed);
        }
    }
}

void Prefetcher::work(const Context& context) {
    while (const std::optional<const Page*> page = returns_.take()) {
        pages_.erase(Row((*page)->first));
    }
    std::optional<PrefetchRequest> newest;
    while (const std::optional<PrefetchRequest> request = requests_.take()) {
        newest = request;
        recent_.push(request->frame, {request->level, std::span(request->codes).first(job_->problem.bands())});
    }
    if (!newest) {
        return;
    }
    for (const Row& row : newest->sounding) {
        fetch(row.movedBy(1), context);
        fetch(row.movedBy(Page::rows / 2), context);
    }
    if (!isWorthSearching(*newest)) {
        return;
    }
    for (Index fetched = 0; const auto& [row, likeness] : bestRowsFor(*newest, context)) {
        if (fetched < mostFoundPagesPerFrame && likeness > worthwhileShare * newest->bestLikeness) {
            // The row after it is the first that can still be played.
            const Row next = row.movedBy(1);
            fetched += fetch(job_->problem.preferenceFor(next) > 0 ? next : row, context) ? 1 : 0;
        }
    }
}

/// The hiss between two phrases must not push their sounds out of the page cache.
bool Prefetcher::isWorthSearching(const PrefetchRequest& request) {
    constexpr float fallPerFrame = 0.98F;
    constexpr float hissShare = 0.01F;
    constexpr double mostFramesPerSearch = 8;
    loudness_ = std::max(fallPerFrame * loudness_, request.level);
    if (!pages_.empty() && (request.level <= hissShare * loudness_ || request.frame < nextSearchFrame_)) {
        return false;
    }
    nextSearchFrame_ =
        request.frame + static_cast<Index>(std::llround(1 / std::max(request.effort, 1 / mostFramesPerSearch)));
    return true;
}

std::vector<grains::ScoredRow> Prefetcher::bestRowsFor(const PrefetchRequest& request, const Context& context) {
    static const grains::CodeTable shares = grains::codeTable(2);
    std::vector<float> powers(job_->problem.bands());
    std::ranges::transform(std::span(request.codes).first(powers.size()), powers.begin(),
                           [](std::uint8_t code) { return shares[code]; });
    std::array<float, bandSemitones> semitones{};
    grains::addToSemitones(powers, 1, semitones);
    std::array<std::uint8_t, bandSemitones> codes{};
    const auto found =
        grains::RoughSearch(job_->problem, job_->survey->segments).find({grains::encode(semitones, codes)}, context);

    std::vector<grains::ScoredRow> rows;
    for (const grains::Candidate& candidate : found.front()) {
        for (const Row& row : candidate.rows()) {
            rows.push_back({row, recent_.cosineOf(row) * std::sqrt(job_->problem.preferenceFor(row))});
        }
    }
    const auto bestFirst = [](const grains::ScoredRow& each) { return std::pair(-each.score, each.row); };
    std::ranges::sort(rows, {}, bestFirst);
    rows.resize(std::min<Index>(rows.size(), comparedRows));
    for (auto& [row, score] : rows) {
        score = recent_.likenessOf(row);
    }
    std::ranges::sort(rows, {}, bestFirst);
    return rows;
}

bool Prefetcher::fetch(const Row& row, const Context& context) {
    if (job_->problem.preferenceFor(row) == 0 || pages_.contains(Page::firstFor(row)) || arrivals_.isFull() ||
        unreadableSources_.contains(row.source)) {
        return false;
    }
    try {
        arrivals_.put(&pages_.try_emplace(Page::firstFor(row), job_->problem, timing_, row, context).first->second);
    } catch (const Error&) {
        unreadableSources_.insert(row.source);
        throw;
    }
    return true;
}

void Prefetcher::workInBackground() {
    thread_ = std::jthread([this] {
        const Context context(1, &stopping_);
        while (!stopping_) {
            try {
                work(context);
            } catch (const std::exception& failure) {
                const std::lock_guard lock(warningMutex_);
                warning_ = describe(failure);
            }
            // It polls, because waking it would take a call to the system on the processing thread.
            std::this_thread::sleep_for(std::chrono::milliseconds(3));
        }
    });
}

std::string Prefetcher::warning() const {
    const std::lock_guard lock(warningMutex_);
    return warning_;
}

} // namespace tessera::mosaic::live
