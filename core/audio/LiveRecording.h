#pragma once

#include "core/storage/codecs/SoundAppender.h"

#include <atomic>
#include <future>
#include <limits>
#include <vector>

namespace tessera {

class LiveChain;

/// Writes a live chain's output to disk as it happens, on a thread of its own, and the input to a second file that
/// lines up with it. Both are whole files at every moment, so a kill loses only the last instant. One for a chain at a
/// time.
class LiveRecording {
public:
    /// Replaces the file at `path`, and no other. Throws an Error when either file cannot be written.
    LiveRecording(std::shared_ptr<LiveChain> chain, std::filesystem::path path, Depth depth,
                  Index mostSamples = std::numeric_limits<Index>::max());
    /// Finishes the files, if that has not been done.
    ~LiveRecording();
    LiveRecording(const LiveRecording&) = delete;
    LiveRecording& operator=(const LiveRecording&) = delete;

    [[nodiscard]] const std::filesystem::path& path() const { return path_; }
    /// "take-input.wav" for "take.wav", with a number where that name is taken. Empty for a pipe, which has no place
    /// beside it.
    [[nodiscard]] const std::filesystem::path& inputPath() const { return inputPath_; }
    [[nodiscard]] double seconds() const;
    /// Whether writing has failed. `finish` then says why.
    [[nodiscard]] bool hasFailed() const;
    /// Writes what is left, once. Throws an Error if anything is missing from the files, which keep the rest.
    void finish();

private:
    void writeUntilFinished();
    void writeWaiting();

    std::shared_ptr<LiveChain> chain_;
    std::filesystem::path path_;
    std::filesystem::path inputPath_;
    Index mostSamples_;
    std::unique_ptr<SoundAppender> output_;
    /// Null for a pipe.
    std::unique_ptr<SoundAppender> input_;
    std::atomic<Index> samples_ = 0;
    std::atomic<bool> finishing_ = false;
    std::future<void> writing_;
};

} // namespace tessera
