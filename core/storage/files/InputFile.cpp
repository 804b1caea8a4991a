#include "core/storage/files/InputFile.h"

#include "core/base/Random.h"
#include "core/base/Text.h"

#include <algorithm>
#include <cstring>
#include <set>

namespace tessera {
namespace {

namespace fs = std::filesystem;

void collectFiles(const fs::path& folder, std::set<fs::path>& seen, std::vector<fs::path>& files,
                  const Context& context) {
    context.throwIfCancelled();
    std::error_code failure;
    if (!seen.insert(platform::realPathOf(folder)).second) {
        return;
    }
    std::vector<fs::directory_entry> entries(fs::directory_iterator(folder, failure), {});
    if (failure) {
        // The folder is listed as a file, so that the attempt to open it reports why it cannot be read.
        files.push_back(folder);
    }
    // Paths are slow to compare and to move, and there may be many thousands.
    std::vector<std::pair<std::string, const fs::directory_entry*>> byName;
    for (const fs::directory_entry& entry : entries) {
        const std::string path = entry.path().generic_string();
        byName.emplace_back(path.substr(path.rfind('/') + 1), &entry);
    }
    std::ranges::sort(byName);
    for (const auto& [name, entry] : byName) {
        if (name.starts_with('.')) {
            continue;
        }
        failure.clear();
        if (entry->is_directory(failure)) {
            if (!exists(entry->path() / collectedMark, failure)) {
                collectFiles(entry->path(), seen, files, context);
            }
        } else if (failure != std::errc::too_many_symbolic_link_levels) {
            files.push_back(entry->path());
        }
    }
}

} // namespace

FileError::FileError(fs::path file, std::string why, const std::string& advice)
    : Error(join("Cannot open ", inQuotes(file.string()), ": ", why, ". ", advice)), path(std::move(file)),
      cause(std::move(why)) {}

std::string FileError::asSkipped() const {
    return join("Skipped ", inQuotes(path.string()), ": ", cause, ".");
}

FileError noSoundsIn(const fs::path& folder) {
    return {folder, "the folder holds no sound files", "Choose one that does."};
}

InputFile::InputFile(fs::path path) : path_(std::move(path)) {
    try {
        handle_ = platform::File::toRead(path_);
        status_ = handle_.status();
    } catch (const std::system_error& failure) {
        throw FileError(path_, lowerCase(failure.code().message()),
                        failure.code() == std::errc::permission_denied ? "Check its permissions." : "Check its name.");
    }
    if (status_.kind != platform::FileKind::Regular) {
        throw FileError(path_,
                        status_.kind == platform::FileKind::Folder ? "it is a folder" : "it is a pipe or a device",
                        "Give a file.");
    }
}

std::string InputFile::read(Index offset, Index count) const {
    std::string content(std::min(count, bytes() - std::min(offset, bytes())), '\0');
    try {
        content.resize(handle_.readAt(offset, content));
    } catch (const std::system_error& failure) {
        throw FileError(path_, lowerCase(failure.code().message()), "Check the disk.");
    }
    return content;
}

std::string InputFile::readAll(Index mostBytes, const std::string& kind) const {
    if (bytes() > mostBytes) {
        throw FileError(
            path_,
            join("it is larger than the ", formatBytes(static_cast<double>(mostBytes)), " that a ", kind, " may have"),
            "Check its name.");
    }
    return read(0, bytes());
}

std::uint64_t InputFile::fingerprint(const Context& context) const {
    constexpr Index chunkBytes = 1U << 16U;
    std::uint64_t hash = scramble(bytes());
    for (Index offset = 0; offset < bytes(); offset += chunkBytes) {
        context.throwIfCancelled();
        std::string chunk = read(offset, chunkBytes);
        chunk.resize(divideRoundingUp(chunk.size(), sizeof hash) * sizeof hash);
        for (Index at = 0; at < chunk.size(); at += sizeof hash) {
            std::uint64_t word = 0;
            std::memcpy(&word, &chunk[at], sizeof word);
            hash += scramble(word ^ ((offset + at + 1) * 0x9e3779b97f4a7c15ULL));
        }
    }
    return hash;
}

std::vector<fs::path> filesUnder(const fs::path& folder, const Context& context) {
    std::set<fs::path> seen;
    std::vector<fs::path> files;
    collectFiles(folder, seen, files, context);
    return files;
}

} // namespace tessera
