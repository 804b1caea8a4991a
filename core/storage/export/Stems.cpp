#include "core/storage/export/Stems.h"

#include "core/platform/Names.h"
#include "core/run/Unplayed.h"
#include "core/storage/files/StoredPaths.h"

namespace tessera {
namespace {

struct SoundFolder {
    /// Tells folders of one name apart.
    std::filesystem::path path;
    std::string name;
};

/// A sound that is in no folder, such as a built-in one, stands for itself.
SoundFolder folderOf(const Part& part, const Recipe& recipe) {
    const SoundPlace& place = part.id.sound;
    const auto inputs = recipe.inputs.find(place.role);
    if (inputs == recipe.inputs.end() || place.input >= inputs->second.size()) {
        return {part.name, part.name};
    }
    const Input& input = inputs->second[place.input];
    if (!input.builtIn.empty()) {
        return {input.builtIn, input.builtIn};
    }
    const std::filesystem::path given = wholePath(input.path).lexically_normal();
    const std::filesystem::path outer = place.member.empty() ? given.parent_path() : given;
    const std::filesystem::path inner = std::filesystem::path(place.member).parent_path();
    return {outer / inner, Input{outer}.name() + (inner.empty() ? "" : "/" + inner.generic_string())};
}

std::string stemName(const std::string& partName, const std::string& number) {
    std::string name = partName == number ? "part" : withoutSuffix(onOneLine(partName));
    std::ranges::replace(name, '/', '-');
    // File systems allow 255 bytes. The cut falls between two letters of UTF-8.
    Index length = std::min<Index>(name.size(), 200);
    while (length > 0 && (static_cast<unsigned char>(name[length]) & 0xc0U) == 0x80) {
        --length;
    }
    return name.substr(0, length);
}

} // namespace

std::string withoutSuffix(std::string name) {
    if (const std::size_t dot = name.rfind('.'); dot != std::string::npos && dot > 0 && name.size() - dot <= 5) {
        name.erase(dot);
    }
    return name;
}

std::vector<PartGroup> grouped(const std::vector<Part>& parts, const Recipe& recipe, Grouping grouping) {
    std::vector<PartGroup> groups;
    std::map<std::filesystem::path, Index> groupsByFolder;
    for (Index part = 0; part < parts.size(); ++part) {
        if (grouping == Grouping::BySound) {
            groups.push_back({parts[part].name, {part}});
            continue;
        }
        const SoundFolder folder = folderOf(parts[part], recipe);
        const auto [entry, isNew] = groupsByFolder.try_emplace(folder.path, groups.size());
        if (isNew) {
            groups.push_back({folder.name});
        }
        groups[entry->second].parts.push_back(part);
    }
    return groups;
}

std::vector<std::filesystem::path> stemPaths(const std::filesystem::path& folder,
                                             const std::vector<PartGroup>& groups) {
    const Index digits = std::max<Index>(2, std::to_string(groups.size()).size());
    std::vector<std::filesystem::path> paths;
    for (const PartGroup& group : groups) {
        const std::string number = std::to_string(paths.size() + 1);
        paths.push_back(folder / platform::usableName(join(std::string(digits - number.size(), '0'), number, "-",
                                                           stemName(group.name, number), ".wav")));
    }
    return paths;
}

Stems::Stems(const Snapshot& snapshot, Recipe recipe)
    : recipe_(std::move(recipe)), parts_(snapshot.run().as<MadeOfParts>().parts()), unused_(unplayedSounds(snapshot)) {
    const auto* grains = snapshot.run().facet<MadeOfGrains>();
    const SharedArrangement arrangement = grains == nullptr ? nullptr : grains->arrangement(snapshot);
    shape_ = arrangement ? SoundShape{arrangement->rateHz, arrangement->channels, arrangement->lengthSamples}
                         : SoundShape::of(*snapshot.result());
}

bool Stems::mayBeHeard(const PartGroup& group) const {
    return std::ranges::any_of(group.parts, [this](Index part) { return !unused_.contains(parts_[part].id.sound); });
}

ExportSize Stems::size(const StemOptions& options) const {
    const auto files = std::ranges::count_if(
        groups(options.grouping), [&](const PartGroup& group) { return !options.skipsSilent || mayBeHeard(group); });
    return {static_cast<Index>(files), static_cast<double>(files) * shape_.bytesAs(options.sound), options.skipsSilent};
}

Remarks Stems::write(const std::filesystem::path& folder, const Snapshot& snapshot, const StemOptions& options,
                     const FilesInUse& inUse) const {
    const std::vector<PartGroup> all = groups(options.grouping);
    const std::vector<std::filesystem::path> paths = stemPaths(folder, all);
    const Index expected = size(options).files;
    OwnFiles files(folder, "stems", snapshot.context());
    files.requireRoomFor(paths, inUse);
    SoundEncoder encoder(snapshot, recipe_, options.sound);
    for (Index number = 0, done = 0; number < all.size(); ++number) {
        if (options.skipsSilent && !mayBeHeard(all[number])) {
            continue;
        }
        snapshot.context().report("Writing stems", done++, expected);
        const Sound stem = snapshot.run().as<MadeOfParts>().renderParts(snapshot, all[number].parts);
        if (!options.skipsSilent || !encoder.isSilent(stem)) {
            files.write(paths[number], {encoder.encode(stem)});
        }
    }
    files.commit();
    return encoder.remarksOn(folder);
}

} // namespace tessera
