#pragma once

#include "core/storage/library/FileRecording.h"

namespace tessera {

/// A file that is asked of the library, and what has been found out about it.
struct LibraryFile {
    std::filesystem::path path;
    /// The absolute path.
    std::string origin;
    /// What its first reading is to produce.
    const Analysis* analysis = nullptr;
    bool keepsSound = false;

    std::optional<platform::FileStatus> status;
    /// A file that has been scanned has one of these two.
    std::shared_ptr<const FileRecording> recording;
    std::shared_ptr<const FileError> failure;
    /// Before that, it may have a recording whose length is its header's. It can be heard, and has no fingerprint.
    SharedRecording fromHeader;
    bool hasAnalysisData = false;
    SharedSound sound;

    [[nodiscard]] bool needsScan() const {
        return !failure && (!recording || (analysis != nullptr && !hasAnalysisData));
    }
};

/// The user's sound files. Each is decoded and analysed once, and known from then on, in other processes too.
/// For one thread. The recordings that it gives out are for any number, and may outlive it.
class Library {
public:
    using Files = std::vector<LibraryFile*>;

    Library();

    /// Fills in all that is known of the files without opening them.
    void recall(std::vector<LibraryFile>& files, Context& context);

    void readHeaders(const Files& files, Context& context);

    /// Reads the files on all cores, and reports its progress. What it has done is kept when it is cancelled.
    /// `onArrivals` is called now and then, on any one thread, while none of the files changes.
    void scan(const Files& files, Context& context, const std::function<void()>& onArrivals);

    /// Lets go of the recordings that nobody else holds.
    void dropUnused();

private:
    void recallOne(LibraryFile& file);
    void adopt(LibraryFile& file, FileRecording::Scanned scanned);

    std::shared_ptr<LibraryStores> stores_;
    FileIndex index_;
    /// By their absolute paths.
    std::unordered_map<std::string, std::shared_ptr<const FileRecording>> recordings_;
};

} // namespace tessera
