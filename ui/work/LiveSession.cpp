#include "ui/work/LiveSession.h"

#include "ui/Strings.h"

namespace tessera::ui {

LiveSession::LiveSession(SoundCard& card) : card_(card) {
    timer_.setInterval(70);
    connect(&timer_, &QTimer::timeout, this, &LiveSession::poll);
    connect(&card, &SoundCard::opened, this, &LiveSession::changed);
    connect(&card, &SoundCard::failed, this, [this](const QString& why) {
        if (chain_) {
            fail(why);
        }
    });
}

void LiveSession::reply(Index number, std::function<void()> call) {
    calls_.post([this, number, call = std::move(call)] {
        if (number == runNumber_) {
            call();
        }
    });
}

void LiveSession::start(SharedRun run, const std::string& input) {
    run_ = std::move(run);
    const Index number = ++runNumber_;
    worker_.enqueue(
        [this, number, wanted = run_, input](Context& context) {
            const std::shared_ptr<LiveProcessor> processor = wanted->as<Streaming>().live({}, context);
            reply(number, [this, processor, input] { install(processor, input); });
        },
        [this, number](const std::string& why) { reply(number, [this, why] { fail(toQt(why)); }); });
    emit changed();
}

void LiveSession::install(std::shared_ptr<LiveProcessor> processor, const std::string& input) {
    if (chain_ && chain_->rateHz() == processor->rateHz()) {
        chain_->swapProcessor(std::move(processor));
    } else {
        // A file cannot change its rate, so a recording ends with its chain.
        stopRecording();
        chain_ = std::make_shared<LiveChain>(std::move(processor), settings_);
        timer_.start();
    }
    card_.startLive(chain_, input);
    emit changed();
}

void LiveSession::stop() {
    ++runNumber_;
    timer_.stop();
    run_.reset();
    view_.clear();
    card_.stopLive();
    stopRecording();
    chain_.reset();
}

void LiveSession::fail(const QString& why) {
    stop();
    emit failed(why);
}

void LiveSession::adjust(Settings settings) {
    settings_ = std::move(settings);
    if (chain_) {
        chain_->adjust(settings_);
    }
    emit changed();
}

void LiveSession::startRecording() {
    if (chain_) {
        chain_->takeOutput();
        recording_ = std::make_shared<LiveRecording>(chain_->rateHz());
    }
    emit changed();
}

void LiveSession::stopRecording() {
    if (const std::shared_ptr<LiveRecording> done = std::exchange(recording_, nullptr)) {
        done->append(chain_->takeOutput());
        emit recorded(done);
    }
    emit changed();
}

void LiveSession::poll() {
    if (std::vector<float> pairs = chain_->takeOutput(); recording_) {
        recording_->append(std::move(pairs));
    }
    if (!std::exchange(awaitingView_, true)) {
        fetchView();
    }
    if (recording_ && recording_->isFull()) {
        stopRecording();
        emit failed("There is not enough memory to record for longer. The recording ends here.");
    }
}

void LiveSession::fetchView() {
    const auto show = [this, number = runNumber_](const View& picture) {
        calls_.post([this] { awaitingView_ = false; });
        reply(number, [this, picture] {
            view_ = picture;
            emit changed();
        });
    };
    worker_.enqueue([show, processor = chain_->processor()](Context& context) { show(processor->view(context)); },
                    [show](const std::string& /*why*/) { show({}); });
}

} // namespace tessera::ui
