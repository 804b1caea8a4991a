#include "core/audio/LiveRecording.h"

#include "core/base/Sound.h"

namespace tessera {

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
