#pragma once

#include "app/cli/Call.h"
#include "app/cli/FigureFlags.h"
#include "core/base/Error.h"
#include "core/storage/export/Results.h"
#include "core/storage/export/Stems.h"

namespace tessera::cli {

/// A flag about outputs that takes a path or other free text.
struct OutputFlag {
    std::string key;
    /// FILE and DIR are outputs themselves. Other kinds adjust one, and a switch has no kind.
    std::string kind;
    std::string help;
    std::string group = "Outputs";
};

std::vector<OutputFlag> outputFlags();
/// The flags about outputs that take a choice or a number, each after its group.
std::vector<std::pair<std::string, Parameter>> outputChoices();

/// What a call asks to have written.
struct Outputs {
    /// By their flag.
    std::map<std::string, std::filesystem::path> paths;
    SoundOptions sound;
    Grouping grouping = Grouping::BySound;
    bool skipsSilent = false;
    bool bakesGrains = false;
    FileNaming grainNaming = FileNaming::FromSource;
    std::optional<double> iteration;
    FigureFlags figure;

    /// What no output may replace. `requireHarmless` adds to it.
    FilesInUse inUse;

    /// Throws a UsageError for a wrong value, and an Error for a place that cannot be written.
    explicit Outputs(const Call& call);

    /// Throws a UsageError when an output would replace an input, or a file of the user's that no flag names.
    void requireHarmless(const Prepared& loaded, const Context& context);
};

} // namespace tessera::cli
