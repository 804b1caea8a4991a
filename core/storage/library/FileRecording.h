#pragma once

#include "core/base/Once.h"
#include "core/library/Recording.h"
#include "core/storage/library/RangeReader.h"

namespace tessera {

/// A sound file that has been read through once, by this process or another. It is open only during a call.
/// Its functions throw a FileError when the file is gone, or its content has changed.
class FileRecording : public Recording {
public:
    /// Is told about how much of the file has been read.
    using Progress = std::function<void(double fraction)>;

    /// What a first reading is to produce on its way.
    struct Wishes {
        const Analysis* analysis = nullptr;
        bool keepsSound = false;
        Progress progress;
    };

    struct Scanned {
        /// It may hold a refusal, and then there is no recording.
        FileRecord record;
        std::shared_ptr<const FileRecording> recording;
        SharedSound sound;
        /// Whether the record may be trusted while the file's status stays the same.
        bool lasting = true;
    };

    /// Decodes the file once, unless the cache knows its content under another name.
    static Scanned scan(const std::filesystem::path& path, const Wishes& wishes,
                        const std::shared_ptr<LibraryStores>& stores, const Context& context);

    FileRecording(std::string path, FileRecord record, std::shared_ptr<LibraryStores> stores);

    [[nodiscard]] int rateHz() const override { return record_.facts.rateHz; }
    [[nodiscard]] Index channels() const override { return record_.facts.channels; }
    [[nodiscard]] Index length() const override { return record_.facts.length; }
    [[nodiscard]] std::uint64_t fingerprint() const override { return record_.fingerprint; }
    [[nodiscard]] Matrix read(Range samples, const Context& context) const override;
    [[nodiscard]] SharedAnalysisData analysisData(const Analysis& analysis, const Context& context) const override;

    [[nodiscard]] const FileRecord& record() const { return record_; }
    /// Unlike `read`, this gives the bits of a reading from the start in every format, and keeps no blocks.
    [[nodiscard]] Sound decode(Range samples, const Context& context) const;

    /// Returns whether the analysis data are in memory or on the disk. They are in memory afterwards.
    [[nodiscard]] bool recall(const Analysis& analysis) const { return knownAnalysisData(analysis) != nullptr; }
    SharedAnalysisData analyse(const Analysis& analysis,
                               const Progress& progress, // NOLINT(modernize-use-nodiscard): it also keeps them
                               const Context& context) const;

private:
    [[nodiscard]] InputFile openUnchanged(const Context& context) const;
    void requireUnchanged(const InputFile& file) const;
    [[nodiscard]] SharedAnalysisData knownAnalysisData(const Analysis& analysis) const;
    void hold(const Analysis& analysis, const SharedAnalysisData& found) const;
    [[nodiscard]] SeekTable findSeekTable(const InputFile& file, const Context& context) const;
    /// Fills the gaps in `blocks`, which start at block `first`.
    void decodeBlocks(Index first, std::vector<SharedMatrix>& blocks, const Context& context) const;

    /// A string takes far less memory than a path, and there are many thousands of them.
    std::string path_;
    FileRecord record_;
    std::shared_ptr<LibraryStores> stores_;
    Once<SeekTable> seekTable_;

    mutable std::mutex mutex_;
    /// The latest status with which the content was seen to be the same.
    mutable platform::FileStatus status_;
    /// Only the latest analysis data are kept alive here. Others are found while somebody else holds them.
    mutable SharedAnalysisData latest_;
    mutable std::map<std::string, std::weak_ptr<const AnalysisData>> analysisData_;
};

} // namespace tessera
