#include "core/io/StagedFiles.h"

#include "core/io/OutputFile.h"
#include "core/platform/File.h"

#include <random>

namespace tessera {

namespace fs = std::filesystem;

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
    std::random_device chance;
    const std::string name = ".tessera-" + std::to_string(chance()) + "-" + std::to_string(chance());
    return waiting_.emplace_back(Waiting{destination.parent_path() / name, destination}).hidden;
}

void StagedFiles::write(const fs::path& path, const std::vector<std::string_view>& pieces) {
    if (isDeviceOrPipe(path)) {
        writeAtomically(path, pieces);
        return;
    }
    const fs::path hidden = reserve(path);
    try {
        platform::replaceFile(hidden, pieces, platform::Durability::Durable);
    } catch (const std::system_error& failure) {
        refuseToWrite(path, failure.code());
    }
}

void StagedFiles::commit(const Context& context) {
    context.throwIfCancelled();
    for (const Waiting& file : waiting_) {
        try {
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

} // namespace tessera
