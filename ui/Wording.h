#pragma once

#include "core/run/Catalogue.h"

#include <QString>

namespace tessera::ui {

/// The core's messages name settings and inputs by their flags. This gives them the names that the window shows, and
/// asks `method` before the catalogue's others. Quoted text belongs to the user and stays as it is. `paths` tell where
/// it ends when a file's name has quotation marks of its own.
QString inWindowWords(const QString& message, const Method& method, const Catalogue& catalogue,
                      const std::vector<std::filesystem::path>& paths = {});

} // namespace tessera::ui
