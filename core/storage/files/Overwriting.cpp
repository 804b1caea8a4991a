#include "core/storage/files/Overwriting.h"

#include "core/base/Text.h"
#include "core/storage/files/InputFile.h"
#include "core/storage/files/StoredPaths.h"

#include <algorithm>

namespace tessera {
namespace {

namespace fs = std::filesystem;

constexpr const char* ownListName = ".written-by-tessera";
constexpr const char* ownListFormat = "Tessera files";

/// Unlike `isThere`, it counts a link that leads nowhere.
bool isTaken(const fs::path& path) {
    std::error_code ignored;
    return exists(symlink_status(path, ignored));
}

std::string hashOfFile(const fs::path& path, const Context& context) {
    return std::to_string(InputFile(path).fingerprint(context));
}

} // namespace

fs::path unusedName(const fs::path& wanted, const std::function<bool(const fs::path&)>& willDo) {
    fs::path place = wanted;
    for (Index number = 2; isTaken(place) && !(willDo && willDo(place)); ++number) {
        place.replace_filename(join(wanted.stem().string(), " ", number, wanted.extension().string()));
    }
    return place;
}

void FilesInUse::requireApart(const std::vector<fs::path>& outputs, const std::string& flag) const {
    const auto refuse = [&flag](const fs::path& output, const char* why) {
        throw UsageError(join(flag.empty() ? "" : "--" + flag + " ", inQuotes(output.string()), why));
    };
    // The status tells a file whatever its name, and each input is looked at only once.
    std::multimap<std::uint64_t, const fs::path*> outputsByInode;
    for (const fs::path& output : outputs) {
        if (const auto status = platform::statusOf(output); status && status->kind == platform::FileKind::Regular) {
            outputsByInode.emplace(status->inode, &output);
        }
    }
    for (Index number = 0; number < files_.size() && !outputsByInode.empty(); ++number) {
        const std::optional<platform::FileStatus> status = platform::statusOf(files_[number]);
        for (auto [twin, end] = outputsByInode.equal_range(status ? status->inode : 0); twin != end; ++twin) {
            if (platform::statusOf(*twin->second) == status) {
                refuse(*twin->second, " is also an input. Give another name.");
            }
        }
    }
    for (const fs::path& output : outputs) {
        const auto isRead = [&output](const auto& folder) {
            return folder.second(output) && liesIn(output, folder.first);
        };
        if (std::ranges::any_of(folders_, isRead)) {
            refuse(output, isThere(output) ? " is also an input. Give another name."
                                           : " would be read with the rest of its folder. Give another folder.");
        }
    }
}

OwnFiles::OwnFiles(fs::path folder, std::string kind, const Context& context)
    : folder_(std::move(folder)), kind_(std::move(kind)), context_(context) {
    const Hashes listed = readList()[kind_];
    std::error_code ignored;
    // Only what lies in the folder is looked up, so a list cannot name a file elsewhere.
    for (const fs::directory_entry& entry : fs::directory_iterator(folder_, ignored)) {
        const auto known = listed.find(entry.path().filename().string());
        if (known != listed.end() && is_regular_file(entry.symlink_status(ignored)) &&
            hashOfFile(entry.path(), context) == known->second) {
            earlier_.push_back(folder_ / known->first);
        }
    }
}

void OwnFiles::requireRoomFor(const std::vector<fs::path>& paths, const FilesInUse& inUse) const {
    inUse.requireApart(paths, kind_);
    inUse.requireApart(earlier_, kind_);
    const std::set<fs::path> replaceable(earlier_.begin(), earlier_.end());
    for (const fs::path& path : paths) {
        if (isTaken(path) && !replaceable.contains(path)) {
            throw UsageError(join("The ", kind_, " would replace ", inQuotes(path.string()),
                                  ", which is not as Tessera wrote it. Move that file, or choose another folder."));
        }
    }
}

std::map<std::string, OwnFiles::Hashes> OwnFiles::readList() const {
    constexpr Index mostListBytes = 100'000'000;
    std::map<std::string, Hashes> list;
    try {
        readDocument(InputFile(folder_ / ownListName).readAll(mostListBytes, "list"), ownListFormat, 1,
                     [&list](const JsonField& document, Index /*version*/) {
                         for (const JsonField& file : document.itemsOf("files")) {
                             list[file.textOf("kind")][pathFromJson(file.at("name"))] = file.textOf("hash");
                         }
                     });
    } catch (const Error&) {
        // With no list, or a damaged one, every file is the user's.
        return {};
    }
    return list;
}

void OwnFiles::write(const fs::path& path, const std::vector<std::string_view>& pieces) {
    staged_.makeFolder(folder_);
    written_[path.filename().string()] = hashOfFile(staged_.write(path, pieces), context_);
}

void OwnFiles::commit() {
    for (const fs::path& path : earlier_) {
        if (!written_.contains(path.filename().string())) {
            staged_.remove(path);
        }
    }
    std::map<std::string, Hashes> list = readList();
    list[kind_] = written_;
    Json document{{"format", ownListFormat}, {"version", 1}, {"files", Json::array()}};
    for (const auto& [kind, hashes] : list) {
        for (const auto& [name, hash] : hashes) {
            document["files"].push_back({{"kind", kind}, {"name", pathToJson(name)}, {"hash", hash}});
        }
    }
    staged_.makeFolder(folder_);
    staged_.write(folder_ / ownListName, {printJson(document)});
    staged_.commit(context_);
}

} // namespace tessera
