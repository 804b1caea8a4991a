#include "core/audio/MidiInput.h"

#include "core/base/Text.h"
#include "core/platform/SharedLibraries.h"

#include <algorithm>
#include <iostream>
#include <map>
#include <mutex>
#include <rtmidi/RtMidi.h>
#include <utility>

namespace tessera {
namespace {

/// RtMidi prints about each system that is not running, before it can be given a handler.
class MutedErrorStream {
public:
    MutedErrorStream() : own_(std::cerr.rdbuf(nullptr)) {}
    ~MutedErrorStream() { std::cerr.rdbuf(own_); }
    MutedErrorStream(const MutedErrorStream&) = delete;
    MutedErrorStream& operator=(const MutedErrorStream&) = delete;

private:
    std::streambuf* own_;
};

} // namespace

std::optional<MidiMove> moveOf(std::span<const unsigned char> message) {
    constexpr int noteOff = 0x8;
    constexpr int noteOn = 0x9;
    constexpr int controlChange = 0xB;
    constexpr int pitchBend = 0xE;
    // The numbers from here on are commands to the channel, such as "all notes off".
    constexpr int firstChannelMode = 120;
    if (message.size() != 3 || message[1] > 127 || message[2] > 127) {
        return std::nullopt;
    }
    const int kind = message[0] / 16;
    const int number = message[1];
    const int value = message[2];
    const std::string channel = join(" on channel ", message[0] % 16 + 1);
    if (kind == noteOn || kind == noteOff) {
        return MidiMove{join("note ", number, channel), kind == noteOn && value > 0 ? 1.0 : 0.0};
    }
    if (kind == controlChange && number < firstChannelMode) {
        return MidiMove{join("controller ", number, channel), value / 127.0};
    }
    if (kind == pitchBend) {
        return MidiMove{join("pitch bend", channel), (128 * value + number) / 16383.0};
    }
    return std::nullopt;
}

/// Each port has a thread of RtMidi's, which posts here.
class MidiInput::Inbox {
public:
    static void post(double /*seconds*/, std::vector<unsigned char>* message, void* inbox) {
        if (std::optional<MidiMove> move = moveOf(*message)) {
            auto& self = *static_cast<Inbox*>(inbox);
            const std::lock_guard lock(self.mutex_);
            self.moves_.push_back(std::move(*move));
        }
    }

    std::vector<MidiMove> take() {
        const std::lock_guard lock(mutex_);
        return std::exchange(moves_, {});
    }

private:
    std::mutex mutex_;
    std::vector<MidiMove> moves_;
};

/// The ports of ALSA, or those of JACK. RtMidi needs one client for each port, and one more to list them.
class MidiInput::System {
public:
    System(RtMidi::Api api, Inbox& inbox) : api_(api), inbox_(inbox) {}

    [[nodiscard]] bool hasPorts() const { return !ports_.empty(); }

    void findPorts() {
        std::map<std::string, std::unique_ptr<RtMidiIn>> present;
        try {
            if (!lister_) {
                lister_ = makeClient();
            }
            for (unsigned number = 0, count = lister_->getPortCount(); number < count; ++number) {
                const std::string name = lister_->getPortName(number);
                auto known = ports_.extract(name);
                present[name] = known ? std::move(known.mapped()) : openPort(number);
            }
        } catch (const RtMidiError&) {
            // This system is not running, which is usual. It is tried again the next time.
        }
        ports_ = std::move(present);
    }

private:
    [[nodiscard]] std::unique_ptr<RtMidiIn> makeClient() const { return std::make_unique<RtMidiIn>(api_, "Tessera"); }

    [[nodiscard]] std::unique_ptr<RtMidiIn> openPort(unsigned number) const {
        std::unique_ptr<RtMidiIn> client = makeClient();
        // A port that refuses stays silent, and the others still work.
        client->setErrorCallback([](RtMidiError::Type /*type*/, const std::string& /*text*/, void* /*nothing*/) {});
        client->setCallback(Inbox::post, &inbox_);
        client->openPort(number, "controls");
        return client;
    }

    RtMidi::Api api_;
    Inbox& inbox_;
    std::unique_ptr<RtMidiIn> lister_;
    std::map<std::string, std::unique_ptr<RtMidiIn>> ports_;
};

MidiInput::MidiInput() : inbox_(std::make_unique<Inbox>()) {
    std::vector<RtMidi::Api> apis;
    RtMidi::getCompiledApi(apis);
    for (const RtMidi::Api api : apis) {
        systems_.push_back(std::make_unique<System>(api, *inbox_));
    }
}

MidiInput::~MidiInput() = default;

void MidiInput::findPorts() {
    platform::silenceAudioLibraries();
    const MutedErrorStream quiet;
    for (const std::unique_ptr<System>& system : systems_) {
        system->findPorts();
    }
}

bool MidiInput::hasPorts() const {
    return std::ranges::any_of(systems_, &System::hasPorts);
}

std::vector<MidiMove> MidiInput::takeMoves() {
    return inbox_->take();
}

} // namespace tessera
