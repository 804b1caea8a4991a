#include "core/piece/PieceSolver.h"

#include "core/base/Error.h"
#include "core/dsp/Resample.h"
#include "core/piece/Changes.h"
#include "core/piece/GrainEdits.h"
#include "core/piece/Splice.h"
#include "core/run/Session.h"

namespace tessera {
namespace {

/// The solver hears this much of the target around a stretch. What lies further away hardly ever changes its choice.
constexpr double contextSeconds = 0.5;
/// In a stretch up to this length, a rejection bars its sound from all of it.
constexpr double shortSeconds = 4;

/// Where the solver has put back a grain that the user had removed.
std::vector<Interval> rejectedStretchesIn(const KeptGrains& kept, const std::vector<Interval>& solved) {
    std::vector<Interval> found;
    for (const Rejection& rejection : kept.rejections) {
        const auto isBack = [&rejection](const SharedGrain& each) {
            return each->grain.sound == rejection.sound && !each->pinned &&
                   overlap(stretchOf(each->grain), rejection.seconds) &&
                   overlap(sourceSecondsOf(each->grain), rejection.sourceSeconds);
        };
        if (std::ranges::any_of(solved, [&](Interval stretch) { return overlap(stretch, rejection.seconds); }) &&
            std::ranges::any_of(kept.grains, isBack)) {
            found.push_back(rejection.seconds);
        }
    }
    return found;
}

/// The parts of `stretches` that lie in a passage, in groups that are so close that one run serves each.
std::vector<std::vector<Interval>> groupsIn(const Passage& passage, const std::vector<Interval>& stretches) {
    std::vector<std::vector<Interval>> groups;
    for (const Interval& stretch : stretches) {
        if (overlap(stretch, passage.seconds)) {
            if (groups.empty() || stretch.low - groups.back().back().high > 2 * contextSeconds) {
                groups.emplace_back();
            }
            groups.back().push_back(stretch.commonPart(passage.seconds));
        }
    }
    return groups;
}

/// The grain that starts with the stretch and fills most of it.
SharedGrain leaderOf(const std::vector<SharedGrain>& grains, Interval stretch) {
    return std::ranges::max(grains, {}, [stretch](const SharedGrain& each) {
        const Interval own = soundingSecondsOf(each->grain);
        return own.length() - std::abs(own.low - stretch.low) / 2;
    });
}

/// `seconds` count from the start of what the file's own trim keeps.
LoadedFile trimmedTo(LoadedFile file, Interval seconds) {
    const Range whole = file.kept();
    const double rateHz = file.recording->rateHz();
    const auto sampleAt = [&](double time) {
        return std::min(whole.begin + static_cast<Index>(std::max(time, 0.0) * rateHz), whole.end);
    };
    const Range samples{sampleAt(seconds.low), sampleAt(seconds.high)};
    file.identity.trimmed = samples;
    file.edit.trim = {static_cast<double>(samples.begin) / rateHz, static_cast<double>(samples.end) / rateHz};
    return file;
}

} // namespace

Settings resolvedSettingsOf(const Settings& settings, Index section, const Method& method, LoadedInputs inputs,
                            Context& context) {
    LoadedFile& target = inputs.at(targetRoleOf(method)).front();
    target = trimmedTo(target, {0, contextSeconds});
    std::vector<LoadedFile>& sources = inputs.at(sourceRoleOf(method));
    std::erase_if(sources, [section](const LoadedFile& file) { return file.edit.excludedFrom.contains(section); });
    try {
        Cache cache;
        return sources.empty() ? settings : method.runs.prepare(inputs, settings, cache, context)->settings();
    } catch (const NothingToPlay&) {
        return settings;
    }
}

PieceSolver::PieceSolver(const Recipe& recipe, const Method& method, const LoadedInputs& inputs, Cache& cache,
                         Context& context)
    : recipe_(recipe), method_(method), inputs_(inputs), cache_(cache), context_(context) {}

bool PieceSolver::mustStartAgain() const {
    const SharedKeptGrains& kept = recipe_.piece.kept;
    if (!kept) {
        return true;
    }
    const auto differs = [&](const std::string& key) {
        return recipe_.settings.values.at(key) != kept->solvedFor.settings.values.at(key);
    };
    if (!hasOtherTrim(recipe_, method_) && std::ranges::none_of(method_.arranging.value().sharedKeys, differs)) {
        return false;
    }
    if (std::ranges::any_of(recipe_.piece.sections, &Section::locked) ||
        std::ranges::any_of(kept->grains, &KeptGrain::pinned)) {
        throw Error("The trim of the target and the format of the sound cannot change while a section is locked or a "
                    "grain is pinned. Unlock and unpin them first.");
    }
    return true;
}

KeptGrains PieceSolver::mended() {
    takesFormat_ = mustStartAgain();
    KeptGrains kept;
    std::vector<Interval> locked;
    std::vector<Interval> wanted;
    if (takesFormat_) {
        kept = {.rateHz = target().recording->rateHz(), .lengthSamples = target().kept().size()};
        wanted = {{0, kept.seconds()}};
    } else {
        kept = *recipe_.piece.kept;
        locked = lockedStretchesOf(recipe_.piece, kept.grains, kept.seconds());
        wanted = outdatedStretchesOf(recipe_, method_);
        std::ranges::copy(kept.holes, std::back_inserter(wanted));
        std::ranges::copy(barredStretchesOf(recipe_, method_, kept), std::back_inserter(wanted));
    }
    std::vector<Interval> brief;
    std::vector<Interval> lengthy;
    for (const Interval& stretch : without(wanted, locked)) {
        (stretch.length() <= shortSeconds ? brief : lengthy).push_back(stretch);
    }
    fill(kept, lengthy, {});
    std::ranges::copy(rejectedStretchesIn(kept, lengthy), std::back_inserter(brief));
    fill(kept, without(brief, locked), kept.rejections);
    kept.markSolvedFor(recipe_);
    return kept;
}

void PieceSolver::fill(KeptGrains& kept, const std::vector<Interval>& stretches,
                       const std::vector<Rejection>& rejections) {
    std::vector<std::pair<Passage, std::vector<Interval>>> runs;
    const auto costOf = [](const std::vector<Interval>& group) {
        return group.back().high - group.front().low + 2 * contextSeconds;
    };
    double totalCost = 0;
    for (const Passage& passage : passagesOf(recipe_, method_, kept.seconds())) {
        for (const std::vector<Interval>& group : groupsIn(passage, stretches)) {
            runs.emplace_back(passage, group);
            totalCost += costOf(group);
        }
    }
    std::vector<Patch> patches;
    Progress progress{"Solving the piece"};
    for (const auto& run : runs) {
        const std::vector<Interval>& group = run.second;
        std::vector<SharedGrain> grains;
        const auto solveRun = [&] {
            grains = solve(kept, {group.front().low, group.back().high}, run.first, rejections);
        };
        if (runs.size() == 1) {
            solveRun();
        } else {
            context_.reportingAs(progress, solveRun);
            progress.fraction += costOf(group) / totalCost;
        }
        // The new grains may ring for longer than the old ones did.
        const std::vector<Interval> locked = lockedStretchesOf(recipe_.piece, grains, kept.seconds());
        for (const Interval& stretch : takesFormat_ || locked.empty() ? group : without(group, locked)) {
            patches.push_back({stretch, grains});
        }
    }
    std::vector<Patch> chain;
    for (Index patch = 0; patch < patches.size(); ++patch) {
        chain.push_back(patches[patch]);
        if (patch + 1 == patches.size() || patches[patch + 1].stretch.low > patches[patch].stretch.high) {
            splice(kept, std::exchange(chain, {}));
        }
    }
}

std::vector<LoadedFile> PieceSolver::sourcesFor(const KeptGrains& kept, Interval seconds, Index section,
                                                const std::vector<Rejection>& rejections) const {
    std::multimap<std::uint64_t, Interval> bans;
    for (const Rejection& rejection : rejections) {
        if (overlap(rejection.seconds, seconds)) {
            bans.emplace(kept.sounds[rejection.sound].fingerprint, rejection.sourceSeconds);
        }
    }
    std::vector<LoadedFile> sources;
    for (LoadedFile file : inputs_.at(sourceRoleOf(method_))) {
        for (auto [ban, end] = bans.equal_range(file.recording->fingerprint()); ban != end; ++ban) {
            file.edit.banned.push_back(ban->second);
        }
        if (!file.edit.excludedFrom.contains(section)) {
            sources.push_back(std::move(file));
        }
    }
    return sources;
}

std::vector<SharedGrain> PieceSolver::solve(KeptGrains& kept, Interval seconds, const Passage& passage,
                                            const std::vector<Rejection>& rejections) {
    if (!method_.arranges(passage.settings)) {
        throw Error("A section's settings give no grains. Choose another preset for it.");
    }
    const LoadedFile part = trimmedTo(target(), {seconds.low - contextSeconds, seconds.high + contextSeconds});
    const Range whole = target().kept();
    const Range samples = part.kept();
    const double ownRateHz = part.recording->rateHz();
    const LoadedInputs inputs{{targetRoleOf(method_), {part}},
                              {sourceRoleOf(method_), sourcesFor(kept, seconds, passage.section, rejections)}};
    if (samples.size() == 0 || inputs.at(sourceRoleOf(method_)).empty()) {
        return {};
    }

    SharedRun run;
    try {
        run = method_.runs.prepare(inputs, passage.settings, cache_, context_);
    } catch (const NothingToPlay&) {
        return {};
    }
    Session session(run, 0);
    const Snapshot end = session.at(run->lastPosition(), context_);
    Arrangement solved = *run->as<MadeOfGrains>().arrangement(end);
    if (takesFormat_) {
        kept.rateHz = solved.rateHz;
        kept.channels = std::max(kept.channels, solved.channels);
        kept.lengthSamples = resampledLength(whole.size(), part.recording->rateHz(), solved.rateHz);
    } else if (solved.rateHz != kept.rateHz) {
        throw Error("The target no longer has the sample rate that this piece was made at. Put the old file back.");
    }
    const auto placeOf = [&](Index sample) {
        return std::llround(static_cast<double>(sample) / ownRateHz * solved.rateHz);
    };
    shiftGrains(solved.grains, placeOf(samples.begin) - placeOf(whole.begin), solved.rateHz);
    return adoptGrains(solved, recipe_, kept);
}

std::optional<Alternative> PieceSolver::nextAlternative(const SharedGrain& grain,
                                                        const std::vector<Alternative>& earlier) {
    KeptGrains kept = *recipe_.piece.kept;
    deleteGrain(kept, grain);
    std::vector<Rejection> rejections = kept.rejections;
    const Interval stretch = stretchOf(grain->grain);
    const auto passOver = [&](const Grain& tried, const KeptSound& sound) {
        // The same sound a moment later is no alternative worth hearing.
        constexpr double apartSeconds = 1;
        const Interval played = sourceSecondsOf(tried);
        rejections.push_back({kept.numberOf(sound), {played.low - apartSeconds, played.high + apartSeconds}, stretch});
    };
    for (const Alternative& alternative : earlier) {
        passOver(alternative.leader->grain, alternative.swapped->sounds[alternative.leader->grain.sound]);
    }
    const std::set<SharedGrain> before(kept.grains.begin(), kept.grains.end());
    fill(kept, std::exchange(kept.holes, {}), rejections);

    Alternative alternative;
    for (SharedGrain& each : kept.grains) {
        const Interval own = stretchOf(each->grain);
        // What was cut off the neighbours is new too, and lies outside the stretch.
        if (const double middle = (own.low + own.high - joinSeconds) / 2;
            !before.contains(each) && middle >= stretch.low - joinSeconds / 2 && middle < stretch.high - joinSeconds) {
            alternative.grains.push_back(each = share(pinnedAsItIs(*each)));
        }
    }
    if (alternative.grains.empty()) {
        return std::nullopt;
    }
    alternative.leader = leaderOf(alternative.grains, stretch);
    alternative.swapped = share(std::move(kept));
    return alternative;
}

} // namespace tessera
