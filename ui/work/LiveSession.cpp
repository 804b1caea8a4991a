#include "ui/work/LiveSession.h"

#include "core/audio/LiveChain.h"
#include "core/audio/LiveRecording.h"
#include "core/base/Error.h"
#include "ui/Strings.h"

namespace tessera::ui {

LiveSession::LiveSession(SoundCard& card, Index threads) : card_(card), maker_(threads) {
    timer_.setInterval(70);
    connect(&timer_, &QTimer::timeout, this, &LiveSession::poll);
    connect(&card, &SoundCard::opened, this, &LiveSession::takeChain);
    connect(&card, &SoundCard::interrupted, this, &LiveSession::dropChain);
    connect(&card, &SoundCard::failed, this, &LiveSession::fail);
}

LiveSession::~LiveSession() = default;

void LiveSession::setRun(SharedRun run, const Recipe& recipe) {
    if (run && run->facet<Streaming>() == nullptr) {
        run.reset();
    }
    if (run == run_ && recipe.inputs == recipe_.inputs) {
        return;
    }
    run_ = std::move(run);
    recipe_ = recipe;
    outdated_ = true;
    if (run_) {
        makeProcessorIfDue();
    } else {
        stop();
    }
    emit changed();
}

void LiveSession::start(const AudioEngine::Listening& listening) {
    if (canStart()) {
        on_ = true;
        card_.startLive(listening);
        emit changed();
    }
}

void LiveSession::stop() {
    if (std::exchange(on_, false)) {
        card_.stopLive();
        dropChain();
        emit changed();
    }
}

void LiveSession::fail(const QString& why) {
    if (on_) {
        stop();
        emit failed(why);
    }
}

void LiveSession::takeChain() {
    chain_ = card_.audio()->live();
    if (chain_) {
        chain_->adjust(settings_);
        outdated_ = true;
        makeProcessorIfDue();
        timer_.start();
        emit changed();
    }
}

void LiveSession::dropChain() {
    if (!chain_) {
        return;
    }
    ++chainNumber_;
    timer_.stop();
    maker_.cancel();
    awaitingProcessor_ = awaitingView_ = false;
    view_.clear();
    shares_.clear();
    warning_.clear();
    release(std::move(chain_));
    stopRecording();
}

void LiveSession::reply(Index number, std::function<void()> call) {
    calls_.post([this, number, call = std::move(call)] {
        if (number == chainNumber_) {
            call();
        }
    });
}

/// One at a time, so that a dragged slider is heard as it goes and no work piles up.
void LiveSession::makeProcessorIfDue() {
    if (!chain_ || !outdated_ || awaitingProcessor_ || chain_->isSwapping()) {
        return;
    }
    outdated_ = false;
    awaitingProcessor_ = true;
    const LiveSetup setup{.rateHz = chain_->rateHz(),
                          .mutes = [recipe = recipe_](const PartId& part) { return recipe.mutes(part); },
                          .playing = chain_->processor()};
    const auto install = [this](const std::shared_ptr<LiveProcessor>& processor) {
        awaitingProcessor_ = false;
        chain_->swapProcessor(processor);
    };
    const auto refuse = [this](const QString& why) {
        awaitingProcessor_ = false;
        if (chain_->processor()) {
            emit warned(why + " The former settings play on.");
        } else {
            fail(why);
        }
    };
    maker_.enqueue(
        [this, number = chainNumber_, run = run_, setup, install](Context& context) {
            const std::shared_ptr<LiveProcessor> processor = run->as<Streaming>().live(setup, context);
            reply(number, [install, processor] { install(processor); });
        },
        [this, number = chainNumber_, refuse](const std::string& why) {
            reply(number, [refuse, why] { refuse(toQt(why)); });
        });
}

void LiveSession::fetchView() {
    const auto show = [this, number = chainNumber_](const View& picture, const std::map<SoundPlace, double>& used) {
        reply(number, [this, picture, used] {
            awaitingView_ = false;
            view_ = picture;
            shares_ = used;
            emit changed();
        });
    };
    awaitingView_ = true;
    painter_.enqueue([show, processor = chain_->processor()](
                         Context& context) { show(processor->view(context), processor->shares()); },
                     [show](const std::string& /*why*/) { show({}, {}); });
}

void LiveSession::release(std::shared_ptr<const void> held) {
    painter_.enqueue([held = std::move(held)](Context& /*context*/) {}, [](const std::string& /*why*/) {});
}

void LiveSession::poll() {
    for (std::shared_ptr<LiveProcessor>& faded : chain_->takeFaded()) {
        release(std::move(faded));
    }
    makeProcessorIfDue();
    if (recording_ && recording_->hasFailed()) {
        stopRecording();
    }
    if (!chain_->processor()) {
        return;
    }
    if (!awaitingView_) {
        fetchView();
    }
    if (const std::string warning = chain_->processor()->warning();
        std::exchange(warning_, warning) != warning && !warning.empty()) {
        emit warned(toQt(warning));
    }
}

void LiveSession::adjust(Settings settings) {
    settings_ = std::move(settings);
    if (chain_) {
        chain_->adjust(settings_);
    }
    emit changed();
}

void LiveSession::startRecording(const std::filesystem::path& path) {
    if (!chain_ || recording_) {
        return;
    }
    try {
        recording_ = std::make_unique<LiveRecording>(chain_, path, Depth::Bits24);
    } catch (const Error& failure) {
        emit warned(failure.what());
    }
    emit changed();
}

void LiveSession::stopRecording() {
    if (const std::unique_ptr<LiveRecording> done = std::move(recording_)) {
        try {
            done->finish();
            emit recorded(done->path(), done->inputPath());
        } catch (const Error& failure) {
            emit warned(failure.what());
        }
    }
    emit changed();
}

} // namespace tessera::ui
