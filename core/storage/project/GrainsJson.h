#pragma once

#include "core/piece/KeptGrains.h"
#include "core/storage/files/JsonField.h"

// Kept grains and their filters as JSON, bit for bit. The paths among them are the project's to write and read.
namespace tessera {

using Filters = std::vector<std::shared_ptr<const Filter>>;

/// All but the sounds and the recipe. Grains give their filter by its number in `filters`, which grows to hold it.
Json grainsToJson(const KeptGrains& kept, Filters& filters);
Json filterToJson(const Filter& filter);

/// These throw an Error for any value that could not be played.
KeptGrains grainsFromJson(const JsonField& object, std::vector<KeptSound> sounds, const Filters& filters);
Filter filterFromJson(const JsonField& object);

} // namespace tessera
