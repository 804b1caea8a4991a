#include "core/view/Scroll.h"

#include "core/base/Matrix.h"

namespace tessera {

Scroll::Scroll(Index rows, Index columns)
    : rows_(rows), columns_(columns), slots_(columns + columns / 4 + 1), cells_(rows * slots_) {}

void Scroll::append(std::span<const float> column) {
    const Index first = written_ % slots_ * rows_;
    for (Index row = 0; row < rows_; ++row) {
        cells_[first + row].store(row < column.size() ? column[row] : 0, std::memory_order_relaxed);
    }
    ++written_;
}

Matrix Scroll::latest(Index count) const {
    const Index end = written_;
    Matrix picture(rows_, count);
    for (Index age = std::min({count, columns_, end}); age > 0; --age) {
        const Index first = (end - age) % slots_ * rows_;
        for (Index row = 0; row < rows_; ++row) {
            picture.at(row, count - age) = cells_[first + row].load(std::memory_order_relaxed);
        }
    }
    return picture;
}

Matrix Scroll::latest() const {
    return latest(columns_);
}

void Scroll::carryOn(const Scroll& former) {
    if (former.rows_ == rows_ && former.columns_ == columns_) {
        const Matrix picture = former.latest();
        for (Index column = 0; column < columns_; ++column) {
            append(columnOf(picture, column));
        }
    }
}

} // namespace tessera
