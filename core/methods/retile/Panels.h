#pragma once

#include "core/methods/retile/Job.h"

namespace tessera::retile {

/// A gallery of the tiles, their activations as a piano roll, the model, and the sound that the stage is about.
View viewOf(const Job& job, const Snapshot& snapshot, const Settings& options);

/// The activation that the piano roll holds at a cell.
Cell startOfNoteAt(const Job& job, const Snapshot& snapshot, Cell onRoll);

Grid timeGridOf(const CqtGrid& grid);
/// Shifts in semitones, with none in the middle.
Grid transpositionGridOf(const CqtGrid& grid, Index shifts);

} // namespace tessera::retile
