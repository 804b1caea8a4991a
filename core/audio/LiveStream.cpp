#include "core/audio/LiveStream.h"

#include "core/base/Sound.h"

namespace tessera {

LiveStream::LiveStream(std::unique_ptr<LiveProcessor> processor, const Settings& settings, const std::string& input,
                       const std::string& output, Index threads)
    : chain_(std::move(processor), settings), processing_([this, threads](const std::stop_token& stop) {
          Context context(threads);
          while (!stop.stop_requested()) {
              // Polling, since waking a thread would make the callback take a lock.
              if (!chain_.processBlock(context)) {
                  std::this_thread::sleep_for(std::chrono::milliseconds(1));
              }
          }
      }),
      device_({output, input, true, static_cast<double>(chain_.processor().rateHz())},
              [this](std::span<const float> samples, std::span<float> stereo, double /*rateHz*/) {
                  chain_.exchange(samples, stereo);
              }) {}

void LiveRecording::append(std::vector<float> pairs) {
    length_ += pairs.size() / 2;
    pieces_.push_back(std::move(pairs));
}

bool LiveRecording::isFull() const {
    return static_cast<double>(2 * sizeof(float) * length_) > mostBytes_;
}

Sound LiveRecording::sound() const {
    Sound whole{rateHz_, unfilledMatrix(length_, 2)};
    Index count = 0;
    for (const std::vector<float>& piece : pieces_) {
        for (const float sample : piece) {
            whole.samples(count / 2, count % 2) = sample;
            ++count;
        }
    }
    return whole;
}

} // namespace tessera
