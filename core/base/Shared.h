#pragma once

#include "core/base/Index.h"

#include <memory>

namespace arma {
template <typename Cell>
class Mat;
} // namespace arma

// Matrices and sounds for code that only hands them on. Armadillo's header takes seconds to compile, so only files
// that look inside them include Matrix.h or Sound.h.
namespace tessera {

/// Column-major. In spectrograms and activations a column is a frame.
using Matrix = arma::Mat<float>;
using SharedMatrix = std::shared_ptr<const Matrix>;

struct Sound;
using SharedSound = std::shared_ptr<const Sound>;

/// Freezes a value so that states, views and threads can share it.
template <typename Value>
std::shared_ptr<const Value> share(Value value) {
    return std::make_shared<const Value>(std::move(value));
}

} // namespace tessera
