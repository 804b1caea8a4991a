#include "core/storage/library/Library.h"

#include <chrono>

namespace tessera {
namespace {

/// A file of which only the header has been read. It is scanned when somebody wants its samples.
class UnscannedRecording : public Recording {
public:
    UnscannedRecording(std::string path, const SoundFacts& promised, std::shared_ptr<LibraryStores> stores)
        : path_(std::move(path)), promised_(promised), stores_(std::move(stores)) {}

    [[nodiscard]] int rateHz() const override { return promised_.rateHz; }
    [[nodiscard]] Index channels() const override { return promised_.channels; }
    [[nodiscard]] Index length() const override { return promised_.length; }
    [[nodiscard]] std::uint64_t fingerprint() const override { return 0; }

    /// What the header promised and the file lacks is silence.
    [[nodiscard]] Matrix read(Range samples, const Context& context) const override {
        const SharedRecording real = scanned(context);
        Matrix found =
            real->read({std::min(samples.begin, real->length()), std::min(samples.end, real->length())}, context);
        found.resize(samples.size(), channels());
        return found;
    }

    [[nodiscard]] SharedAnalysisData analysisData(const Analysis& analysis, const Context& context) const override {
        return scanned(context)->analysisData(analysis, context);
    }

private:
    [[nodiscard]] SharedRecording scanned(const Context& context) const {
        return *scanned_.get([&]() -> SharedRecording {
            const FileRecording::Scanned result = FileRecording::scan(path_, {}, stores_, context);
            if (!result.recording) {
                throw NotSound(path_, result.record.refusal);
            }
            return result.recording;
        });
    }

    std::string path_;
    SoundFacts promised_;
    std::shared_ptr<LibraryStores> stores_;
    Once<SharedRecording> scanned_;
};

/// Tells how far a scan has come. For one thread at a time.
class ScanProgress {
public:
    ScanProgress(const Library::Files& files, const Context& context, const std::function<void()>& onArrivals)
        : context_(context), onArrivals_(onArrivals) {
        for (const LibraryFile* file : files) {
            totalWork_ += workOf(*file);
        }
        context_.report(activity, 0, 1);
    }

    /// In bytes. Opening a file costs about as much as decoding 50 kB of it.
    static double workOf(const LibraryFile& file) {
        return 50e3 + static_cast<double>(file.status ? file.status->bytes : 0);
    }

    void noteArrival() { arrived_ = true; }

    void advance(double work) {
        using namespace std::chrono_literals;
        doneWork_ += work;
        const Clock::time_point now = Clock::now();
        if (now < nextReport_) {
            return;
        }
        nextReport_ = now + 100ms;
        context_.report(activity, static_cast<Index>(std::max(doneWork_, 0.0)), static_cast<Index>(totalWork_));
        if (onArrivals_ && now >= nextListing_ && std::exchange(arrived_, false)) {
            onArrivals_();
            // Listing must not take more than a twentieth of the time.
            nextListing_ = Clock::now() + std::max<Clock::duration>(300ms, 20 * (Clock::now() - now));
        }
    }

private:
    using Clock = std::chrono::steady_clock;
    static constexpr const char* activity = "Reading the sounds";

    const Context& context_;
    const std::function<void()>& onArrivals_;
    double totalWork_ = 0;
    double doneWork_ = 0;
    bool arrived_ = false;
    Clock::time_point nextReport_;
    Clock::time_point nextListing_;
};

/// Looking one file up takes microseconds, which is too little for a task.
void forEachFile(std::vector<LibraryFile>& files, Context& context, const std::function<void(LibraryFile&)>& work) {
    context.forEachBlock({0, files.size()}, 16, [&](Range block) {
        for (Index number = block.begin; number < block.end; ++number) {
            work(files[number]);
        }
    });
}

} // namespace

Library::Library() : stores_(std::make_shared<LibraryStores>()), index_(stores_->disk) {}

void Library::recallOne(LibraryFile& file) {
    if (!file.status || file.status->kind != platform::FileKind::Regular) {
        try {
            // Opening it gives the reason.
            file.status = InputFile(file.path).status();
        } catch (const FileError& failure) {
            file.failure = share(failure);
            return;
        }
    }
    if (const auto held = recordings_.find(file.origin);
        held != recordings_.end() && held->second->record().status == file.status) {
        file.recording = held->second;
    } else if (const FileRecord* record = index_.find(file.origin, *file.status); record == nullptr) {
        return;
    } else if (record->refusal.empty()) {
        file.recording = recordings_[file.origin] =
            std::make_shared<const FileRecording>(file.path.string(), *record, stores_);
    } else {
        file.failure = share<FileError>(NotSound(file.path, record->refusal));
    }
}

void Library::recall(std::vector<LibraryFile>& files, Context& context) {
    forEachFile(files, context, [](LibraryFile& file) { file.status = platform::statusOf(file.path); });
    for (LibraryFile& file : files) {
        recallOne(file);
    }
    forEachFile(files, context, [](LibraryFile& file) {
        file.hasAnalysisData = file.recording && file.analysis != nullptr && file.recording->recall(*file.analysis);
    });
}

void Library::readHeaders(const Files& files, Context& context) {
    context.forEachReporting("Looking at the sounds", files.size(), [&](Index number) {
        LibraryFile& file = *files[number];
        try {
            if (const std::optional<SoundFacts> promised = readHeader(InputFile(file.path))) {
                file.fromHeader = std::make_shared<const UnscannedRecording>(file.path.string(), *promised, stores_);
            }
        } catch (const FileError& failure) {
            file.failure = share(failure);
        }
    });
}

void Library::adopt(LibraryFile& file, FileRecording::Scanned scanned) {
    if (scanned.recording) {
        file.recording = recordings_[file.origin] = scanned.recording;
        file.sound = scanned.sound;
        file.hasAnalysisData = file.analysis != nullptr;
    } else {
        file.failure = share<FileError>(NotSound(file.path, scanned.record.refusal));
    }
    if (scanned.lasting) {
        index_.remember(file.origin, std::move(scanned.record));
    }
}

void Library::scan(const Files& files, Context& context, const std::function<void()>& onArrivals) {
    if (files.empty()) {
        return;
    }
    // It guards the progress, the files' results and this object's members.
    std::mutex mutex;
    ScanProgress progress(files, context, onArrivals);
    const auto scanOne = [&](Index number) {
        LibraryFile& file = *files[number];
        double reached = 0;
        const auto reach = [&](double fraction) {
            const std::lock_guard lock(mutex);
            progress.advance((fraction - std::exchange(reached, fraction)) * ScanProgress::workOf(file));
        };
        try {
            if (file.recording) {
                file.recording->analyse(*file.analysis, reach, context);
                file.hasAnalysisData = true;
            } else {
                auto scanned =
                    FileRecording::scan(file.path, {file.analysis, file.keepsSound, reach}, stores_, context);
                const std::lock_guard lock(mutex);
                adopt(file, std::move(scanned));
                progress.noteArrival();
            }
        } catch (const FileError& failure) {
            const std::lock_guard lock(mutex);
            file.failure = share(failure);
        }
        reach(1);
    };
    try {
        context.forEach(files.size(), scanOne);
    } catch (...) {
        index_.save();
        throw;
    }
    index_.save();
    stores_->disk.keepToLimit();
}

void Library::dropUnused() {
    std::erase_if(recordings_, [](const auto& entry) { return entry.second.use_count() == 1; });
}

} // namespace tessera
