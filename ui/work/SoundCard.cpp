#include "ui/work/SoundCard.h"

#include "ui/Strings.h"

namespace tessera::ui {

SoundCard::SoundCard(Index threads) : audio_(threads) {
    watch_.setInterval(30);
    connect(&watch_, &QTimer::timeout, this, [this] {
        if (!audio_.isRunning()) {
            fail("The audio device has gone away. Connect it and try again, or choose another.");
        }
    });
}

void SoundCard::open() {
    if (phase_ == Phase::Closed) {
        reopen();
    }
}

void SoundCard::setOutput(std::string name) {
    if (std::exchange(route_.output, std::move(name)) != route_.output && phase_ != Phase::Closed) {
        reopen();
    }
}

void SoundCard::startLive(std::shared_ptr<LiveChain> chain, std::string input) {
    AudioEngine::Route wanted{route_.output, std::move(input), std::move(chain)};
    if (wanted != route_) {
        route_ = std::move(wanted);
        reopen();
    }
}

void SoundCard::stopLive() {
    if (route_.live) {
        close();
        emit interrupted();
    }
}

void SoundCard::findDevices() {
    worker_.enqueue(
        [this](Context& /*context*/) { calls_.post([this, devices = listDevices()] { emit devicesFound(devices); }); },
        [this](const std::string& /*why*/) { calls_.post([this] { emit devicesFound({}); }); });
}

void SoundCard::reopen() {
    phase_ = Phase::Opening;
    watch_.stop();
    const auto reply = [this, number = ++routeNumber_](std::function<void()> call) {
        calls_.post([this, number, call = std::move(call)] {
            if (number == routeNumber_) {
                call();
            }
        });
    };
    worker_.enqueue(
        [this, reply, wanted = route_](Context& /*context*/) {
            audio_.open(wanted);
            reply([this] {
                phase_ = Phase::Open;
                watch_.start();
                emit opened();
            });
        },
        [this, reply](const std::string& why) { reply([this, why] { fail(why); }); });
    emit interrupted();
}

void SoundCard::close() {
    phase_ = Phase::Closed;
    ++routeNumber_;
    route_ = {route_.output};
    watch_.stop();
    worker_.enqueue([this](Context& /*context*/) { audio_.close(); }, [](const std::string& /*why*/) {});
}

void SoundCard::fail(const std::string& why) {
    close();
    emit failed(toQt(why));
}

} // namespace tessera::ui
