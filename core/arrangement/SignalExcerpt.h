#pragma once

#include "core/base/Matrix.h"

namespace tessera {

/// A sample's number in a mosaic or a file. It is negative before their start.
using SamplePlace = std::int64_t;

/// Some samples of a longer signal, and where they lie in it.
struct SignalExcerpt {
    SamplePlace first = 0;
    /// One column a channel.
    Matrix samples;

    [[nodiscard]] SamplePlace end() const { return first + static_cast<SamplePlace>(samples.n_rows); }
};

} // namespace tessera
