#pragma once

#include "core/recipe/LabelledMatrix.h"
#include "core/run/Cache.h"
#include "core/storage/files/InputFile.h"

namespace tessera {

struct MatrixReading {
    LabelledMatrix matrix;
    /// Sentences about what was guessed or left out.
    std::vector<std::string> warnings;
    /// A hash of the content.
    std::uint64_t fingerprint = 0;
};

/// Reads a table, an NPY file, an image, or a folder of images or of texts, by what it holds and not by its name.
/// Without `labels`, a table's first row and column are taken for labels where they look like them.
/// Throws a FileError that names the cause, and for a bad cell its row and column.
MatrixReading readMatrix(const std::filesystem::path& path, Context& context,
                         std::optional<TableLabels> labels = std::nullopt);

/// The same, except that files which have not changed are not read again while an earlier reading is held.
std::shared_ptr<const MatrixReading> readMatrixOnce(const std::filesystem::path& path,
                                                    std::optional<TableLabels> labels, Cache& cache, Context& context);

/// The same for a table's text. Throws an Error.
MatrixReading readTypedMatrix(std::string_view text, std::optional<TableLabels> labels = std::nullopt);

} // namespace tessera
