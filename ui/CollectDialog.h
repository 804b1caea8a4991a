#pragma once

#include "core/io/Collecting.h"

class QWidget;

namespace tessera::ui {

/// Calls `collectSounds` on another thread, behind a dialog that shows its progress. Empty when the user cancels.
/// Throws what that throws.
std::optional<CollectedInputs> collectBehindDialog(QWidget* window, const std::vector<Recipe>& recipes,
                                                   const Catalogue& catalogue, const std::filesystem::path& folder);

} // namespace tessera::ui
