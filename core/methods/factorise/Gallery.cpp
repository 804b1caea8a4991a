#include "core/methods/factorise/Gallery.h"

namespace tessera::factorise {

Gallery::Gallery(ImageSize imageSize, Index count)
    : size_(imageSize), count_(count),
      across_(std::min(count, static_cast<Index>(std::ceil(std::sqrt(static_cast<double>(count * imageSize.height) /
                                                                     static_cast<double>(imageSize.width)))))) {}

CellBox Gallery::pixelsOf(Index column) const {
    const Index top = column / across_ * (size_.height + 1);
    const Index left = column % across_ * (size_.width + 1);
    return {{top, top + size_.height}, {left, left + size_.width}};
}

Cell Gallery::pixelOf(Cell cell) const {
    const CellBox image = pixelsOf(cell.column);
    return {image.rows.begin + cell.row / size_.width, image.columns.begin + cell.row % size_.width};
}

Matrix Gallery::pictureOf(const Matrix& images) const {
    Matrix picture(pixelsOf(count_ - 1).rows.end, pixelsOf(across_ - 1).columns.end);
    for (Index column = 0; column < count_; ++column) {
        const Cell corner = pixelOf({0, column});
        picture.submat(corner.row, corner.column, arma::size(size_.height, size_.width)) =
            arma::reshape(images.col(column), size_.width, size_.height).t();
    }
    return picture;
}

Matrix Gallery::blanks() const {
    return 1 - pictureOf(Matrix(size_.width * size_.height, count_, arma::fill::ones));
}

std::vector<CellBox> Gallery::cellsIn(CellBox pixels) const {
    std::vector<CellBox> boxes;
    for (Index column = 0; column < count_; ++column) {
        const CellBox image = pixelsOf(column);
        const Range lines = image.rows.commonPart(pixels.rows);
        const Range across = image.columns.commonPart(pixels.columns);
        for (Index line = lines.begin; across.size() > 0 && line < lines.end; ++line) {
            const Index first = (line - image.rows.begin) * size_.width + across.begin - image.columns.begin;
            boxes.push_back({{first, first + across.size()}, {column, column + 1}});
        }
    }
    return boxes;
}

std::optional<Cell> Gallery::cellAt(Cell pixel) const {
    const std::vector<CellBox> boxes = cellsIn({{pixel.row, pixel.row + 1}, {pixel.column, pixel.column + 1}});
    return boxes.empty() ? std::nullopt : std::optional(Cell{boxes.front().rows.begin, boxes.front().columns.begin});
}

} // namespace tessera::factorise
