#include "ui/work/Engine.h"

#include "core/piece/Changes.h"
#include "core/run/Canvas.h"
#include "core/storage/export/InputsInUse.h"
#include "core/storage/files/InputFile.h"
#include "ui/Strings.h"
#include "ui/work/LiveSession.h"

namespace tessera::ui {
namespace {

bool usesFile(const Prepared& prepared, const std::filesystem::path& file) {
    const auto isAmong = [&file](const auto& role) {
        return std::ranges::any_of(role.second, [&file](const auto& sound) { return sound.path == file; });
    };
    return !file.empty() &&
           (std::ranges::any_of(prepared.recipe.inputs, isAmong) || std::ranges::any_of(prepared.decoded, isAmong));
}

/// Takes back the edits since `recipe`. False when the user has undone something, whose redo that would cost.
bool takeBackEdits(Document& document, const Recipe& recipe) {
    if (document.recipe() != recipe && !document.withdrawTo(recipe) && document.redoName().isEmpty()) {
        // The recipe was one moment of a drag, which the history does not keep.
        document.edit(recipe, "going back to the last result");
    }
    return document.recipe() == recipe;
}

/// Redoes or undoes as far as `recipe`. When the history lacks it, the document ends where it began.
void travelTo(Document& document, const Recipe& recipe) {
    Index redone = 0;
    for (; document.recipe() != recipe && !document.redoName().isEmpty(); ++redone) {
        document.redo();
    }
    Index undone = 0;
    for (; document.recipe() != recipe && !document.undoName().isEmpty(); ++undone) {
        document.undo();
    }
    for (; document.recipe() != recipe && undone > redone; --undone) {
        document.redo();
    }
}

} // namespace

Engine::Engine(const Catalogue& catalogue, Index threads)
    : Engine(catalogue, makeThreadExecutor(threads), std::chrono::milliseconds(500), threads) {}

Engine::Engine(const Catalogue& catalogue, std::unique_ptr<Executor> executor, std::chrono::milliseconds patience,
               Index threads)
    : catalogue_(catalogue), document_({catalogue.examples.front().recipe}), card_(std::make_unique<SoundCard>()),
      playback_(*card_), live_(std::make_unique<LiveSession>(*card_, threads)), handler_(catalogue, patience),
      executor_(std::move(executor)) {
    grace_.setSingleShot(true);
    grace_.setInterval(80);
    advance_.setSingleShot(true);
    sinceAdvance_.start();
    connect(&grace_, &QTimer::timeout, this, &Engine::dispatch);
    connect(&advance_, &QTimer::timeout, this, &Engine::advance);
    connect(&document_, &Document::changed, this, &Engine::follow);
    connect(&document_, &Document::replaced, this, &Engine::forget);
    connect(this, &Engine::runPrepared, this, [this](const std::shared_ptr<const Prepared>& prepared) {
        live_->setRun(prepared ? prepared->run : nullptr, document_.recipe());
    });
    connect(&playback_, &Playback::changed, this, &Engine::followPlayback);
}

Engine::~Engine() = default;

Request Engine::currentRequest() const {
    const Project& project = document_.project();
    const Playable* chosen = playback_.chosen();
    return {.recipe = project.recipe,
            .position = project.position,
            .viewOptions = project.view.options,
            .pick = project.view.pick,
            .compared = project.view.compared,
            .loop = project.view.loop,
            .track = chosen != nullptr ? chosen->track.id : "",
            .opening = opening_,
            .onlyRun = !project.numberedMutes.empty(),
            .arranging = project.view.arranging,
            .onlyKept = project.view.arranging && project.position == Bookmark() && project.view.compared.empty() &&
                        playsKeptGrains(project.recipe, method())};
}

bool Engine::isOutdated(const Request& request) const {
    Request now = currentRequest();
    // Neither a new loop nor a track that is there already is a reason to work.
    now.loop = request.loop;
    if (playback_.chosen() == nullptr || playback_.chosen()->sound) {
        now.track = request.track;
    }
    return now != request;
}

bool Engine::hasResultOfRecipe() const {
    return result_ && result_->request.recipe == document_.recipe() && result_->request.opening == opening_;
}

SharedResponse Engine::finalResponse() const {
    const bool committed = phase_ == Phase::Resting || phase_ == Phase::Measuring;
    return result_ && committed && !running_ ? result_->response : nullptr;
}

bool Engine::showsDocumentsInputs() const {
    const auto inputsOf = [](const Recipe& recipe) { return withoutPaint(recipe.withoutMutes()).inputs; };
    return shown_ && !shown_->comparing && shown_->recipe.method == document_.recipe().method &&
           inputsOf(shown_->recipe) == inputsOf(document_.recipe());
}

void Engine::forget() {
    stopWork();
    opening_ = requestNumber_;
    request_.reset();
    result_.reset();
    playback_.setTracks({});
    shown_.reset();
    overview_.reset();
    library_.reset();
    emit runPrepared(nullptr);
    emit responseChanged();
    emit surroundingsChanged();
    // The document announces its change next, and that makes the first request.
    phase_ = Phase::Resting;
}

void Engine::follow() {
    if (phase_ == Phase::Editing) {
        return;
    }
    if (const Audible* audible = shown_ ? shown_->run().facet<Audible>() : nullptr) {
        playback_.setRegion(audible->resultTrack().link, document_.view().loop);
    }
    if (hasResultOfRecipe()) {
        viewOfResult_ = document_.view();
    }
    if (request_ && !isOutdated(*request_)) {
        grace_.stop();
        return;
    }
    if (!request_ || phase_ != Phase::Solving || request_->recipe != document_.recipe()) {
        dispatch();
    } else if (!grace_.isActive()) {
        grace_.start();
    }
}

void Engine::followPlayback() {
    const Playable* chosen = playback_.chosen();
    if (chosen != nullptr && !chosen->sound) {
        follow();
    } else if (chosen == nullptr && playback_.isPlaying() && phase_ == Phase::Resting) {
        if (result_) {
            // This kind of run has no sound.
            playback_.setPlaying(false);
        } else {
            dispatch();
        }
    }
}

template <typename... Values, typename Handler>
std::function<void(Values...)> Engine::replyTo(Handler handler) {
    return [this, &executor = *executor_, number = requestNumber_, handler](Values... values) {
        executor.post([this, number, handler, values...] {
            if (number == requestNumber_) {
                std::invoke(handler, this, values...);
            }
        });
    };
}

void Engine::dispatch() {
    grace_.stop();
    advance_.stop();
    executor_->cancel();
    ++requestNumber_;
    request_ = currentRequest();
    const RequestHandler::Replies replies{
        .prepared = replyTo<std::shared_ptr<const Prepared>>(&Engine::runPrepared),
        .run = replyTo<SharedRun>(&Engine::adoptNumberedMutes),
        .settled = replyTo<Recipe>(&Engine::adoptSettled),
        .onTheWay = replyTo<SharedResponse>(&Engine::show),
        .earlySounds = replyTo<std::vector<Playable>>(
            [](Engine* engine, const std::vector<Playable>& sounds) { engine->playback_.setTracks(sounds); }),
        .earlyPicture = replyTo<SharedResponse>(&Engine::receivePicture),
        .result = replyTo<Result>(&Engine::commit),
        .overview = replyTo<std::shared_ptr<const Overview>>([](Engine* engine, const auto& overview) {
            if (std::exchange(engine->overview_, overview) != overview) {
                emit engine->surroundingsChanged();
            }
        }),
        .library = replyTo<std::shared_ptr<const Prepared>>([](Engine* engine, const auto& library) {
            if (std::exchange(engine->library_, library) != library) {
                emit engine->surroundingsChanged();
            }
        })};
    const auto onEnd = replyTo<>([](Engine* engine) { engine->enter(Phase::Resting); });
    const auto onFailure = replyTo<std::string, std::filesystem::path>(&Engine::fail);
    const auto job = [this, replies, onEnd, onFailure, request = *request_, known = result_](Context& context) {
        try {
            handler_.fulfil(request, known, replies, context);
            onEnd();
        } catch (const FileError& failure) {
            onFailure(describe(failure), failure.path);
        }
    };
    executor_->enqueue({job, [onFailure](const std::string& message) { onFailure(message, {}); },
                        replyTo<Progress>(&Engine::progressed)});
    enter(Phase::Solving);
}

void Engine::retryIfEmpty() {
    if (phase_ == Phase::Resting && !result_) {
        dispatch();
    }
}

void Engine::enter(Phase phase) {
    phase_ = phase;
    emit activityChanged();
    // Play may have been pressed for a run that turns out to have no sound.
    if (phase == Phase::Resting && playback_.chosen() == nullptr && playback_.isPlaying()) {
        playback_.setPlaying(false);
    }
}

void Engine::show(SharedResponse response) {
    if (std::exchange(shown_, std::move(response)) != shown_) {
        emit responseChanged();
    }
}

void Engine::adoptNumberedMutes(const SharedRun& run) {
    phase_ = Phase::Editing;
    // The run is of the document's recipe, since a change of recipe ends a request at once.
    document_.adoptNumberedMutes(*run);
    dispatch();
}

void Engine::adoptSettled(Recipe recipe) {
    phase_ = Phase::Editing;
    document_.adoptSettled(std::move(recipe));
    dispatch();
}

void Engine::receivePicture(SharedResponse response) {
    phase_ = Phase::Rendering;
    show(std::move(response));
    carryOn();
}

void Engine::commit(Result result) {
    const Prepared& prepared = *result.response->prepared;
    std::vector<std::string> warnings = document_.noteFingerprints(prepared.fingerprints);
    if (!result_ || result_->response->prepared->warnings != prepared.warnings) {
        warnings.insert(warnings.end(), prepared.warnings.begin(), prepared.warnings.end());
    }
    result_ = result;
    phase_ = Phase::Measuring;
    show(std::move(result.response));
    playback_.setTracks(std::move(result.sounds));
    if (!warnings.empty()) {
        emit warned(warnings);
    }
    carryOn();
    emit activityChanged();
}

/// Does what was waiting for the picture of the request.
void Engine::carryOn() {
    follow();
    if (phase_ == Phase::Solving) {
        return;
    }
    if (const std::optional<Pick> clicked = std::exchange(clicked_, std::nullopt);
        clicked && clicked == document_.view().pick && shown_->inspection && shown_->inspection->soundsAtOnce &&
        !playback_.isPlaying()) {
        audition(shown_->inspection->sound);
    }
    scheduleAdvance();
}

void Engine::stopWork() {
    phase_ = Phase::Editing;
    executor_->cancel();
    ++requestNumber_;
    grace_.stop();
    advance_.stop();
    running_ = false;
    clicked_.reset();
}

/// Comes to rest on the committed result if the document has its recipe, and on an empty window otherwise.
void Engine::restoreResult(bool wasRunning) {
    if (result_ && result_->request.recipe == document_.recipe()) {
        const Request& asked = result_->request;
        const bool viewWasReset =
            opening_ != asked.opening || (request_ && request_->recipe.method != asked.recipe.method);
        opening_ = asked.opening;
        document_.setPosition(asked.position);
        document_.changeView([&](ViewState& view) {
            if (viewWasReset) {
                view = viewOfResult_;
            }
            view.options = asked.viewOptions;
            view.pick = asked.pick;
            view.compared = asked.compared;
            view.arranging = asked.arranging;
        });
        playback_.setTracks(result_->sounds);
        if (playback_.chosen() != nullptr && !playback_.chosen()->sound) {
            playback_.chooseResult();
        }
        show(result_->response);
    } else {
        result_.reset();
        playback_.setTracks({});
        show(nullptr);
        if (wasRunning) {
            // The run was heading for its end, so that is what the next request should be for.
            document_.setPosition({});
        }
    }
    emit runPrepared(result_ ? result_->response->prepared : nullptr);
    request_ = currentRequest();
    enter(Phase::Resting);
    follow();
}

void Engine::cancel() {
    if (!isBusy()) {
        setRunning(false);
        return;
    }
    // A run does not wait for the sound of each step, so its last whole result may lie far back.
    if (running_ && hasResultOfRecipe() && shown_->prepared == result_->response->prepared &&
        shown_ != result_->response) {
        goTo(shown_->position);
        return;
    }
    const bool wasRunning = running_;
    stopWork();
    if (result_ && !takeBackEdits(document_, result_->request.recipe)) {
        travelTo(document_, result_->request.recipe);
    }
    restoreResult(wasRunning);
}

void Engine::fail(const std::string& message, const std::filesystem::path& file) {
    const Recipe asked = document_.recipe();
    const bool wasRunning = running_;
    stopWork();
    if (!document_.view().compared.empty()) {
        // A take may be to blame, so the comparison ends and the recipe is tried alone.
        document_.compare({});
        dispatch();
    } else {
        // When a file of the result has gone, the edit is not to blame, and the user can locate the file.
        if (result_ && !usesFile(*result_->response->prepared, file)) {
            takeBackEdits(document_, result_->request.recipe);
        }
        restoreResult(wasRunning);
    }
    emit failed(toQt(message), document_.recipe() == asked ? file : std::filesystem::path());
}

Settings Engine::resolvedSettings() const {
    Settings resolved = document_.recipe().settings;
    if (shown_ && shown_->recipe.method == document_.recipe().method) {
        for (auto& [key, value] : resolved.values) {
            value = value == automaticValue ? shown_->run().settings().values.at(key) : value;
        }
    }
    return resolved;
}

Recipe Engine::keptRecipe() const {
    Recipe recipe = document_.recipe();
    if (!recipe.piece.kept && hasResultOfRecipe() && document_.project().position == Bookmark()) {
        recipe.piece.kept = result_->kept;
    }
    return recipe;
}

FilesInUse Engine::filesInUse() const {
    FilesInUse inUse;
    addInputsOf(document_.project(), inUse);
    if (shown_) {
        addInputsOf(*shown_->prepared, inUse);
    }
    return inUse;
}

Index Engine::position() const {
    return shown_ ? positionOf(shown_->steps(), document_.project().position) : 0;
}

void Engine::goTo(Index position) {
    setRunning(false);
    if (shown_ && shown_->recipe.method == document_.recipe().method) {
        document_.setPosition(bookmarkAt(shown_->steps(), std::min(position, shown_->run().lastPosition())));
    } else {
        // Without the steps, only the start and the end can be named.
        document_.setPosition(position == 0 ? startBookmark : Bookmark());
    }
    retryIfEmpty();
}

void Engine::stepByIteration(int direction) {
    if (shown_) {
        goTo((direction > 0 ? nextIteration : previousIteration)(shown_->steps(), position()));
    }
}

void Engine::stepByRule(int direction) {
    if (shown_) {
        goTo(direction > 0 ? position() + 1 : std::max<Index>(position(), 1) - 1);
    }
}

void Engine::setRunning(bool running) {
    running_ = running;
    advance_.stop();
    if (running) {
        sinceAdvance_.start();
        const Bookmark& position = document_.project().position;
        document_.setPosition(position == Bookmark() ? startBookmark : position);
        retryIfEmpty();
        scheduleAdvance();
    }
    emit activityChanged();
}

void Engine::complete() {
    if (running_) {
        goTo(~Index{0});
    }
    retryIfEmpty();
}

void Engine::scheduleAdvance() {
    // Someone who listens should hear every iteration that they see.
    const bool arrived = phase_ == Phase::Rendering ? !playback_.isPlaying() : phase_ != Phase::Solving;
    if (running_ && shown_ && arrived && !advance_.isActive()) {
        const double due = pace_.stepsPerSecond > 0 ? 1000 / pace_.stepsPerSecond : 0;
        advance_.start(static_cast<int>(std::max(0.0, due - static_cast<double>(sinceAdvance_.elapsed()))));
    }
}

void Engine::advance() {
    const Index last = shown_->run().lastPosition();
    const Index next = std::min(pace_.byRule ? position() + 1 : nextIteration(shown_->steps(), position()), last);
    sinceAdvance_.start();
    if (next == last) {
        goTo(last);
    } else {
        document_.setPosition(bookmarkAt(shown_->steps(), next));
    }
}

void Engine::audition(std::function<Sound(const Snapshot&)> make) {
    if (!shown_) {
        return;
    }
    enqueue([this, shown = shown_, make = std::move(make)](Context& context) {
        return [this, sound = handler_.render(*shown, make, context)] { playback_.audition(sound); };
    });
}

void Engine::enqueue(std::function<std::function<void()>(Context&)> job) {
    const auto finish = replyTo<std::function<void()>>([](Engine* /*engine*/, const auto& then) { then(); });
    executor_->enqueue({[finish, job = std::move(job)](Context& context) { finish(job(context)); },
                        replyTo<std::string>([](Engine* engine, const std::string& message) {
                            emit engine->failed(toQt(message), {});
                        })});
}

void Engine::findAlternative(const SharedGrain& grain, std::vector<Alternative> earlier,
                             std::weak_ptr<const void> wanted,
                             std::function<void(const std::optional<Alternative>&)> receive) {
    enqueue([this, recipe = keptRecipe(), grain, earlier = std::move(earlier), wanted = std::move(wanted),
             receive = std::move(receive)](Context& context) {
        return [wanted, receive,
                alternative =
                    wanted.expired() ? std::nullopt : handler_.nextAlternative(recipe, grain, earlier, context)] {
            if (!wanted.expired()) {
                receive(alternative);
            }
        };
    });
}

void Engine::pick(const Pick& pick) {
    clicked_ = pick;
    const bool again = document_.view().pick == pick;
    document_.changeView([&pick](ViewState& view) { view.pick = pick; });
    if (again) {
        dispatch();
    }
}

void Engine::startOver(Recipe recipe, const QString& what) {
    stopWork();
    opening_ = requestNumber_;
    const Project& project = document_.project();
    const Recipe& former =
        project.remembered.contains(recipe.method) ? project.remembered.at(recipe.method) : project.recipe;
    if (outdatesPaint(former, recipe, catalogue_.method(recipe.method).inputs.front().key)) {
        recipe = withoutPaint(std::move(recipe));
    }
    document_.edit(std::move(recipe), what);
    document_.changeView([](ViewState& view) {
        view = {
            .options = view.options, .logarithmicFrequency = view.logarithmicFrequency, .arranging = view.arranging};
    });
    // Arrange shows no steps, so there it goes straight to the end.
    const bool stepping = !document_.view().arranging;
    document_.setPosition(stepping ? startBookmark : Bookmark());
    dispatch();
    setRunning(stepping);
}

void Engine::readAgain() {
    stopWork();
    opening_ = requestNumber_;
    dispatch();
}

} // namespace tessera::ui
