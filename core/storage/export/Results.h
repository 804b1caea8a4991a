#pragma once

#include "core/recipe/Recipe.h"
#include "core/run/Session.h"
#include "core/storage/export/ExportSize.h"
#include "core/storage/files/Overwriting.h"

// A snapshot's numbers as files, for the window and the command line alike.

namespace tessera {

/// By the name of their file.
using NamedMatrices = std::map<std::string, SharedMatrix>;

ExportSize sizeOf(const NamedMatrices& matrices);
/// Each as NAME.npy, in float32 and with its rows first. Writes all or none, and makes the folder if it is missing.
/// They take the place of the matrices that Tessera wrote there before.
void writeMatrices(const std::filesystem::path& folder, const NamedMatrices& matrices, const FilesInUse& inUse,
                   const Context& context);

enum class FileNaming {
    /// "kit/snare.wav", which does not tell where the user keeps the kit.
    FromSource,
    FullPath,
};

/// The snapshot's grains, with their files named for the list.
std::vector<ListedGrain> listedGrains(const Snapshot& snapshot, const Recipe& recipe, FileNaming naming);

/// CSV, in which a file's name stays text in a spreadsheet. Its times have `decimals`.
std::string grainList(const std::vector<ListedGrain>& grains, int decimals = 4);

/// The raw cost at the end of each iteration of the snapshot's stage, from iteration 1 up to the snapshot.
std::vector<double> costsByIteration(const Snapshot& snapshot);

void writeReport(const std::filesystem::path& path, const Recipe& recipe, const Snapshot& snapshot, double seconds);

} // namespace tessera
