#include "core/storage/codecs/SoundFile.h"

#include "core/base/Text.h"

namespace tessera {

void SoundCollector::start(int rateHz, Index channels) {
    rateHz_ = rateHz;
    channels_ = channels;
    length_ = 0;
    blocks_.clear();
}

void SoundCollector::take(const Matrix& block) {
    constexpr Index cellsBetweenChecks = 1U << 24U;
    const Index earlierCells = length_ * channels_;
    blocks_.push_back(block);
    length_ += block.n_rows;
    if (length_ * channels_ / cellsBetweenChecks > earlierCells / cellsBetweenChecks) {
        requireMemory(1.2 * static_cast<double>(length_ * channels_ * sizeof(float)),
                      "Reading " + inQuotes(path_.string()), "Use a shorter part of it.");
    }
}

Sound SoundCollector::finish() {
    Sound sound{rateHz_, unfilledMatrix(length_, channels_)};
    Index row = 0;
    for (Matrix& block : blocks_) {
        sound.samples.submat(row, 0, arma::size(block)) = block;
        row += block.n_rows;
        block.reset();
    }
    return sound;
}

SoundFile readSound(const InputFile& file, const Context& context) {
    SoundCollector collector(file.path());
    const BlockSink sink{[&](int rateHz, Index channels) { collector.start(rateHz, channels); },
                         [&](const Matrix& block, double /*fraction*/) { collector.take(block); }};
    const SoundFacts facts = decodeWhole(file, sink, context).facts;
    return {collector.finish(), facts.warnings(file.path())};
}

Sound readOpening(const InputFile& file, double seconds, const Context& context) {
    std::atomic<bool> enough = false;
    SoundCollector collector(file.path());
    double samplesLeft = 0;
    const BlockSink sink{[&](int rateHz, Index channels) {
                             collector.start(rateHz, channels);
                             samplesLeft = seconds * rateHz;
                         },
                         [&](const Matrix& block, double /*fraction*/) {
                             context.throwIfCancelled();
                             collector.take(block);
                             samplesLeft -= static_cast<double>(block.n_rows);
                             enough = samplesLeft <= 0;
                         }};
    try {
        decodeWhole(file, sink, Context(1, &enough));
    } catch (const Cancelled&) {
        context.throwIfCancelled();
    }
    return collector.finish();
}

} // namespace tessera
