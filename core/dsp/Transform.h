#pragma once

#include "core/base/Context.h"
#include "core/base/Matrix.h"

namespace tessera {

/// An invertible time-frequency transform. How its cells are laid out is its own affair.
class Transform {
public:
    virtual ~Transform() = default;

    /// Writes into `spectrogram`, so that a loop can reuse its memory.
    virtual void analyse(std::span<const float> signal, ComplexMatrix& spectrogram, Context& context) const = 0;

    /// The signal whose transform is nearest to `spectrogram`.
    virtual void synthesise(const ComplexMatrix& spectrogram, std::span<float> signal, Context& context) const = 0;
};

} // namespace tessera
