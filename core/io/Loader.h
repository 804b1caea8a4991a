#pragma once

#include "core/run/Catalogue.h"

namespace tessera {

/// A hash of each input's content, by its path.
using Fingerprints = std::map<std::filesystem::path, std::string>;

/// A recipe with its files read and its run made ready.
struct Prepared {
    Recipe recipe;
    SharedRun run;
    /// Every file, whole. An excluded input that cannot be read is listed too, with no sound and no recording.
    LoadedInputs decoded;
    /// As the method gets them: trimmed, and without the excluded ones.
    LoadedInputs inputs;
    Fingerprints fingerprints;
    /// Sentences about files that were damaged or skipped.
    std::vector<std::string> warnings;

    /// Whether `file` is one of the inputs, under whatever name.
    [[nodiscard]] bool reads(const std::filesystem::path& file) const;
};

/// Turns recipes into runs. While an earlier result is held, nothing that it shares is decoded or analysed again.
/// For one thread.
class Loader {
public:
    explicit Loader(const Catalogue& catalogue) : catalogue_(&catalogue) {}

    /// Reads the files. Throws a UsageError about the settings, a FileError, or another Error.
    Prepared load(const Recipe& recipe, Context& context);

    /// Adds the run to what has been loaded.
    Prepared prepare(Prepared loaded, Context& context);

private:
    struct Entry;
    void read(std::vector<Entry>& entries, Context& context);
    void add(const Input& input, Index number, const InputRole& role, Prepared& into, Context& context);
    LoadedFile edited(LoadedFile file, const Edit& edit);

    const Catalogue* catalogue_;
    Cache cache_;
};

/// Sentences about the inputs whose content differs between the two.
std::vector<std::string> describeChanges(const Fingerprints& saved, const Fingerprints& now);

} // namespace tessera
