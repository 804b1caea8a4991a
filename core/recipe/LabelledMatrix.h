#pragma once

#include "core/base/Shared.h"

#include <optional>
#include <string>
#include <vector>

namespace tessera {

/// An image lies in a column of a matrix row by row, from its top left pixel.
struct ImageSize {
    Index width = 0;
    Index height = 0;

    bool operator==(const ImageSize&) const = default;
};

/// A matrix of non-negative numbers, and what its rows and columns stand for.
struct LabelledMatrix {
    enum class Kind {
        Table,
        /// The matrix is the grey levels of one image.
        Image,
        /// Each column is an image.
        Images,
        /// Each column counts the words of a text.
        Texts,
    };

    /// A missing cell holds 0.
    SharedMatrix values;
    /// 1 for each cell that is given and 0 for each missing one. Null when none is missing.
    SharedMatrix known;
    /// Each is empty, or has a name for every row or column.
    std::vector<std::string> rowNames;
    std::vector<std::string> columnNames;
    Kind kind = Kind::Table;
    /// For the kind Images.
    ImageSize imageSize;
};

/// Which edges of a table hold names and not numbers.
struct TableLabels {
    bool rows = false;
    bool columns = false;

    // NOLINTNEXTLINE(readability-implicit-bool-conversion): the compiler writes the comparison of the bools.
    auto operator<=>(const TableLabels&) const = default;
};

} // namespace tessera
