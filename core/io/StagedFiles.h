#pragma once

#include "core/base/Context.h"

#include <filesystem>
#include <string_view>
#include <vector>

namespace tessera {

/// Files that belong together. Each waits under a hidden name until all are complete, so an export that fails or is
/// cancelled leaves every folder as it found it.
class StagedFiles {
public:
    StagedFiles() = default;
    /// Removes whatever has not been committed, and the folders that were made for it.
    ~StagedFiles();
    StagedFiles(const StagedFiles&) = delete;
    StagedFiles& operator=(const StagedFiles&) = delete;

    /// Makes the folders on the way to `folder`.
    void makeFolder(const std::filesystem::path& folder);
    /// A device or a pipe cannot wait, and gets its bytes at once.
    void write(const std::filesystem::path& path, const std::vector<std::string_view>& pieces);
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
    };

    std::vector<Waiting> waiting_;
    std::vector<std::filesystem::path> outdated_;
    /// The outer ones first.
    std::vector<std::filesystem::path> madeFolders_;
};

} // namespace tessera
