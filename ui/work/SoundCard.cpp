#include "ui/work/SoundCard.h"

#include "core/audio/DeviceJson.h"
#include "ui/Strings.h"

#include <QCoreApplication>
#include <QProcess>

namespace tessera::ui {
namespace {

/// PortAudio looks for devices only while none is open. So a second process is asked, and nothing has to fall silent.
std::vector<DeviceInfo> listDevicesBeside(const AudioEngine::Route& route) {
    std::vector<DeviceInfo> known = listDevices();
    QProcess lister;
    lister.start(QCoreApplication::applicationDirPath() + "/tessera", {"devices", "--json"});
    if (!lister.waitForFinished(10000) || lister.exitStatus() != QProcess::NormalExit || lister.exitCode() != 0) {
        return known;
    }
    // A device that only one program can have looks absent to the other.
    std::erase_if(known, [&route](const DeviceInfo& device) {
        const auto isChosen = [&device](const std::string& name, bool isDefault) {
            return name.empty() ? isDefault : name == device.name;
        };
        return !isChosen(route.output, device.isDefaultOutput) &&
               !(route.listening && isChosen(route.listening->input, device.isDefaultInput));
    });
    std::vector<DeviceInfo> devices = devicesFromJson(lister.readAllStandardOutput().toStdString());
    for (const DeviceInfo& open : known) {
        const auto place = std::ranges::find(devices, open.name, &DeviceInfo::name);
        (place == devices.end() ? devices.emplace_back() : *place) = open;
    }
    return devices;
}

} // namespace

SoundCard::SoundCard() {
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

void SoundCard::startLive(const AudioEngine::Listening& listening) {
    if (std::exchange(route_.listening, listening) != listening) {
        reopen();
    }
}

void SoundCard::stopLive() {
    if (route_.listening) {
        close();
        emit interrupted();
    }
}

void SoundCard::findDevices() {
    worker_.enqueue(
        [this, route = route_](Context& /*context*/) {
            const std::vector<DeviceInfo> devices = audio_.isOpen() ? listDevicesBeside(route) : listDevices();
            calls_.post([this, devices] { emit devicesFound(devices); });
        },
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
