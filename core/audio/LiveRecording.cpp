#include "core/audio/LiveRecording.h"

#include "core/audio/LiveChain.h"
#include "core/base/Error.h"
#include "core/base/Text.h"
#include "core/storage/files/OutputFile.h"
#include "core/storage/files/Overwriting.h"

#include <thread>

namespace tessera {

using namespace std::chrono_literals;

LiveRecording::LiveRecording(std::shared_ptr<LiveChain> chain, std::filesystem::path path, Depth depth,
                             Index mostSamples)
    : chain_(std::move(chain)), path_(std::move(path)), mostSamples_(mostSamples) {
    // Neither file is touched unless both can be written.
    requireWritableFile(path_);
    if (!isDeviceOrPipe(path_)) {
        inputPath_ = unusedName(path_.parent_path() / (path_.stem().string() + "-input" + path_.extension().string()));
        input_ = startSoundFile(inputPath_, chain_->rateHz(), 1, depth);
    }
    output_ = startSoundFile(path_, chain_->rateHz(), 2, depth);
    chain_->tap().skip(chain_->tap().size());
    chain_->takeLostSamples();
    chain_->setTapping(true);
    writing_ = std::async(std::launch::async, [this] { writeUntilFinished(); });
}

LiveRecording::~LiveRecording() {
    chain_->setTapping(false);
    // The future waits for the thread, before the other members go.
    finishing_ = true;
}

double LiveRecording::seconds() const {
    return static_cast<double>(samples_) / chain_->rateHz();
}

bool LiveRecording::hasFailed() const {
    return writing_.valid() && writing_.wait_for(0s) == std::future_status::ready;
}

void LiveRecording::finish() {
    chain_->setTapping(false);
    finishing_ = true;
    try {
        writing_.get();
    } catch (const Error& failure) {
        throw Error(join(failure.what(), " The recording has its first ", formatDuration(seconds()), "."));
    }
    if (const Index lost = chain_->takeLostSamples(); lost > 0) {
        throw Error(join("The disk was too slow, and ", formatDuration(static_cast<double>(lost) / chain_->rateHz()),
                         " of the recording is missing. Record to another disk."));
    }
}

void LiveRecording::writeUntilFinished() {
    const auto forBothFiles = [this](void (SoundAppender::*action)()) {
        (*output_.*action)();
        if (input_) {
            (*input_.*action)();
        }
    };
    constexpr double secondsAtRisk = 5;
    for (double durableSeconds = 0; !finishing_; std::this_thread::sleep_for(30ms)) {
        writeWaiting();
        if (seconds() > durableSeconds + secondsAtRisk) {
            durableSeconds = seconds();
            forBothFiles(&SoundAppender::makeDurable);
        }
    }
    writeWaiting();
    forBothFiles(&SoundAppender::finish);
}

void LiveRecording::writeWaiting() {
    std::vector<float> tapped(chain_->tap().size());
    chain_->tap().pop(tapped);
    const Index count = std::min<Index>(tapped.size() / LiveChain::tapChannels, mostSamples_ - samples_);
    std::vector<float> stereo(2 * count);
    std::vector<float> mono(count);
    for (Index sample = 0; sample < count; ++sample) {
        stereo[2 * sample] = tapped[LiveChain::tapChannels * sample];
        stereo[2 * sample + 1] = tapped[LiveChain::tapChannels * sample + 1];
        mono[sample] = tapped[LiveChain::tapChannels * sample + 2];
    }
    output_->append(stereo);
    if (input_) {
        input_->append(mono);
    }
    samples_ += count;
}

} // namespace tessera
