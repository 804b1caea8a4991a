#pragma once

#include "core/base/Index.h"

#include <filesystem>
#include <memory>
#include <optional>
#include <string>

namespace tessera {

/// Goes through a ZIP archive entry by entry. A failure is an Error that says what is wrong with "it", the archive.
class ZipReader {
public:
    /// As the archive has it. The name may be any path.
    struct Entry {
        std::string name;
        Index bytes = 0;
    };

    explicit ZipReader(const std::filesystem::path& path);

    /// Moves on to the next entry. Empty after the last.
    std::optional<Entry> next();
    /// The content of that entry, which is never longer than the entry said.
    [[nodiscard]] std::string read();

private:
    std::unique_ptr<void, int (*)(void*)> archive_;
    std::optional<Entry> entry_;
};

} // namespace tessera
