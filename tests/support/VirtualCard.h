#pragma once

#include "core/base/Sound.h"
#include "tests/support/Sandbox.h"

#include <QProcess>

namespace tessera::test {

/// A private PulseAudio server with a speaker and a microphone that lead nowhere. While it lives, it is PortAudio's
/// default device in this process and its children.
class VirtualCard {
public:
    static constexpr int rateHz = 44100;

    VirtualCard();
    ~VirtualCard();
    VirtualCard(const VirtualCard&) = delete;
    VirtualCard& operator=(const VirtualCard&) = delete;

    /// What the speaker plays from now on, in mono. Qt's events go on meanwhile.
    Sound listen(double seconds);
    /// Starts playing into the microphone.
    void speak(const Sound& sound);
    void unplug();

private:
    Folder folder_;
    QByteArray formerAlsaConfiguration_ = qgetenv("ALSA_CONFIG_PATH");
    QProcess server_;
    QProcess speaker_;
};

} // namespace tessera::test
