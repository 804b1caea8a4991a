#include "tests/support/VirtualCard.h"

#include "core/base/Text.h"
#include "tests/support/Signals.h"

#include <QTest>

namespace tessera::test {
namespace {

void stop(QProcess& process) {
    process.kill();
    process.waitForFinished();
}

} // namespace

VirtualCard::VirtualCard() {
    const std::string socket = (folder_ / "socket").string();
    std::string script;
    for (const char* name : {"speaker", "microphone"}) {
        script += join("load-module module-null-sink sink_name=", name, " rate=", rateHz,
                       " channels=2 format=float32le norewinds=1\n");
    }
    script +=
        join("set-default-sink speaker\nset-default-source microphone.monitor\n",
             "load-module module-native-protocol-unix auth-anonymous=1 auth-cookie-enabled=0 socket=", socket, "\n");
    qputenv("PULSE_SERVER", ("unix:" + socket).c_str());
    qputenv("PULSE_CLIENTCONFIG",
            writeText(folder_ / "client.conf", "autospawn = no\nenable-shm = no\n").string().c_str());
    qputenv(
        "ALSA_CONFIG_PATH",
        writeText(folder_ / "alsa.conf", "pcm.default { type pulse }\nctl.default { type pulse }\n").string().c_str());

    QProcessEnvironment environment = QProcessEnvironment::systemEnvironment();
    environment.remove("DISPLAY");
    for (const char* bus : {"DBUS_SESSION_BUS_ADDRESS", "DBUS_SYSTEM_BUS_ADDRESS"}) {
        environment.insert(bus, "unix:path=" + QString((folder_ / "none").string().c_str()));
    }
    server_.setProcessEnvironment(environment);
    // A test that crashes takes its server with it.
    server_.start("setpriv", {"--pdeathsig=KILL", "pulseaudio", "-n", "--daemonize=no", "--use-pid-file=no",
                              "--exit-idle-time=-1", "--disable-shm=yes", "--realtime=no", "--high-priority=no",
                              "--file", writeText(folder_ / "card.pa", script).string().c_str()});
    if (!QTest::qWaitFor([&socket] { return std::filesystem::exists(socket); }, 20000)) {
        throw std::runtime_error("PulseAudio did not start: " + server_.readAllStandardError().toStdString());
    }
}

VirtualCard::~VirtualCard() {
    stop(speaker_);
    unplug();
    qputenv("ALSA_CONFIG_PATH", formerAlsaConfiguration_);
}

Sound VirtualCard::listen(double seconds) {
    QProcess recorder;
    recorder.start("parec", {"--device=speaker.monitor", "--raw", "--format=float32le", "--channels=1",
                             "--latency-msec=30", QString("--rate=%1").arg(rateHz)});
    Sound heard = silence(seconds, rateHz);
    const auto bytes = static_cast<qint64>(bytesOf(heard.samples));
    if (!QTest::qWaitFor([&] { return recorder.bytesAvailable() >= bytes; }, 30000)) {
        throw std::runtime_error("Nothing could be recorded: " + recorder.readAllStandardError().toStdString());
    }
    recorder.read(reinterpret_cast<char*>(heard.samples.memptr()), bytes);
    stop(recorder);
    return heard;
}

void VirtualCard::speak(const Sound& sound) {
    stop(speaker_);
    speaker_.start("paplay", {"--device=microphone", writeWav(folder_ / "spoken.wav", sound).string().c_str()});
}

void VirtualCard::unplug() {
    stop(server_);
}

} // namespace tessera::test
