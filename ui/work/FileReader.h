#pragma once

#include "core/library/Recording.h"
#include "core/run/Worker.h"
#include "ui/work/CallQueue.h"

#include <optional>

namespace tessera::ui {

class Playback;

/// Reads recordings on a thread of its own, since a file may be long, compressed or on a slow disk, and the engine may
/// be busy. Replies arrive on the window's thread, and none arrives once it is gone. A failure is the playback's.
class FileReader {
public:
    explicit FileReader(Playback& playback) : playback_(playback) {}

    /// Plays those seconds or all of it, but no more than three minutes. It takes the place of an earlier call.
    void hear(SharedRecording recording, std::optional<Interval> seconds);

    /// The highest sample in each stretch of `stretchSamples`.
    void findPeaks(SharedRecording recording, Index stretchSamples, std::function<void(std::vector<float>)> receive);

private:
    void enqueue(Worker::Job job);

    Playback& playback_;
    Index latestHearing_ = 0;
    CallQueue replies_;
    Worker worker_{1};
};

} // namespace tessera::ui
