#include "ui/arrange/Arranger.h"

#include "core/piece/Audition.h"
#include "core/piece/Changes.h"
#include "core/piece/GrainEdits.h"
#include "core/piece/Splice.h"

namespace tessera::ui {
namespace {

constexpr Index mostAlternatives = 5;
/// Of a long file, only so much is pinned unless a stretch of it is selected.
constexpr double mostPinnedSeconds = 4;

std::optional<std::string> resultLinkOf(const Engine& engine) {
    const Audible* audible = engine.response() == nullptr ? nullptr : engine.response()->run().facet<Audible>();
    return audible == nullptr ? std::nullopt : std::optional(audible->resultTrack().link);
}

} // namespace

Arranger::Arranger(Engine& engine) : engine_(engine) {
    connect(&engine.document(), &Document::replaced, this, [this] { section_ = 0; });
    connect(&engine.document(), &Document::changed, this, &Arranger::follow);
    connect(&engine, &Engine::activityChanged, this, &Arranger::follow);
}

void Arranger::follow() {
    const bool shown = engine_.document().view().arranging && engine_.method().arranges(recipe().settings);
    const SharedKeptGrains now = recipe().piece.kept ? recipe().piece.kept : engine_.resultGrains();
    if (!shown && !kept_) {
        return;
    }
    kept_ = shown ? now : nullptr;
    if (grain_ && (!kept_ || std::ranges::find(kept_->grains, grain_) == kept_->grains.end())) {
        grain_.reset();
        forgetAlternatives();
    }
    if (alternativesOf_ != recipe()) {
        alternativesOf_ = recipe();
        forgetAlternatives();
    }
    if (engine_.phase() == Engine::Phase::Solving) {
        // A request drops the search.
        search_.reset();
    }
    emit changed();
    seekAlternatives();
}

double Arranger::playheadSeconds() const {
    const auto link = resultLinkOf(engine_);
    return link ? std::min(engine_.playback().secondsOf(*link), pieceSeconds()) : 0;
}

void Arranger::seek(double seconds) {
    if (const auto link = resultLinkOf(engine_)) {
        engine_.playback().seek(*link, std::clamp(seconds, 0.0, pieceSeconds()));
    }
}

void Arranger::selectGrain(SharedGrain grain) {
    if (std::exchange(grain_, std::move(grain)) != grain_) {
        forgetAlternatives();
        emit changed();
        // A grain that was clicked is heard first.
        QTimer::singleShot(0, this, &Arranger::seekAlternatives);
    }
}

void Arranger::selectSection(Index id) {
    section_ = id;
    grain_.reset();
    forgetAlternatives();
    emit changed();
}

void Arranger::selectNeighbour(int direction) {
    if (!kept_ || kept_->grains.empty()) {
        return;
    }
    const std::vector<SharedGrain>& grains = kept_->grains;
    const auto here = grain_ ? std::ranges::find(grains, grain_)
                             : std::ranges::lower_bound(grains, playheadSeconds(), {}, [](const SharedGrain& each) {
                                   return each->grain.targetSeconds;
                               });
    const std::ptrdiff_t next = here - grains.begin() + (grain_ || direction < 0 ? direction : 0);
    selectGrain(grains[static_cast<Index>(std::clamp<std::ptrdiff_t>(next, 0, std::ssize(grains) - 1))]);
    hearGrain();
}

bool Arranger::isLocked(const KeptGrain& grain) const {
    return touchesLock(recipe().piece, *kept_, stretchOf(grain.grain));
}

void Arranger::hear(std::vector<SharedGrain> grains, SharedKeptGrains among) {
    const Response* response = engine_.response();
    if (response == nullptr || response->recipe.method != recipe().method) {
        return;
    }
    const std::string& role = sourceRoleOf(engine_.method());
    std::vector<LoadedFile> files = response->prepared->inputs.at(role);
    if (const auto& library = engine_.library()) {
        std::ranges::copy(library->decoded.at(role), std::back_inserter(files));
    }
    engine_.enqueue([this, grains = std::move(grains), among = std::move(among),
                     files = std::move(files)](Context& context) {
        return [this, sound = soundOfGrains(grains, *among, files, context)] { engine_.playback().audition(sound); };
    });
}

void Arranger::hearGrain() {
    if (grain_) {
        hear({grain_}, kept_);
    }
}

void Arranger::hearAlternative(Index number) {
    hear(alternatives_.at(number).grains, alternatives_.at(number).swapped);
}

void Arranger::forgetAlternatives() {
    search_.reset();
    alternatives_.clear();
    alternativesComplete_ = false;
    emit alternativesChanged();
}

void Arranger::seekAlternatives() {
    if (!isSeekingAlternatives() || search_ || engine_.isBusy() || engine_.keptRecipe().piece.kept != kept_) {
        return;
    }
    search_ = share(true);
    engine_.findAlternative(grain_, alternatives_, search_, [this](const std::optional<Alternative>& alternative) {
        search_.reset();
        if (alternative) {
            alternatives_.push_back(*alternative);
        }
        alternativesComplete_ = !alternative || alternatives_.size() == mostAlternatives;
        emit alternativesChanged();
        seekAlternatives();
    });
}

void Arranger::commit(Recipe recipe, const QString& what, Gesture gesture) {
    recipe.piece.arranged = true;
    if (gesture == Gesture::Single) {
        engine_.document().editOnce(std::move(recipe), what);
    } else {
        engine_.document().edit(std::move(recipe), what);
    }
}

void Arranger::edit(const std::function<void(Recipe&)>& change, const QString& what) {
    const Recipe before = engine_.keptRecipe();
    Recipe next = before;
    change(next);
    if (next != before) {
        // Edits of the same setting in quick succession are one drag of its slider.
        const bool sameShape =
            next.piece.sections.size() == before.piece.sections.size() && next.piece.curve == before.piece.curve;
        commit(std::move(next), what, sameShape ? Gesture::Continued : Gesture::Single);
    }
}

void Arranger::editGrains(const std::vector<Interval>& seconds,
                          const std::function<SharedGrain(Recipe&, KeptGrains&)>& change, const QString& what,
                          Gesture gesture) {
    Recipe next = engine_.keptRecipe();
    if (!kept_ || next.piece.kept != kept_) {
        emit refused("The grains can be edited once the mosaic has been solved.");
        return;
    }
    if (std::ranges::any_of(seconds, [&](Interval stretch) { return touchesLock(next.piece, *kept_, stretch); })) {
        emit refused("That would be heard in a locked section. Unlock the section first.");
        // Controls that were moved go back.
        emit changed();
        return;
    }
    KeptGrains grains = *kept_;
    grain_ = change(next, grains);
    next.piece.kept = share(std::move(grains));
    commit(std::move(next), what, gesture);
}

void Arranger::editSelected(const std::function<SharedGrain(KeptGrains&)>& change, const QString& what,
                            Gesture gesture) {
    if (grain_) {
        editGrains(
            {stretchOf(grain_->grain)}, [&](Recipe& /*recipe*/, KeptGrains& grains) { return change(grains); }, what,
            gesture);
    }
}

void Arranger::deleteGrain() {
    editSelected(
        [this](KeptGrains& grains) {
            tessera::deleteGrain(grains, grain_);
            return nullptr;
        },
        "deleting a grain");
}

void Arranger::banGrain() {
    if (!grain_) {
        return;
    }
    const auto ban = [this](Recipe& next, KeptGrains& grains) {
        const std::string& role = sourceRoleOf(engine_.method());
        const SoundPlace place = grains.sounds[grain_->grain.sound].placeIn(next, role);
        if (place.input < next.inputs.at(role).size()) {
            Edit own = next.editOf(place);
            own.banned.push_back(sourceSecondsOf(grain_->grain));
            next.setEdit(place, own);
        }
        grains.holes.push_back(stretchOf(grain_->grain));
        std::erase(grains.grains, grain_);
        return nullptr;
    };
    editGrains({stretchOf(grain_->grain)}, ban, "the ban");
}

void Arranger::setPinned(bool pinned) {
    editSelected([&](KeptGrains& grains) { return tessera::setPinned(grains, grain_, pinned); },
                 pinned ? "pinning a grain" : "unpinning a grain");
}

void Arranger::setAlone(bool alone) {
    editSelected([&](KeptGrains& grains) { return tessera::setAlone(grains, grain_, alone); }, "playing alone");
}

void Arranger::setLevel(double levelDb) {
    editSelected([&](KeptGrains& grains) { return tessera::setLevel(grains, grain_, levelDb); }, "a grain's level",
                 Gesture::Continued);
}

void Arranger::moveGrain(double bySeconds) {
    if (grain_) {
        const Interval from = stretchOf(grain_->grain);
        const double start = std::clamp(from.low + bySeconds, 0.0, pieceSeconds());
        editGrains(
            {from, {start - joinSeconds, start + from.length()}},
            [&](Recipe& /*recipe*/, KeptGrains& grains) { return tessera::moveGrain(grains, grain_, bySeconds); },
            "moving a grain");
    }
}

void Arranger::swapFor(Index number) {
    const Alternative alternative = alternatives_.at(number);
    editSelected(
        [&alternative](KeptGrains& grains) {
            grains = *alternative.swapped;
            return alternative.leader;
        },
        "swapping a grain");
}

void Arranger::pinSound(const LoadedFile& file, std::optional<Interval> sourceSeconds, double atSeconds) {
    const Interval whole = recipe().editOf(file.place).trim.value_or(Interval{0, file.recording->seconds()});
    Interval stretch = sourceSeconds.value_or(Interval{whole.low, std::min(whole.high, whole.low + mostPinnedSeconds)});
    const double start = std::clamp(atSeconds, 0.0, std::max(pieceSeconds() - joinSeconds, 0.0));
    stretch.high = std::min(stretch.high, stretch.low + std::max(pieceSeconds() - start, joinSeconds));
    editGrains(
        {{start, start + stretch.length()}},
        [&](Recipe& next, KeptGrains& grains) {
            return tessera::pinSound(grains, keptSoundAt(next, file.place, *file.recording), stretch, start);
        },
        "pinning a sound");
}

void Arranger::takeBackRejection(Index number) {
    const Interval seconds = kept_->rejections.at(number).seconds;
    editGrains(
        {seconds},
        [&](Recipe& /*recipe*/, KeptGrains& grains) {
            grains.rejections.erase(grains.rejections.begin() + static_cast<std::ptrdiff_t>(number));
            grains.holes.push_back(seconds);
            return nullptr;
        },
        "taking back a deletion");
}

void Arranger::splitAt(double seconds) {
    makeSectionOf({seconds, pieceSeconds()});
}

void Arranger::makeSectionOf(Interval seconds) {
    const auto isLockedAt = [this](double time) {
        const Section* there = time < pieceSeconds() ? sectionAt(recipe().piece, time) : nullptr;
        return there != nullptr && there->locked && time > there->startSeconds;
    };
    if (isLockedAt(seconds.low) || isLockedAt(seconds.high)) {
        emit refused("A locked section cannot be split. Unlock it first.");
    } else if (kept_) {
        Index made = 0;
        edit(
            [&](Recipe& next) {
                made = splitSection(next, std::max(seconds.low, 0.0), pieceSeconds());
                splitSection(next, std::min(seconds.high, pieceSeconds()), pieceSeconds());
            },
            "the new section");
        selectSection(made);
    }
}

void Arranger::removeSection(Index id) {
    if (canRemoveSection(recipe().piece, id)) {
        edit([id](Recipe& next) { tessera::removeSection(next, id); }, "removing a section");
    } else {
        emit refused("Removing this section would change a locked one. Unlock that first.");
    }
}

void Arranger::moveSectionStart(Index id, double seconds) {
    edit([&](Recipe& next) { tessera::moveSectionStart(next.piece, id, seconds, pieceSeconds()); }, "moving a border");
}

void Arranger::changeSection(Index id, const std::function<void(Section&)>& change, const QString& what) {
    edit(
        [&](Recipe& next) {
            if (const auto found = std::ranges::find(next.piece.sections, id, &Section::id);
                found != next.piece.sections.end()) {
                change(*found);
            }
        },
        what);
}

void Arranger::setCurve(std::vector<CurvePoint> curve) {
    edit([&curve](Recipe& next) { next.piece.curve = curve; }, "the curve");
}

void Arranger::solveAgain() {
    const Interval seconds = section() == nullptr ? Interval{0, pieceSeconds()}
                                                  : secondsOfSection(recipe().piece, *section(), pieceSeconds());
    editGrains(
        {},
        [seconds](Recipe& /*recipe*/, KeptGrains& grains) {
            grains.holes.push_back(seconds);
            return nullptr;
        },
        "solving again");
}

} // namespace tessera::ui
