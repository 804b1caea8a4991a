#pragma once

#include "core/io/SoundOutput.h"
#include "core/recipe/Recipe.h"
#include "core/run/Session.h"

// A snapshot's numbers as files, for the window and the command line alike.

namespace tessera {

/// NumPy's format: float32, with the matrix's rows first.
void writeNpy(const std::filesystem::path& path, const Matrix& matrix);

/// Each of the run's matrices as NAME.npy. Makes the folder if it is missing.
void writeMatrices(const std::filesystem::path& folder, const Snapshot& snapshot);

/// Where each part's stem goes, named so that they sort in order: 01-kick.wav.
std::vector<std::filesystem::path> stemPaths(const std::filesystem::path& folder, const Run& run);

/// Makes the folder if it is missing. A stem that would clip is written in floats.
void writeStems(const std::filesystem::path& folder, const Snapshot& snapshot, Depth depth);

/// CSV, in which a file's name stays text in a spreadsheet.
void writeGrains(const std::filesystem::path& path, const std::vector<ListedGrain>& grains);

/// The raw cost at the end of each iteration of the snapshot's stage, from iteration 1 up to the snapshot.
std::vector<double> costsByIteration(const Snapshot& snapshot);

void writeReport(const std::filesystem::path& path, const Recipe& recipe, const Snapshot& snapshot, double seconds);

} // namespace tessera
