#pragma once

#include "core/storage/formats/scores/Layout.h"
#include "core/storage/formats/scores/ScoreReading.h"

namespace tessera::scores {

std::vector<Column> columnsOf(const ScoreTable& table);

/// The notes or the hits of a table. Throws an UnclearTable, or an Error that names the line at fault.
ScoreReading readTable(const ScoreTable& table, const ScoreOptions& options);

} // namespace tessera::scores
