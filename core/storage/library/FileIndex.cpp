#include "core/storage/library/FileIndex.h"

#include "core/base/Text.h"

namespace tessera {
namespace {

std::string keyOfFolder(std::string_view path) {
    return join("files ", decodingVersion(), " ", path);
}

} // namespace

void putFacts(ByteWriter& writer, const SoundFacts& facts) {
    writer.put(facts.decoder, facts.seeking, facts.rateHz, facts.channels, facts.length, facts.nonNumbers,
               facts.damaged, facts.isExport);
}

SoundFacts getFacts(ByteReader& reader) {
    SoundFacts facts;
    reader.get(facts.decoder, facts.seeking, facts.rateHz, facts.channels, facts.length, facts.nonNumbers,
               facts.damaged, facts.isExport);
    return facts;
}

void FileIndex::mergeStored(std::string_view path, Folder& folder) const {
    const std::string stored = cache_->find(keyOfFolder(path)).value_or("");
    for (ByteReader reader(stored); !reader.rest().empty();) {
        std::string name;
        FileRecord record{{platform::FileKind::Regular}};
        platform::FileStatus& status = record.status;
        reader.get(name, status.bytes, status.modifiedNs, status.changedNs, status.inode, record.fingerprint,
                   record.refusal);
        record.facts = getFacts(reader);
        if (Known& known = folder.files[name]; !known.confirmed) {
            known.record = std::move(record);
        }
    }
}

FileIndex::Folder& FileIndex::folderAt(std::string_view path) {
    if (const auto known = folders_.find(path); known != folders_.end()) {
        return known->second;
    }
    Folder& folder = folders_[std::string(path)];
    mergeStored(path, folder);
    return folder;
}

const FileRecord* FileIndex::find(const std::string& path, const platform::FileStatus& status) {
    const Index nameStart = path.rfind('/') + 1;
    auto& files = folderAt({path.data(), nameStart}).files;
    const auto known = files.find(path.substr(nameStart));
    if (known == files.end()) {
        return nullptr;
    }
    known->second.confirmed = known->second.record.status == status;
    return known->second.confirmed ? &known->second.record : nullptr;
}

void FileIndex::remember(const std::string& path, FileRecord record) {
    const Index nameStart = path.rfind('/') + 1;
    Folder& folder = folderAt({path.data(), nameStart});
    folder.files[path.substr(nameStart)] = {std::move(record), true};
    folder.changed = true;
}

void FileIndex::save() {
    for (auto& [path, folder] : folders_) {
        if (!std::exchange(folder.changed, false)) {
            continue;
        }
        // Another process may have read other files of this folder meanwhile.
        mergeStored(path, folder);
        ByteWriter writer;
        for (const auto& [name, known] : folder.files) {
            const platform::FileStatus& status = known.record.status;
            if (known.confirmed || platform::statusOf(path + name) == status) {
                writer.put(name, status.bytes, status.modifiedNs, status.changedNs, status.inode,
                           known.record.fingerprint, known.record.refusal);
                putFacts(writer, known.record.facts);
            }
        }
        cache_->put(keyOfFolder(path), {writer.bytes()});
    }
}

} // namespace tessera
