#include "ui/work/LiveSession.h"

#include "ui/Strings.h"

namespace tessera::ui {

LiveSession::LiveSession(Index threads) : threads_(threads) {
    timer_.setInterval(70);
    connect(&timer_, &QTimer::timeout, this, &LiveSession::poll);
}

void LiveSession::start(SharedRun run, const std::string& input, const std::string& output) {
    close();
    run_ = std::move(run);
    const auto open = [this, number = streamNumber_, wanted = run_, settings = settings_, input,
                       output](Context& /*context*/) {
        calls_.post([this, number,
                     stream = std::make_shared<LiveStream>(wanted->as<Streaming>().live(), settings, input, output,
                                                           threads_)]() mutable {
            if (number != streamNumber_) {
                worker_.enqueue([late = std::move(stream)](Context& /*context*/) mutable { late.reset(); }, {});
                return;
            }
            if (recording_ && recording_->rateHz() != stream->chain().processor().rateHz()) {
                stopRecording();
            }
            stream_ = std::move(stream);
            stream_->chain().adjust(settings_);
            timer_.start();
            emit changed();
        });
    };
    worker_.enqueue(open, [this, number = streamNumber_](const std::string& why) {
        calls_.post([this, number, why] {
            if (number == streamNumber_) {
                fail(why);
            }
        });
    });
    emit changed();
}

void LiveSession::close() {
    ++streamNumber_;
    timer_.stop();
    if (stream_ && recording_) {
        recording_->append(stream_->chain().takeOutput());
    }
    worker_.enqueue([old = std::move(stream_)](Context& /*context*/) mutable { old.reset(); }, {});
}

void LiveSession::stop() {
    close();
    run_.reset();
    view_.clear();
    stopRecording();
}

void LiveSession::fail(const std::string& why) {
    stop();
    emit failed(toQt(why));
}

void LiveSession::adjust(Settings settings) {
    settings_ = std::move(settings);
    if (stream_) {
        stream_->chain().adjust(settings_);
    }
    emit changed();
}

void LiveSession::startRecording() {
    if (stream_) {
        stream_->chain().takeOutput();
        recording_ = std::make_shared<LiveRecording>(stream_->chain().processor().rateHz());
    }
    emit changed();
}

void LiveSession::stopRecording() {
    if (const std::shared_ptr<LiveRecording> done = std::exchange(recording_, nullptr)) {
        done->append(stream_ ? stream_->chain().takeOutput() : std::vector<float>());
        emit recorded(done);
    }
    emit changed();
}

void LiveSession::poll() {
    if (!stream_->isRunning()) {
        fail("The audio device has gone away. Connect it and start again.");
        return;
    }
    if (std::vector<float> pairs = stream_->chain().takeOutput(); recording_) {
        recording_->append(std::move(pairs));
    }
    if (recording_ && recording_->isFull()) {
        stopRecording();
        emit failed("There is not enough memory to record for longer. The recording ends here.");
    }
    if (std::exchange(awaitingView_, true)) {
        return;
    }
    const auto show = [this, number = streamNumber_](const View& view) {
        calls_.post([this, number, view] {
            awaitingView_ = false;
            view_ = number == streamNumber_ ? view : view_;
            emit changed();
        });
    };
    worker_.enqueue([show, stream = stream_](Context& context) { show(stream->chain().processor().view(context)); },
                    [show](const std::string& /*why*/) { show({}); });
}

} // namespace tessera::ui
