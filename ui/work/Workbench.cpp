#include "ui/work/Workbench.h"

#include "core/io/InputFile.h"
#include "ui/Strings.h"

namespace tessera::ui {

Workbench::Workbench(const Catalogue& catalogue, Index threads)
    : catalogue_(catalogue), document_({catalogue.examples.front().recipe}), live_(threads), workshop_(catalogue),
      worker_(threads, [this](const Progress& progress) {
          if (!sinceProgress_.isValid() || sinceProgress_.hasExpired(100) || !progress.forecast.empty()) {
              sinceProgress_.start();
              courier_.post([this, progress] { emit progressed(progress); });
          }
      }) {
    grace_.setSingleShot(true);
    grace_.setInterval(80);
    advance_.setSingleShot(true);
    sinceAdvance_.start();
    connect(&grace_, &QTimer::timeout, this, &Workbench::dispatch);
    connect(&advance_, &QTimer::timeout, this, &Workbench::advance);
    connect(&document_, &Document::changed, this, &Workbench::follow);
    connect(&document_, &Document::replaced, this, [this] {
        running_ = false;
        ++opening_;
        wish_.reset();
        scene_.reset();
        playback_.setTracks({});
        emit sceneChanged();
    });
    connect(&playback_, &Playback::changed, this, [this] {
        if (wish_ && playback_.chosen() != nullptr && !playback_.chosen()->sound) {
            follow();
        }
    });
}

Wish Workbench::currentWish() const {
    const Project& project = document_.project();
    const Playable* chosen = playback_.chosen();
    return {project.recipe,
            project.position,
            project.view.options,
            project.view.pick,
            project.view.compared,
            project.view.loop,
            chosen != nullptr ? chosen->track.id : "",
            project.view.muted,
            opening_};
}

void Workbench::follow() {
    if (scene_) {
        playback_.setRegion(scene_->run().resultTrack().link, document_.view().loop);
    }
    Wish wish = currentWish();
    if (wish_) {
        // Neither a new loop nor a track that is there already is a reason to work.
        wish.loop = wish_->loop;
        wish.track = playback_.chosen() == nullptr || playback_.chosen()->sound ? wish_->track : wish.track;
    }
    if (wish == wish_) {
        return;
    }
    if (!wish_ || !awaitingScene_ || wish.recipe != wish_->recipe) {
        dispatch();
    } else if (!grace_.isActive()) {
        grace_.start();
    }
}

void Workbench::dispatch() {
    grace_.stop();
    advance_.stop();
    wish_ = currentWish();
    busy_ = awaitingScene_ = awaitingSounds_ = true;
    const auto reply = [this, number = ++wishNumber_](std::function<void()> call) {
        courier_.post([this, number, call = std::move(call)] {
            if (number == wishNumber_) {
                call();
            }
        });
    };
    const Workshop::Replies replies{[this, reply](Scene scene, bool onTheWay) {
                                        reply([this, scene = std::move(scene), onTheWay] { receive(scene, onTheWay); });
                                    },
                                    [this, reply](std::vector<Playable> sounds) {
                                        reply([this, sounds = std::move(sounds)] {
                                            awaitingSounds_ = false;
                                            playback_.setTracks(sounds);
                                            scheduleAdvance();
                                        });
                                    }};
    const auto job = [this, reply, replies, wish = *wish_](Context& context) {
        try {
            workshop_.fulfil(wish, replies, context);
            reply([this] { finish(); });
        } catch (const FileError& failure) {
            reply([this, failure] { fail(describe(failure), failure.path); });
        }
    };
    worker_.cancel();
    worker_.enqueue(job, [this, reply](const std::string& message) { reply([this, message] { fail(message, {}); }); });
    emit activityChanged();
}

void Workbench::receive(Scene scene, bool onTheWay) {
    std::vector<std::string> warnings = document_.noteFingerprints(scene.prepared->fingerprints);
    if (!scene_ || scene_->prepared->warnings != scene.prepared->warnings) {
        warnings.insert(warnings.end(), scene.prepared->warnings.begin(), scene.prepared->warnings.end());
    }
    scene_ = std::move(scene);
    awaitingScene_ = onTheWay;
    emit sceneChanged();
    if (!warnings.empty()) {
        emit warned(warnings);
    }
    if (!onTheWay && clicked_ && clicked_ == wish_->pick) {
        clicked_.reset();
        if (scene_->inspection && scene_->inspection->soundsAtOnce && !playback_.isPlaying()) {
            audition(scene_->inspection->sound);
        }
    }
    scheduleAdvance();
    follow();
}

void Workbench::finish() {
    busy_ = false;
    emit activityChanged();
}

void Workbench::fail(const std::string& message, const std::filesystem::path& file) {
    running_ = awaitingScene_ = false;
    finish();
    const bool comparing = !document_.view().compared.empty();
    const bool withdrawn = !comparing && scene_ && scene_->prepared->recipe != document_.recipe() &&
                           document_.withdrawTo(scene_->prepared->recipe);
    if (withdrawn) {
        goTo(scene_->position);
    } else if (comparing) {
        document_.setPosition(document_.project().position);
    }
    emit failed(toQt(message), withdrawn ? std::filesystem::path() : file);
}

Settings Workbench::resolvedSettings() const {
    Settings resolved = document_.recipe().settings;
    if (scene_ && scene_->prepared->recipe.method == document_.recipe().method) {
        for (auto& [key, value] : resolved.values) {
            value = value == automaticValue ? scene_->run().settings().values.at(key) : value;
        }
    }
    return resolved;
}

Index Workbench::position() const {
    return scene_ ? positionOf(scene_->steps(), document_.project().position) : 0;
}

void Workbench::goTo(Index position) {
    setRunning(false);
    if (scene_) {
        document_.setPosition(bookmarkAt(scene_->steps(), std::min(position, scene_->run().lastPosition())));
    }
}

void Workbench::stepByIteration(int direction) {
    if (scene_) {
        goTo((direction > 0 ? nextIteration : previousIteration)(scene_->steps(), position()));
    }
}

void Workbench::stepByRule(int direction) {
    goTo(direction > 0 ? position() + 1 : std::max<Index>(position(), 1) - 1);
}

void Workbench::setRunning(bool running) {
    running_ = running;
    advance_.stop();
    if (running) {
        sinceAdvance_.start();
        const Bookmark& position = document_.project().position;
        document_.setPosition(position == Bookmark() ? startBookmark : position);
        if (!busy_ && (!scene_ || scene_->prepared->recipe != document_.recipe())) {
            dispatch();
        }
        scheduleAdvance();
    }
    emit activityChanged();
}

void Workbench::scheduleAdvance() {
    // Someone who listens should hear every iteration that they see.
    if (running_ && scene_ && !awaitingScene_ && !(awaitingSounds_ && playback_.isPlaying()) && !advance_.isActive()) {
        const double due = pace_.stepsPerSecond > 0 ? 1000 / pace_.stepsPerSecond : 0;
        advance_.start(static_cast<int>(std::max(0.0, due - static_cast<double>(sinceAdvance_.elapsed()))));
    }
}

void Workbench::advance() {
    if (!scene_) {
        return;
    }
    const Index last = scene_->run().lastPosition();
    const Index next = std::min(pace_.byRule ? position() + 1 : nextIteration(scene_->steps(), position()), last);
    sinceAdvance_.start();
    if (next == last) {
        goTo(last);
    } else {
        document_.setPosition(bookmarkAt(scene_->steps(), next));
    }
}

void Workbench::cancel() {
    setRunning(false);
    if (!busy_) {
        return;
    }
    {
        // Going back to what is on show must not start the work on it again.
        const QSignalBlocker quiet(document_);
        if (scene_ && awaitingScene_ &&
            (scene_->prepared->recipe == document_.recipe() || document_.withdrawTo(scene_->prepared->recipe))) {
            goTo(scene_->position);
        }
    }
    worker_.cancel();
    grace_.stop();
    ++wishNumber_;
    wish_ = currentWish();
    awaitingScene_ = false;
    finish();
    emit document_.changed();
}

void Workbench::audition(std::function<Sound(const Moment&)> make) {
    if (!scene_) {
        return;
    }
    worker_.enqueue(
        [this, scene = *scene_, make = std::move(make)](Context& context) {
            if (const SharedSound sound = workshop_.render(scene, make, context)) {
                courier_.post([this, sound] { playback_.audition(sound); });
            }
        },
        [this](const std::string& message) { courier_.post([this, message] { emit failed(toQt(message), {}); }); });
}

void Workbench::pick(const Pick& pick) {
    clicked_ = pick;
    const bool again = document_.view().pick == pick;
    document_.changeView([&pick](ViewState& view) { view.pick = pick; });
    if (again) {
        dispatch();
    }
}

void Workbench::startOver(Recipe recipe, const QString& what) {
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
