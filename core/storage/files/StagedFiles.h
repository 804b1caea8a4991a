#pragma once

#include "core/base/Context.h"
#include "core/platform/File.h"

#include <filesystem>
#include <set>
#include <string_view>
#include <vector>

namespace tessera {

/// Files that belong together. Each waits out of sight until all are complete, so an export that fails or is cancelled
/// leaves every folder as it found it. core/storage/files/Overwriting.h says which files may be replaced.
class StagedFiles {
public:
    StagedFiles() = default;
    /// Removes whatever has not been committed, and the folders that were made for it.
    ~StagedFiles();
    StagedFiles(const StagedFiles&) = delete;
    StagedFiles& operator=(const StagedFiles&) = delete;

    /// Makes the folders on the way to `folder`.
    void makeFolder(const std::filesystem::path& folder);

    /// Returns where the bytes can be read until the commit. A device or a pipe cannot wait, and gets them at once.
    std::filesystem::path write(const std::filesystem::path& path, const std::vector<std::string_view>& pieces);

    /// Replaces nothing. Returns `wanted` or a numbered form of it, which is either new or has these bytes already.
    std::filesystem::path add(const std::filesystem::path& wanted, std::string_view bytes);

    /// For a library that writes by itself: the name under which it is to write what will become `path`.
    [[nodiscard]] std::filesystem::path reserve(const std::filesystem::path& path);

    /// Has an old file go when the new ones come.
    void remove(const std::filesystem::path& path) { outdated_.push_back(path); }

    /// The last chance to cancel. Then the files take their names, in the order in which they were written.
    void commit(const Context& context);

private:
    struct Waiting {
        std::filesystem::path hidden;
        std::filesystem::path destination;
        /// Where there is one, the file takes its hidden name only at the commit.
        std::optional<platform::File> nameless;
    };

    std::vector<Waiting> waiting_;
    std::vector<std::filesystem::path> outdated_;
    /// The outer ones first.
    std::vector<std::filesystem::path> madeFolders_;
    std::set<std::filesystem::path> sweptFolders_;
};

/// StagedFiles::add for one file.
std::filesystem::path addFile(const std::filesystem::path& wanted, std::string_view bytes);

} // namespace tessera
