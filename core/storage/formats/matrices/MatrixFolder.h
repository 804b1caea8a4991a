#pragma once

#include "core/storage/formats/matrices/MatrixFile.h"

namespace tessera {

/// Those of a folder's files that its matrix is made of.
std::vector<std::filesystem::path> filesReadOfFolder(const std::vector<std::filesystem::path>& files,
                                                     const Context& context);

/// A column for each of a folder's images, or if it has more texts than images for each text. Other files are skipped
/// with a warning. `files` are all those under the folder. Throws a BadMatrix, or a FileError about one of them.
MatrixReading readMatrixFolder(const std::filesystem::path& folder, const std::vector<std::filesystem::path>& files,
                               Context& context);

} // namespace tessera
