#pragma once

#include "core/base/Matrix.h"
#include "core/recipe/LabelledMatrix.h"
#include "core/run/FactorEditor.h"

namespace tessera::factorise {

/// The first columns of a matrix as images in rows, with a blank pixel between them.
class Gallery {
public:
    /// It is about as wide as high.
    Gallery(ImageSize imageSize, Index count);

    [[nodiscard]] Index count() const { return count_; }
    [[nodiscard]] Matrix pictureOf(const Matrix& images) const;
    /// 1 between the images and after the last, and 0 within them.
    [[nodiscard]] Matrix blanks() const;

    /// The pixels of the picture that show one column.
    [[nodiscard]] CellBox pixelsOf(Index column) const;
    [[nodiscard]] Cell pixelOf(Cell cell) const;
    /// The cell of the matrix that a pixel shows. Empty for a blank one.
    [[nodiscard]] std::optional<Cell> cellAt(Cell pixel) const;
    /// The cells that some pixels show, as a box for each line of each image.
    [[nodiscard]] std::vector<CellBox> cellsIn(CellBox pixels) const;

private:
    ImageSize size_;
    Index count_;
    Index across_;
};

} // namespace tessera::factorise
