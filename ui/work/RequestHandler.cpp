#include "ui/work/RequestHandler.h"

#include "core/base/Sound.h"
#include "core/compare/Shown.h"
#include "core/compare/SweepRun.h"
#include "core/piece/Changes.h"
#include "core/run/InspectedView.h"
#include "core/storage/files/InputFile.h"

namespace tessera::ui {
namespace {

using namespace std::chrono_literals;

double historyBudgetBytes() {
    return std::min(1e9, availableBytes() / 6);
}

} // namespace

std::shared_ptr<RequestHandler::OpenRun> RequestHandler::findOpenRun(const Recipe& recipe, bool onlyKept) const {
    const Recipe bare = recipe.withoutMutes();
    const std::array known{current_, explored_, setAside_};
    const auto* const found = std::ranges::find_if(known, [&](const auto& open) {
        return open && open->opening == opening_ && open->onlyKept == onlyKept && open->compared.empty() &&
               open->prepared->recipe == bare;
    });
    return found == known.end() ? nullptr : *found;
}

std::shared_ptr<RequestHandler::OpenRun> RequestHandler::openRunFor(const Recipe& recipe, bool onlyKept,
                                                                    Context& context) {
    if (std::shared_ptr<OpenRun> open = findOpenRun(recipe, onlyKept)) {
        return open;
    }
    const Recipe bare = recipe.withoutMutes();
    const auto prepared =
        share(onlyKept ? loader_.prepareKept(bare, context) : loader_.prepare(loader_.load(bare, context), context));
    return std::make_shared<OpenRun>(
        OpenRun{prepared, Session(prepared->run, historyBudgetBytes()), opening_, onlyKept});
}

bool RequestHandler::hasRunsOf(const OpenRun& open, const Sweep& sweep, const Recipe& recipe) const {
    const Recipe& own = open.prepared->recipe;
    return open.opening == opening_ && open.compared.sweep && own.method == recipe.method &&
           compare::haveSameRuns(*open.compared.sweep, own, sweep, recipe, catalogue_.method(recipe.method));
}

std::shared_ptr<RequestHandler::OpenRun> RequestHandler::openComparison(const Request& request, Context& context) {
    const Comparison& wanted = request.compared;
    const Recipe bare = request.recipe.withoutMutes();
    if (current_ && current_->opening == opening_ && current_->compared == wanted &&
        current_->prepared->recipe == bare) {
        return current_;
    }
    const auto opened = [&](Prepared prepared) {
        Session session(prepared.run, historyBudgetBytes());
        return std::make_shared<OpenRun>(
            OpenRun{share(std::move(prepared)), std::move(session), opening_, false, nullptr, wanted});
    };
    for (const std::shared_ptr<OpenRun>& open : {current_, setAside_}) {
        if (open && wanted.sweep && open->compared.measure == wanted.measure && hasRunsOf(*open, *wanted.sweep, bare)) {
            Prepared prepared = *open->prepared;
            prepared.recipe = bare;
            prepared.run = compare::withSweepPanel(*prepared.run, wanted.sweep->panel);
            const Index known = open->session.nearestKnown(positionOf(prepared.run->steps(), request.position));
            std::shared_ptr<OpenRun> again = opened(std::move(prepared));
            again->session.adopt(known, open->session.at(known, context).state(), open->session.trace());
            return again;
        }
    }
    return opened(prepareComparison(loader_, catalogue_, bare, wanted, context));
}

void RequestHandler::open(const Request& request, const std::optional<Result>& known, const Replies& replies,
                          Context& context) {
    const std::shared_ptr<OpenRun> former = current_;
    if (request.onlyKept && former && !former->onlyKept && former->compared.empty()) {
        explored_ = former;
    }
    const Comparison compared = request.onlyRun ? Comparison() : request.compared;
    if (known && known->request.opening == opening_ && known->request.onlyKept == request.onlyKept &&
        known->request.compared == compared && known->response->prepared->recipe == request.recipe.withoutMutes() &&
        (!former || former->prepared != known->response->prepared)) {
        // A request that was cancelled has taken the place of this run.
        current_ =
            std::make_shared<OpenRun>(OpenRun{known->response->prepared, known->response->session(historyBudgetBytes()),
                                              opening_, request.onlyKept, nullptr, compared});
    } else if (compared.empty()) {
        playKeptFirst(request, replies, context);
        current_ = openRunFor(request.recipe, request.onlyKept, context);
    } else {
        current_ = openComparison(request, context);
    }
    if (!request.onlyKept) {
        explored_.reset();
    }
    if (former && former->compared.empty() != compared.empty()) {
        setAside_ = former;
    }
    if (setAside_ && compared.empty() &&
        !(setAside_->compared.sweep && hasRunsOf(*setAside_, *setAside_->compared.sweep, request.recipe))) {
        setAside_.reset();
    }
}

void RequestHandler::fulfil(const Request& request, const std::optional<Result>& known, const Replies& replies,
                            Context& context) {
    opening_ = request.opening;
    if (!isSettled(request.recipe, catalogue_.method(request.recipe.method))) {
        replies.settled(loader_.settle(request.recipe, context));
        return;
    }
    open(request, known, replies, context);
    if (current_->compared.empty()) {
        replies.prepared(current_->prepared);
    }
    if (request.onlyRun) {
        replies.run(current_->prepared->run);
        return;
    }
    show(request, !known || current_->prepared != known->response->prepared, replies, context);
    showSurroundings(request, replies, context);
}

SharedKeptGrains RequestHandler::supplyKept(OpenRun& open, const Snapshot& snapshot) {
    const Prepared& prepared = *open.prepared;
    const Method& method = catalogue_.method(prepared.recipe.method);
    if (!open.compared.empty() || snapshot.position() != snapshot.run().lastPosition() ||
        !method.arranges(prepared.recipe.settings)) {
        return nullptr;
    }
    if (!open.kept) {
        open.kept = prepared.recipe.piece.kept ? prepared.recipe.piece.kept : keptGrainsAt(snapshot, prepared.recipe);
    }
    pieces_.supplySounds(snapshot, prepared.inputs.at(targetRoleOf(method)).front(), open.kept);
    return open.kept;
}

/// Kept grains can be heard long before the solver has drawn its picture.
void RequestHandler::playKeptFirst(const Request& request, const Replies& replies, Context& context) {
    if (!request.onlyKept && request.position == Bookmark() &&
        playsKeptGrains(request.recipe, catalogue_.method(request.recipe.method)) &&
        !findOpenRun(request.recipe, false)) {
        const std::shared_ptr<OpenRun> open = openRunFor(request.recipe, true, context);
        const Snapshot snapshot = open->session.at(0, context);
        supplyKept(*open, snapshot);
        replies.earlySounds(soundsAt(snapshot, request));
    }
}

void RequestHandler::showSurroundings(const Request& request, const Replies& replies, Context& context) {
    if (!request.arranging || !current_->kept) {
        return;
    }
    replies.overview(pieces_.overview(context));
    try {
        replies.library(request.onlyKept ? pieces_.library(request.recipe, opening_, loader_, context)
                                         : current_->prepared);
    } catch (const FileError&) {
        // The piece plays without its library. An edit that needs the missing sound will ask for it.
        replies.library(current_->prepared);
    }
}

std::optional<Alternative> RequestHandler::nextAlternative(const Recipe& recipe, const SharedGrain& grain,
                                                           const std::vector<Alternative>& earlier, Context& context) {
    const auto library =
        current_ && !current_->onlyKept && current_->compared.empty() && !current_->prepared->recipe.piece.kept
            ? current_->prepared
            : pieces_.library(recipe, opening_, loader_, context);
    return loader_.nextAlternative(recipe, *library, grain, earlier, context);
}

SharedSound RequestHandler::render(const Response& response, const std::function<Sound(const Snapshot&)>& make,
                                   Context& context) {
    if (current_ && current_->prepared == response.prepared) {
        return share(make(current_->session.at(response.position, context)));
    }
    Session session = response.session(0);
    return share(make(session.at(response.position, context)));
}

Response RequestHandler::responseAt(const Snapshot& snapshot, const Request& request) const {
    Response response{current_->prepared, snapshot.position()};
    response.view = snapshot.view(catalogue_.method(request.recipe.method).viewSettings(request.viewOptions));
    response.state = snapshot.state();
    response.trace = snapshot.trace();
    response.comparing = !current_->compared.empty();
    response.recipe = request.recipe;
    if (const auto* whole = snapshot.run().facet<MadeOfParts>()) {
        response.shares = whole->shares(snapshot);
    }
    if (const auto* factors = snapshot.run().facet<Factorisation>(); factors != nullptr && request.pick) {
        response.inspection = factors->inspect(snapshot, *request.pick);
    }
    if (response.inspection) {
        response.view = inspectedView(std::move(response.view), *response.inspection, request.pick.value());
    }
    return response;
}

void RequestHandler::approach(const Snapshot& goal, const Request& request, const Replies& replies) const {
    const Steps& steps = goal.run().steps();
    const Range way{current_->session.nearestKnown(goal.position()), goal.position()};
    Clock::time_point due = Clock::now() + patience_;
    for (Index position = way.begin; position < way.end; position = nextIteration(steps, position)) {
        goal.context().report("Iterating", position - way.begin, way.size());
        const Snapshot snapshot = goal.other(position);
        std::ignore = snapshot.state();
        if (const Clock::time_point now = Clock::now(); now > due) {
            replies.onTheWay(share(responseAt(snapshot, {request.recipe, {}, request.viewOptions})));
            // Making these pictures must not take more than a fifth of the time.
            due = Clock::now() + std::max<Clock::duration>(patience_, 4 * (Clock::now() - now));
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
                                               const SharedSound& preview) {
    const auto* audible = snapshot.run().facet<Audible>();
    std::vector<Playable> sounds;
    for (const Track& track : audible == nullptr ? std::vector<Track>() : audible->tracks()) {
        if (!track.isResult) {
            const bool wanted = track.id == request.track || sounds.empty() || track.rivalsResult;
            sounds.push_back(playable(track, wanted ? snapshot.sound(track) : nullptr));
        } else if (preview) {
            sounds.push_back(playable(track, preview));
        } else {
            // The level is that of the whole result, so that muting one part leaves the others as loud as they were.
            sounds.push_back(playable(track, snapshot.result()));
            sounds.back().sound = snapshot.mix(request.recipe);
        }
    }
    return sent_ = sounds;
}

void RequestHandler::show(const Request& request, bool isNew, const Replies& replies, Context& context) {
    Session& session = current_->session;
    const Snapshot snapshot = session.at(positionOf(session.run()->steps(), request.position), context);
    const auto measure = [&](const std::vector<Index>& positions) {
        for (Index done = 0; done < positions.size(); ++done) {
            context.report("Measuring each step", done, positions.size());
            const Clock::time_point start = Clock::now();
            snapshot.other(positions[done]).measures();
            timePerMeasure_ = Clock::now() - start;
        }
    };

    // A preview has all the parts, so it would be the wrong sound for a recipe with mutes.
    const auto* audible = snapshot.run().facet<Audible>();
    if (audible != nullptr && isNew && request.loop && request.recipe == current_->prepared->recipe) {
        if (const SharedSound preview = audible->preview(snapshot.position(), *request.loop, context)) {
            replies.earlySounds(soundsAt(snapshot, request, preview));
        }
    }
    // When it is quick, the curves are complete in the first picture. Otherwise they follow.
    if (const auto missing = session.unmeasuredUpTo(snapshot.position());
        !isNew && std::ssize(missing) * timePerMeasure_ < 60ms) {
        measure(missing);
    }
    approach(snapshot, request, replies);
    // After a change of settings the user is listening, so the sound comes first. After a step the picture does.
    Result result{request};
    if (isNew) {
        result.kept = supplyKept(*current_, snapshot);
        result.sounds = soundsAt(snapshot, request);
        replies.earlySounds(result.sounds);
        result.response = share(responseAt(snapshot, request));
    } else {
        result.response = share(responseAt(snapshot, request));
        replies.earlyPicture(result.response);
        result.kept = supplyKept(*current_, snapshot);
        result.sounds = soundsAt(snapshot, request);
    }
    replies.result(result);
    if (const auto missing = session.unmeasuredUpTo(snapshot.position()); !missing.empty()) {
        measure(missing);
        session.adopt(result.response->position, result.response->state, {});
        result.response = share(responseAt(snapshot, request));
        replies.result(result);
    }
}

} // namespace tessera::ui
