#pragma once

#include "core/piece/PieceSolver.h"
#include "core/run/Catalogue.h"

namespace tessera {

/// A hash of each input's content, by its path.
using Fingerprints = std::map<std::filesystem::path, std::string>;

/// A recipe with its files read and its run made ready.
struct Prepared {
    Recipe recipe;
    SharedRun run;
    /// Every file, with its recording and no sound. An excluded input that cannot be read has no recording either.
    LoadedInputs decoded;
    /// As the method gets them: trimmed, and without the excluded ones.
    LoadedInputs inputs;
    Fingerprints fingerprints;
    /// Sentences about files that were damaged or skipped.
    std::vector<std::string> warnings;
};

/// Whether the sound is excluded, or a folder that it is in.
bool isUnticked(const Recipe& recipe, const SoundPlace& place);

class KeptSounds;
class Library;

/// Turns recipes into runs. While an earlier result is held, nothing that it shares is decoded or analysed again.
/// For one thread.
class Loader {
public:
    /// Gets the files that are known so far, as in Prepared::decoded. It may be called on any of the context's threads.
    using FilesListener = std::function<void(LoadedInputs)>;

    explicit Loader(const Catalogue& catalogue);
    ~Loader();
    Loader(const Loader&) = delete;
    Loader& operator=(const Loader&) = delete;

    /// Reads the files that the library does not know, and decodes those that the method takes whole.
    /// Throws a UsageError about the settings, a FileError, TooLarge before it decodes, or another Error.
    /// `onFiles` is called now and then while files are read, and before a refusal for memory.
    Prepared load(const Recipe& recipe, Context& context, const FilesListener& onFiles = {});

    /// The files that the method would get, with no sounds. Throws as `load` does about a file.
    LoadedInputs tickedFiles(const Recipe& recipe, Context& context);

    /// Adds the run to what has been loaded. Where the recipe keeps grains, the run ends on those.
    Prepared prepare(Prepared loaded, Context& context);

    /// The recipe with kept grains that answer to it, or with none where it has given them up. See isSettled.
    Recipe settle(Recipe recipe, Context& context);

    /// A run that only plays the grains of a settled recipe. It reads no sound that they do not use, and solves
    /// nothing.
    Prepared prepareKept(const Recipe& recipe, Context& context);

    /// See PieceSolver::nextAlternative. `loaded` is what `load` gave for a recipe with the same inputs and edits.
    std::optional<Alternative> nextAlternative(const Recipe& recipe, const Prepared& loaded, const SharedGrain& grain,
                                               const std::vector<Alternative>& earlier, Context& context);

private:
    /// Gives `prepared` the run of a settled recipe's grains, with whatever files those need.
    void addKeptRun(Prepared& prepared, const Recipe& recipe, KeptSounds sounds, Context& context);

    const Catalogue* catalogue_;
    Cache cache_;
    std::unique_ptr<Library> library_;
};

/// Sentences about the inputs whose content differs between the two.
std::vector<std::string> describeChanges(const Fingerprints& saved, const Fingerprints& now);

} // namespace tessera
