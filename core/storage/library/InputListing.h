#pragma once

#include "core/storage/library/Library.h"
#include "core/storage/library/Loader.h"

namespace tessera {

NothingToPlay allMuted(const std::string& role);

/// A recipe's inputs with their folders listed, while the library finds out about the files.
class InputListing {
public:
    /// Makes the built-in sounds and reads the scores and matrices. `recipe` and `method` outlive it.
    InputListing(const Recipe& recipe, const Method& method, const Catalogue& catalogue, Cache& cache,
                 Context& context);

    [[nodiscard]] std::vector<LibraryFile>& files() { return files_; }
    /// Whether the method takes the sounds of this role whole, and not by range.
    [[nodiscard]] bool takesWhole(const std::string& role) const { return !analyses_.contains(role); }
    /// The files that need a scan, of the roles that are taken whole or of the others.
    [[nodiscard]] Library::Files unscanned(bool ofWholeRoles);

    /// Throws the FileError of an input that is ticked and gives no sound, as far as that is known.
    void requireUsable() const;

    /// All files whose lengths are known so far, with no sounds but those that the scan has kept.
    [[nodiscard]] LoadedInputs listed() const;
    /// Those of `all` that are ticked, with their edits. Throws an Error for a trim or a role that leaves nothing.
    [[nodiscard]] LoadedInputs ticked(const LoadedInputs& all) const;

    [[nodiscard]] Fingerprints fingerprints() const;
    [[nodiscard]] std::vector<std::string> warnings() const;

private:
    struct Group {
        const Input* input = nullptr;
        SoundPlace place;
        bool isFolder = false;
        Range files;
        /// How much of a file's path is the folder's.
        Index prefixLetters = 0;
        /// A score, a matrix or a built-in sound, which the library has nothing to do with.
        std::optional<LoadedFile> ready;
        /// What was guessed or left out when a score or a matrix was read.
        std::vector<std::string> warnings;
    };

    void addScoreOrMatrix(Group& group, const InputRole& role, const Catalogue& catalogue, Cache& cache,
                          Context& context);
    void addFiles(Group& group, const InputRole& role, const Context& context);
    static std::string memberOf(const Group& group, const LibraryFile& file);
    [[nodiscard]] std::span<const LibraryFile> filesOf(const Group& group) const;
    [[nodiscard]] bool hasSounds(const Group& group) const;
    /// A folder's files without Tessera's own exports, unless it has no other sounds, as a folder of stems does.
    [[nodiscard]] std::vector<const LibraryFile*> offeredBy(const Group& group) const;

    const Recipe& recipe_;
    const Method& method_;
    std::map<std::string, Analysis> analyses_;
    std::vector<Group> groups_;
    std::vector<LibraryFile> files_;
    Fingerprints ofReadyFiles_;
};

} // namespace tessera
