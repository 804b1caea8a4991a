#include "ui/work/Engine.h"

#include "core/io/InputFile.h"
#include "ui/Strings.h"

namespace tessera::ui {

Engine::Engine(const Catalogue& catalogue, Index threads)
    : catalogue_(catalogue), document_({catalogue.examples.front().recipe}), live_(threads), handler_(catalogue),
      worker_(threads, [this](const Progress& progress) {
          if (!sinceProgress_.isValid() || sinceProgress_.hasExpired(100) || !progress.forecast.empty()) {
              sinceProgress_.start();
              calls_.post([this, progress] { emit progressed(progress); });
          }
      }) {
    grace_.setSingleShot(true);
    grace_.setInterval(80);
    advance_.setSingleShot(true);
    sinceAdvance_.start();
    connect(&grace_, &QTimer::timeout, this, &Engine::dispatch);
    connect(&advance_, &QTimer::timeout, this, &Engine::advance);
    connect(&document_, &Document::changed, this, &Engine::follow);
    connect(&document_, &Document::replaced, this, [this] {
        running_ = false;
        ++opening_;
        request_.reset();
        response_.reset();
        playback_.setTracks({});
        emit responseChanged();
    });
    connect(&playback_, &Playback::changed, this, [this] {
        if (request_ && playback_.chosen() != nullptr && !playback_.chosen()->sound) {
            follow();
        }
    });
}

Request Engine::currentRequest() const {
    const Project& project = document_.project();
    const Playable* chosen = playback_.chosen();
    return {project.recipe,
            project.position,
            project.view.options,
            project.view.pick,
            project.view.compared,
            project.view.loop,
            chosen != nullptr ? chosen->track.id : "",

            opening_};
}

void Engine::follow() {
    if (response_) {
        playback_.setRegion(response_->run().as<Audible>().resultTrack().link, document_.view().loop);
    }
    Request request = currentRequest();
    if (request_) {
        // Neither a new loop nor a track that is there already is a reason to work.
        request.loop = request_->loop;
        request.track = playback_.chosen() == nullptr || playback_.chosen()->sound ? request_->track : request.track;
    }
    if (request == request_) {
        return;
    }
    if (!request_ || !awaitingResponse_ || request.recipe != request_->recipe) {
        dispatch();
    } else if (!grace_.isActive()) {
        grace_.start();
    }
}

void Engine::dispatch() {
    grace_.stop();
    advance_.stop();
    request_ = currentRequest();
    busy_ = awaitingResponse_ = awaitingSounds_ = true;
    const auto reply = [this, number = ++requestNumber_](std::function<void()> call) {
        calls_.post([this, number, call = std::move(call)] {
            if (number == requestNumber_) {
                call();
            }
        });
    };
    const RequestHandler::Replies replies{
        [this, reply](Response response, bool onTheWay) {
            reply([this, response = std::move(response), onTheWay] { receive(response, onTheWay); });
        },
        [this, reply](std::vector<Playable> sounds) {
            reply([this, sounds = std::move(sounds)] {
                awaitingSounds_ = false;
                playback_.setTracks(sounds);
                scheduleAdvance();
            });
        }};
    const auto job = [this, reply, replies, request = *request_](Context& context) {
        try {
            handler_.fulfil(request, replies, context);
            reply([this] { finish(); });
        } catch (const FileError& failure) {
            reply([this, failure] { fail(describe(failure), failure.path); });
        }
    };
    worker_.cancel();
    worker_.enqueue(job, [this, reply](const std::string& message) { reply([this, message] { fail(message, {}); }); });
    emit activityChanged();
}

void Engine::receive(Response response, bool onTheWay) {
    if (!document_.project().numberedMutes.empty()) {
        document_.adoptNumberedMutes(response.run());
        return;
    }
    std::vector<std::string> warnings = document_.noteFingerprints(response.prepared->fingerprints);
    if (!response_ || response_->prepared->warnings != response.prepared->warnings) {
        warnings.insert(warnings.end(), response.prepared->warnings.begin(), response.prepared->warnings.end());
    }
    response_ = std::move(response);
    awaitingResponse_ = onTheWay;
    emit responseChanged();
    if (!warnings.empty()) {
        emit warned(warnings);
    }
    if (!onTheWay && clicked_ && clicked_ == request_->pick) {
        clicked_.reset();
        if (response_->inspection && response_->inspection->soundsAtOnce && !playback_.isPlaying()) {
            audition(response_->inspection->sound);
        }
    }
    scheduleAdvance();
    follow();
}

void Engine::finish() {
    busy_ = false;
    emit activityChanged();
}

void Engine::fail(const std::string& message, const std::filesystem::path& file) {
    running_ = awaitingResponse_ = false;
    finish();
    const bool comparing = !document_.view().compared.empty();
    const bool withdrawn =
        !comparing && response_ && response_->recipe != document_.recipe() && document_.withdrawTo(response_->recipe);
    if (withdrawn) {
        goTo(response_->position);
    } else if (comparing) {
        document_.setPosition(document_.project().position);
    }
    emit failed(toQt(message), withdrawn ? std::filesystem::path() : file);
}

Settings Engine::resolvedSettings() const {
    Settings resolved = document_.recipe().settings;
    if (response_ && response_->recipe.method == document_.recipe().method) {
        for (auto& [key, value] : resolved.values) {
            value = value == automaticValue ? response_->run().settings().values.at(key) : value;
        }
    }
    return resolved;
}

Index Engine::position() const {
    return response_ ? positionOf(response_->steps(), document_.project().position) : 0;
}

void Engine::goTo(Index position) {
    setRunning(false);
    if (response_) {
        document_.setPosition(bookmarkAt(response_->steps(), std::min(position, response_->run().lastPosition())));
    }
}

void Engine::stepByIteration(int direction) {
    if (response_) {
        goTo((direction > 0 ? nextIteration : previousIteration)(response_->steps(), position()));
    }
}

void Engine::stepByRule(int direction) {
    goTo(direction > 0 ? position() + 1 : std::max<Index>(position(), 1) - 1);
}

void Engine::setRunning(bool running) {
    running_ = running;
    advance_.stop();
    if (running) {
        sinceAdvance_.start();
        const Bookmark& position = document_.project().position;
        document_.setPosition(position == Bookmark() ? startBookmark : position);
        if (!busy_ && (!response_ || response_->recipe != document_.recipe())) {
            dispatch();
        }
        scheduleAdvance();
    }
    emit activityChanged();
}

void Engine::scheduleAdvance() {
    // Someone who listens should hear every iteration that they see.
    if (running_ && response_ && !awaitingResponse_ && !(awaitingSounds_ && playback_.isPlaying()) &&
        !advance_.isActive()) {
        const double due = pace_.stepsPerSecond > 0 ? 1000 / pace_.stepsPerSecond : 0;
        advance_.start(static_cast<int>(std::max(0.0, due - static_cast<double>(sinceAdvance_.elapsed()))));
    }
}

void Engine::advance() {
    if (!response_) {
        return;
    }
    const Index last = response_->run().lastPosition();
    const Index next = std::min(pace_.byRule ? position() + 1 : nextIteration(response_->steps(), position()), last);
    sinceAdvance_.start();
    if (next == last) {
        goTo(last);
    } else {
        document_.setPosition(bookmarkAt(response_->steps(), next));
    }
}

void Engine::cancel() {
    setRunning(false);
    if (!busy_) {
        return;
    }
    {
        // Going back to what is on show must not start the work on it again.
        const QSignalBlocker quiet(document_);
        if (response_ && awaitingResponse_ &&
            (response_->recipe == document_.recipe() || document_.withdrawTo(response_->recipe))) {
            goTo(response_->position);
        }
    }
    worker_.cancel();
    grace_.stop();
    ++requestNumber_;
    request_ = currentRequest();
    awaitingResponse_ = false;
    finish();
    emit document_.changed();
}

void Engine::audition(std::function<Sound(const Snapshot&)> make) {
    if (!response_) {
        return;
    }
    worker_.enqueue(
        [this, response = *response_, make = std::move(make)](Context& context) {
            if (const SharedSound sound = handler_.render(response, make, context)) {
                calls_.post([this, sound] { playback_.audition(sound); });
            }
        },
        [this](const std::string& message) { calls_.post([this, message] { emit failed(toQt(message), {}); }); });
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
    ++opening_;
    {
        const QSignalBlocker quiet(document_);
        document_.edit(std::move(recipe), what);
        document_.changeView([](ViewState& view) {
            view = {.options = view.options, .logarithmicFrequency = view.logarithmicFrequency};
        });
        document_.setPosition({});
    }
    setRunning(true);
}

} // namespace tessera::ui
