#include "ui/work/Workshop.h"

#include "core/view/Layouts.h"

namespace tessera::ui {
namespace {

using namespace std::chrono_literals;

/// A job that has shown nothing for this long shows where it is.
constexpr auto patience = 500ms;

double historyBudgetBytes() {
    return std::min(1e9, availableBytes() / 6);
}

} // namespace

std::shared_ptr<Workshop::Bench> Workshop::benchFor(const Recipe& recipe, Context& context) {
    std::vector<std::shared_ptr<Bench>> known = compared_;
    known.push_back(current_);
    for (const auto& bench : known) {
        if (bench && bench->opening == opening_ && bench->prepared->recipe == recipe) {
            return bench;
        }
    }
    const auto prepared = share(loader_.prepare(loader_.load(recipe, context), context));
    return std::make_shared<Bench>(Bench{prepared, Session(prepared->run, historyBudgetBytes()), opening_});
}

void Workshop::fulfil(const Wish& wish, const Replies& replies, Context& context) {
    opening_ = wish.opening;
    const std::shared_ptr<Bench> bench = benchFor(wish.recipe, context);
    const bool isNew = std::exchange(current_, bench) != bench;
    if (wish.compared.empty()) {
        compared_.clear();
        showOne(wish, isNew, replies, context);
    } else {
        showTwo(wish, replies, context);
    }
}

SharedSound Workshop::render(const Scene& scene, const std::function<Sound(const Moment&)>& make, Context& context) {
    return current_->prepared == scene.prepared ? share(make(current_->session.at(scene.position, context))) : nullptr;
}

Scene Workshop::sceneAt(const Moment& moment, const Wish& wish) const {
    Scene scene{current_->prepared, moment.position()};
    scene.view = moment.view(catalogue_.method(wish.recipe.method).viewSettings(wish.viewOptions));
    scene.state = moment.state();
    scene.trace = moment.trace();
    scene.shares = moment.run().shares(moment);
    if (wish.pick) {
        scene.inspection = moment.run().inspect(moment, *wish.pick);
    }
    if (scene.inspection) {
        for (Panel& panel : scene.view) {
            const View& own = scene.inspection->panels;
            if (const auto other = std::ranges::find(own, panel.area, &Panel::area); other != own.end()) {
                panel = *other;
            }
            for (auto [mark, end] = scene.inspection->marks.equal_range(panel.id); mark != end; ++mark) {
                panel.marks.push_back(mark->second);
            }
        }
    }
    return scene;
}

void Workshop::approach(const Moment& goal, const Wish& wish, const Replies& replies) const {
    const Steps& steps = goal.run().steps();
    const Range way{current_->session.nearestKnown(goal.position()), goal.position()};
    Clock::time_point due = Clock::now() + patience;
    for (Index position = way.begin; position < way.end; position = nextIteration(steps, position)) {
        goal.context().report("Iterating", position - way.begin, way.size());
        const Moment moment = goal.other(position);
        std::ignore = moment.state();
        if (const Clock::time_point now = Clock::now(); now > due) {
            replies.scene(sceneAt(moment, {wish.recipe, {}, wish.viewOptions}), true);
            // Looking must not take more than a fifth of the time.
            due = Clock::now() + std::max<Clock::duration>(patience, 4 * (Clock::now() - now));
        }
    }
}

Playable Workshop::playable(Track track, SharedSound sound) {
    if (const auto known = std::ranges::find(sent_, sound, &Playable::sound); known != sent_.end()) {
        Playable again = *known;
        again.track = std::move(track);
        return again;
    }
    return {std::move(track), std::move(sound)};
}

std::vector<Playable> Workshop::soundsAt(const Moment& moment, const Wish& wish, const SharedSound& result) {
    std::vector<Playable> sounds;
    for (const Track& track : moment.run().tracks()) {
        const bool wanted = track.id == wish.track || sounds.empty();
        if (track.isResult) {
            // Some of its parts play at the level that they have in the whole.
            sounds.push_back(playable(track, result));
            sounds.back().sound = wish.muted.empty() ? result : moment.resultWithout(wish.muted);
        } else {
            sounds.push_back(playable(track, wanted ? moment.sound(track) : nullptr));
        }
    }
    return sent_ = sounds;
}

void Workshop::showOne(const Wish& wish, bool isNew, const Replies& replies, Context& context) {
    Session& session = current_->session;
    const Moment moment = session.at(positionOf(session.run()->steps(), wish.position), context);
    const auto sendSounds = [&] { replies.sounds(soundsAt(moment, wish, moment.result())); };
    const auto measure = [&](const std::vector<Index>& positions) {
        for (Index done = 0; done < positions.size(); ++done) {
            context.report("Measuring each step", done, positions.size());
            const Clock::time_point start = Clock::now();
            moment.other(positions[done]).measures();
            timePerMeasure_ = Clock::now() - start;
        }
    };

    if (auto preview = isNew && wish.loop && wish.muted.empty()
                           ? moment.run().preview(moment.position(), *wish.loop, context)
                           : std::nullopt) {
        replies.sounds(soundsAt(moment, wish, share(std::move(*preview))));
    }
    // When it is quick, the curves are complete in the first picture. Otherwise they follow.
    if (const auto missing = session.unmeasuredUpTo(moment.position());
        !isNew && std::ssize(missing) * timePerMeasure_ < 60ms) {
        measure(missing);
    }
    approach(moment, wish, replies);
    // Someone who has moved a slider is listening. Someone who steps is looking.
    if (isNew) {
        sendSounds();
    }
    const Scene scene = sceneAt(moment, wish);
    replies.scene(scene, false);
    if (!isNew) {
        sendSounds();
    }
    if (const auto missing = session.unmeasuredUpTo(moment.position()); !missing.empty()) {
        measure(missing);
        session.adopt(scene.position, scene.state, {});
        replies.scene(sceneAt(moment, wish), false);
    }
}

void Workshop::showTwo(const Wish& wish, const Replies& replies, Context& context) {
    compared_ = {benchFor(wish.compared.front().recipe, context), benchFor(wish.compared.back().recipe, context)};
    std::vector<NamedView> views;
    std::vector<Playable> sounds;
    for (Index side = 0; side < compared_.size(); ++side) {
        const Take& take = wish.compared[side];
        Session& session = compared_[side]->session;
        const Moment moment = session.at(positionOf(session.run()->steps(), take.position), context);
        moment.measureUpToHere();
        views.push_back({take.name, moment.view(catalogue_.method(take.recipe.method).viewSettings(wish.viewOptions))});
        if (const Track first = moment.run().tracks().front(); side == 0) {
            sounds.push_back(playable(first, moment.sound(first)));
        }
        sounds.push_back(playable({join("take ", side + 1), take.name, moment.run().resultTrack().link, side == 1},
                                  moment.result()));
    }
    const Index position = positionOf(current_->session.run()->steps(), wish.position);
    replies.scene({.prepared = current_->prepared,
                   .position = position,
                   .view = sideBySide(views.front(), views.back()),
                   .comparing = true},
                  false);
    replies.sounds(sent_ = sounds);
}

} // namespace tessera::ui
