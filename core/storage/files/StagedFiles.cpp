#include "core/storage/files/StagedFiles.h"

#include "core/base/Text.h"
#include "core/storage/files/InputFile.h"
#include "core/storage/files/OutputFile.h"
#include "core/storage/files/Overwriting.h"
#include "core/storage/files/StoredPaths.h"

#include <algorithm>
#include <random>

namespace tessera {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view hiddenPrefix = ".tessera-";

/// Each stays open, and a process may have as few as 256 files open.
constexpr Index mostNamelessFiles = 200;

/// Removes the hidden files of an export that was killed. No export that is still running has one so old.
void removeAbandonedIn(const fs::path& folder) {
    const auto longAgo = fs::file_time_type::clock::now() - std::chrono::hours(24);
    std::error_code ignored;
    for (const fs::directory_entry& entry : fs::directory_iterator(folder, ignored)) {
        const std::string name = entry.path().filename().string();
        if (name.starts_with(hiddenPrefix) && std::ranges::count(name, '-') == 2 &&
            name.find_first_not_of("-0123456789", hiddenPrefix.size()) == std::string::npos &&
            entry.is_regular_file(ignored) && entry.last_write_time(ignored) < longAgo) {
            fs::remove(entry.path(), ignored);
        }
    }
}

bool holdsBytes(const fs::path& path, std::string_view bytes) {
    try {
        const InputFile file(path);
        return file.bytes() == bytes.size() && file.read(0, bytes.size()) == bytes;
    } catch (const FileError&) {
        return false;
    }
}

} // namespace

StagedFiles::~StagedFiles() {
    std::error_code ignored;
    for (const Waiting& file : waiting_) {
        fs::remove(file.hidden, ignored);
    }
    for (; !madeFolders_.empty(); madeFolders_.pop_back()) {
        fs::remove(madeFolders_.back(), ignored);
    }
}

void StagedFiles::makeFolder(const fs::path& folder) {
    const fs::path whole = destinationOf(folder);
    if (std::error_code ignored; !fs::is_directory(whole, ignored)) {
        const bool isTaken = fs::exists(whole, ignored);
        makeFolder(whole.parent_path());
        tessera::makeFolder(whole);
        if (!isTaken) {
            madeFolders_.push_back(whole);
        }
    }
}

fs::path StagedFiles::reserve(const fs::path& path) {
    requireWritableFile(path);
    const fs::path destination = destinationOf(path);
    const fs::path folder = destination.parent_path();
    if (sweptFolders_.insert(folder).second) {
        removeAbandonedIn(folder);
    }
    std::random_device chance;
    const Waiting& file = waiting_.emplace_back(
        Waiting{folder / join(hiddenPrefix, std::to_string(chance()), "-", std::to_string(chance())), destination,
                waiting_.size() < mostNamelessFiles ? platform::namelessFileIn(folder) : std::nullopt});
    return file.nameless ? platform::pathOfNameless(*file.nameless) : file.hidden;
}

fs::path StagedFiles::write(const fs::path& path, const std::vector<std::string_view>& pieces) {
    if (isDeviceOrPipe(path)) {
        writeAtomically(path, pieces);
        return path;
    }
    fs::path staged = reserve(path);
    try {
        const platform::File file = platform::File::toFill(staged);
        for (const std::string_view piece : pieces) {
            file.write(piece);
        }
        file.makeDurable();
    } catch (const std::system_error& failure) {
        refuseToWrite(path, failure.code());
    }
    return staged;
}

fs::path StagedFiles::add(const fs::path& wanted, std::string_view bytes) {
    fs::path place = unusedName(wanted, [bytes](const fs::path& taken) { return holdsBytes(taken, bytes); });
    if (!isThere(place)) {
        write(place, {bytes});
    }
    return place;
}

void StagedFiles::commit(const Context& context) {
    context.throwIfCancelled();
    for (const Waiting& file : waiting_) {
        try {
            if (file.nameless) {
                platform::giveName(*file.nameless, file.hidden);
            }
            platform::moveOver(file.hidden, file.destination);
        } catch (const std::system_error& failure) {
            refuseToWrite(file.destination, failure.code());
        }
    }
    for (const fs::path& path : outdated_) {
        if (std::error_code failure; fs::is_regular_file(path, failure) && !fs::remove(path, failure)) {
            refuseToWrite(path, failure);
        }
    }
    waiting_.clear();
    outdated_.clear();
    madeFolders_.clear();
}

fs::path addFile(const fs::path& wanted, std::string_view bytes) {
    StagedFiles files;
    files.makeFolder(wholePath(wanted).parent_path());
    fs::path place = files.add(wanted, bytes);
    files.commit(Context(1));
    return place;
}

} // namespace tessera
