#include "ui/work/RequestHandler.h"

#include "core/base/Sound.h"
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

std::shared_ptr<RequestHandler::OpenRun> RequestHandler::openRunFor(const Recipe& recipe, Context& context) {
    const Recipe bare = recipe.withoutMutes();
    std::vector<std::shared_ptr<OpenRun>> known = compared_;
    known.push_back(current_);
    for (const auto& open : known) {
        if (open && open->opening == opening_ && open->prepared->recipe == bare) {
            return open;
        }
    }
    const auto prepared = share(loader_.prepare(loader_.load(bare, context), context));
    return std::make_shared<OpenRun>(OpenRun{prepared, Session(prepared->run, historyBudgetBytes()), opening_});
}

void RequestHandler::fulfil(const Request& request, const Replies& replies, Context& context) {
    opening_ = request.opening;
    const std::shared_ptr<OpenRun> open = openRunFor(request.recipe, context);
    const bool isNew = std::exchange(current_, open) != open;
    if (request.compared.empty()) {
        compared_.clear();
        showOne(request, isNew, replies, context);
    } else {
        showTwo(request, replies, context);
    }
}

SharedSound RequestHandler::render(const Response& response, const std::function<Sound(const Snapshot&)>& make,
                                   Context& context) {
    return current_->prepared == response.prepared ? share(make(current_->session.at(response.position, context)))
                                                   : nullptr;
}

Response RequestHandler::responseAt(const Snapshot& snapshot, const Request& request) const {
    Response response{current_->prepared, snapshot.position()};
    response.view = snapshot.view(catalogue_.method(request.recipe.method).viewSettings(request.viewOptions));
    response.state = snapshot.state();
    response.trace = snapshot.trace();
    response.recipe = request.recipe;
    if (const auto* whole = snapshot.run().facet<MadeOfParts>()) {
        response.shares = whole->shares(snapshot);
    }
    if (const auto* factors = snapshot.run().facet<Factorisation>(); factors != nullptr && request.pick) {
        response.inspection = factors->inspect(snapshot, *request.pick);
    }
    if (response.inspection) {
        for (Panel& panel : response.view) {
            const View& own = response.inspection->panels;
            if (const auto other = std::ranges::find(own, panel.area, &Panel::area); other != own.end()) {
                panel = *other;
            }
            for (auto [mark, end] = response.inspection->marks.equal_range(panel.id); mark != end; ++mark) {
                panel.marks.push_back(mark->second);
            }
        }
    }
    return response;
}

void RequestHandler::approach(const Snapshot& goal, const Request& request, const Replies& replies) const {
    const Steps& steps = goal.run().steps();
    const Range way{current_->session.nearestKnown(goal.position()), goal.position()};
    Clock::time_point due = Clock::now() + patience;
    for (Index position = way.begin; position < way.end; position = nextIteration(steps, position)) {
        goal.context().report("Iterating", position - way.begin, way.size());
        const Snapshot snapshot = goal.other(position);
        std::ignore = snapshot.state();
        if (const Clock::time_point now = Clock::now(); now > due) {
            replies.response(responseAt(snapshot, {request.recipe, {}, request.viewOptions}), true);
            // Looking must not take more than a fifth of the time.
            due = Clock::now() + std::max<Clock::duration>(patience, 4 * (Clock::now() - now));
        }
    }
}

Playable RequestHandler::playable(Track track, SharedSound sound) {
    if (const auto known = std::ranges::find(sent_, sound, &Playable::sound); known != sent_.end()) {
        Playable again = *known;
        again.track = std::move(track);
        return again;
    }
    return {std::move(track), std::move(sound)};
}

std::vector<Playable> RequestHandler::soundsAt(const Snapshot& snapshot, const Request& request,
                                               const SharedSound& result) {
    std::vector<Playable> sounds;
    for (const Track& track : snapshot.run().as<Audible>().tracks()) {
        const bool wanted = track.id == request.track || sounds.empty();
        if (track.isResult) {
            // Some of its parts play at the level that they have in the whole.
            sounds.push_back(playable(track, result));
            sounds.back().sound = request.recipe == current_->prepared->recipe ? result : snapshot.mix(request.recipe);
        } else {
            sounds.push_back(playable(track, wanted ? snapshot.sound(track) : nullptr));
        }
    }
    return sent_ = sounds;
}

void RequestHandler::showOne(const Request& request, bool isNew, const Replies& replies, Context& context) {
    Session& session = current_->session;
    const Snapshot snapshot = session.at(positionOf(session.run()->steps(), request.position), context);
    const auto sendSounds = [&] { replies.sounds(soundsAt(snapshot, request, snapshot.result())); };
    const auto measure = [&](const std::vector<Index>& positions) {
        for (Index done = 0; done < positions.size(); ++done) {
            context.report("Measuring each step", done, positions.size());
            const Clock::time_point start = Clock::now();
            snapshot.other(positions[done]).measures();
            timePerMeasure_ = Clock::now() - start;
        }
    };

    if (auto preview = isNew && request.loop && request.recipe == current_->prepared->recipe
                           ? snapshot.run().as<Audible>().preview(snapshot.position(), *request.loop, context)
                           : nullptr) {
        replies.sounds(soundsAt(snapshot, request, preview));
    }
    // When it is quick, the curves are complete in the first picture. Otherwise they follow.
    if (const auto missing = session.unmeasuredUpTo(snapshot.position());
        !isNew && std::ssize(missing) * timePerMeasure_ < 60ms) {
        measure(missing);
    }
    approach(snapshot, request, replies);
    // Someone who has moved a slider is listening. Someone who steps is looking.
    if (isNew) {
        sendSounds();
    }
    const Response response = responseAt(snapshot, request);
    replies.response(response, false);
    if (!isNew) {
        sendSounds();
    }
    if (const auto missing = session.unmeasuredUpTo(snapshot.position()); !missing.empty()) {
        measure(missing);
        session.adopt(response.position, response.state, {});
        replies.response(responseAt(snapshot, request), false);
    }
}

void RequestHandler::showTwo(const Request& request, const Replies& replies, Context& context) {
    compared_ = {openRunFor(request.compared.front().recipe, context),
                 openRunFor(request.compared.back().recipe, context)};
    std::vector<NamedView> views;
    std::vector<Playable> sounds;
    for (Index side = 0; side < compared_.size(); ++side) {
        const Take& take = request.compared[side];
        Session& session = compared_[side]->session;
        const Snapshot snapshot = session.at(positionOf(session.run()->steps(), take.position), context);
        snapshot.measureUpToHere();
        views.push_back(
            {take.name, snapshot.view(catalogue_.method(take.recipe.method).viewSettings(request.viewOptions))});
        if (const Track first = snapshot.run().as<Audible>().tracks().front(); side == 0) {
            sounds.push_back(playable(first, snapshot.sound(first)));
        }
        sounds.push_back(
            playable({join("take ", side + 1), take.name, snapshot.run().as<Audible>().resultTrack().link, side == 1},
                     snapshot.mix(take.recipe)));
    }
    const Index position = positionOf(current_->session.run()->steps(), request.position);
    replies.response({.prepared = current_->prepared,
                      .position = position,
                      .view = sideBySide(views.front(), views.back()),
                      .comparing = true,
                      .recipe = request.recipe},
                     false);
    replies.sounds(sent_ = sounds);
}

} // namespace tessera::ui
