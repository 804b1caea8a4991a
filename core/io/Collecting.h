#pragma once

#include "core/base/Context.h"
#include "core/run/Catalogue.h"

namespace tessera {

/// Where "Collect sounds" has put each input, by its former path.
using CollectedInputs = std::map<std::filesystem::path, std::filesystem::path>;

/// The folder beside a project that holds its collected sounds.
std::filesystem::path soundsFolderOf(const std::filesystem::path& project);

/// Copies what the recipes play into `folder`: of a folder of sources, only the files that kept grains use. No file
/// that is there already is replaced. After a failure or a cancel, the copies made so far are removed.
CollectedInputs collectSounds(const std::vector<Recipe>& recipes, const Catalogue& catalogue,
                              const std::filesystem::path& folder, const Context& context);

/// Makes a recipe use the copies. The folders that it had stay among its inputs, unticked.
void useCollected(Recipe& recipe, const CollectedInputs& collected);

} // namespace tessera
