#pragma once

#include "core/library/Bytes.h"
#include "core/library/DiskCache.h"
#include "core/storage/codecs/Decoding.h"

#include <map>
#include <unordered_map>

namespace tessera {

/// What is known of a file's content, for as long as its status stays the same.
struct FileRecord {
    platform::FileStatus status;
    std::uint64_t fingerprint = 0;
    SoundFacts facts;
    /// Why it is no sound. Empty when it is one.
    std::string refusal;
};

void putFacts(ByteWriter& writer, const SoundFacts& facts);
SoundFacts getFacts(ByteReader& reader);

/// Remembers files by their absolute paths, so that they need not be opened again. The files of a folder share one
/// entry of the cache. For one thread at a time.
class FileIndex {
public:
    explicit FileIndex(DiskCache& cache) : cache_(&cache) {}

    /// Null when the file is unknown, or has changed.
    const FileRecord* find(const std::string& path, const platform::FileStatus& status);
    void remember(const std::string& path, FileRecord record);
    void save();

private:
    struct Known {
        FileRecord record;
        /// Whether this process has seen the file as the record has it.
        bool confirmed = false;
    };

    struct Folder {
        std::unordered_map<std::string, Known> files;
        bool changed = false;
    };

    /// `path` ends in a slash.
    Folder& folderAt(std::string_view path);
    /// Adds the stored records of the files that `folder` has not confirmed.
    void mergeStored(std::string_view path, Folder& folder) const;

    DiskCache* cache_;
    std::map<std::string, Folder, std::less<>> folders_;
};

} // namespace tessera
