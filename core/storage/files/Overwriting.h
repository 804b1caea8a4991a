#pragma once

#include "core/storage/files/StagedFiles.h"

#include <functional>
#include <map>

// The one rule for the user's files. Tessera replaces or removes only a file that the user named, or one that it can
// tell it wrote and that nothing else may depend on.
//
// - A file that the user named is replaced, unless it is among the FilesInUse.
// - A file that Tessera names, and that a session or a project may play, takes an unusedName.
// - Stems and matrices are Tessera's to replace for as long as OwnFiles finds them unchanged.
namespace tessera {

/// `wanted`, or else "name 2.wav" and so on: the first that nothing has, or whose file `willDo`.
std::filesystem::path unusedName(const std::filesystem::path& wanted,
                                 const std::function<bool(const std::filesystem::path&)>& willDo = {});

/// What a job reads, which none of its outputs may replace or become part of. See core/storage/export/InputsInUse.h.
class FilesInUse {
public:
    /// Says whether an output, which may or may not be there already, would be read.
    using Reader = std::function<bool(const std::filesystem::path&)>;

    void addFile(const std::filesystem::path& file) { files_.push_back(file.string()); }
    void addFolder(std::filesystem::path folder, Reader reads) {
        folders_.emplace_back(std::move(folder), std::move(reads));
    }

    /// Throws a UsageError for the first that is in use, under whatever name. `flag` asked for it, and may be empty.
    void requireApart(const std::vector<std::filesystem::path>& outputs, const std::string& flag = {}) const;

private:
    /// A string takes far less memory than a path, and there may be many thousands.
    std::vector<std::string> files_;
    std::vector<std::pair<std::filesystem::path, Reader>> folders_;
};

/// The files of one kind that Tessera has written into a folder, such as stems. Each export takes the place of the one
/// before. A hidden list in the folder has their names and a hash of each, so a file that the user has changed, renamed
/// or put there is known to be theirs.
class OwnFiles {
public:
    /// `kind` is also the flag that asks for them.
    OwnFiles(std::filesystem::path folder, std::string kind, const Context& context);

    /// Throws a UsageError when a file of the user's has one of these names, or when one of them or of the earlier
    /// export is in use.
    void requireRoomFor(const std::vector<std::filesystem::path>& paths, const FilesInUse& inUse) const;

    /// There must be room for `path`. It makes the folder if that is missing.
    void write(const std::filesystem::path& path, const std::vector<std::string_view>& pieces);

    /// Puts the new files in place, and removes the rest of the earlier export.
    void commit();

private:
    /// The hash of each file, by its name.
    using Hashes = std::map<std::string, std::string>;

    [[nodiscard]] std::map<std::string, Hashes> readList() const;

    std::filesystem::path folder_;
    std::string kind_;
    const Context& context_;
    std::vector<std::filesystem::path> earlier_;
    Hashes written_;
    StagedFiles staged_;
};

} // namespace tessera
