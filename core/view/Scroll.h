#pragma once

#include "core/base/Shared.h"

#include <atomic>
#include <span>
#include <vector>

namespace tessera {

/// The latest columns of a picture that one thread writes while others read it. None of them waits for another.
class Scroll {
public:
    Scroll(Index rows, Index columns);

    [[nodiscard]] Index columns() const { return columns_; }

    /// It takes no lock and does not allocate. Rows that `column` lacks are zero.
    void append(std::span<const float> column);
    /// The oldest first, and zeros where nothing has been written yet. A reader that stalls for a long time may find
    /// newer columns in the places of the oldest.
    [[nodiscard]] Matrix latest(Index count) const;
    [[nodiscard]] Matrix latest() const;

    /// Appends all that `former` holds, if it has this shape.
    void carryOn(const Scroll& former);

private:
    Index rows_;
    Index columns_;
    /// A ring with room to spare, so that the writer is not at work on the columns that are being read.
    Index slots_;
    std::vector<std::atomic<float>> cells_;
    std::atomic<Index> written_ = 0;
};

} // namespace tessera
