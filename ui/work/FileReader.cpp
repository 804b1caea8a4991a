#include "ui/work/FileReader.h"

#include "core/base/Sound.h"
#include "core/library/Peaks.h"
#include "ui/Strings.h"
#include "ui/work/Playback.h"

namespace tessera::ui {

void FileReader::enqueue(Worker::Job job) {
    worker_.enqueue(std::move(job), [this](const std::string& message) {
        replies_.post([this, message] { emit playback_.failed(toQt(message)); });
    });
}

void FileReader::hear(SharedRecording recording, std::optional<Interval> seconds) {
    constexpr double mostSeconds = 180;
    Interval heard = seconds.value_or(Interval{0, recording->seconds()});
    heard.high = std::min(heard.high, heard.low + mostSeconds);
    const Range samples = Grid{0, 1.0 / recording->rateHz()}.cellsIn(heard, recording->length());
    if (samples.size() == 0) {
        return;
    }
    enqueue([this, samples, number = ++latestHearing_, whole = std::move(recording)](Context& context) {
        const SharedSound sound = share(Sound{whole->rateHz(), whole->read(samples, context)});
        replies_.post([this, number, sound] {
            if (number == latestHearing_) {
                playback_.audition(sound);
            }
        });
    });
}

void FileReader::findPeaks(SharedRecording recording, Index stretchSamples,
                           std::function<void(std::vector<float>)> receive) {
    enqueue([this, stretchSamples, whole = std::move(recording), reply = std::move(receive)](Context& context) {
        replies_.post([reply, peaks = peaksOf(*whole, stretchSamples, context)] { reply(peaks); });
    });
}

} // namespace tessera::ui
