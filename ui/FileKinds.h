#pragma once

#include "core/run/Method.h"

#include <QString>

// What files are for, as far as their names tell.
namespace tessera::ui {

/// For a file dialog.
QString filterFor(InputKind kind);

/// Sound if any of the paths is one, or else Numbers if most files among them or in them are tables, images or texts.
/// Empty when the names tell nothing.
std::optional<InputKind> kindByName(const std::vector<std::filesystem::path>& paths);

} // namespace tessera::ui
