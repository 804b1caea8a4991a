#pragma once

#include "core/nmf/Product.h"

namespace tessera {

/// Templates W that never change, laid out once for the products that every update needs.
class Dictionary {
public:
    /// A cell under this share of its column's largest is lost in single precision anyway. The update sets it to zero,
    /// which makes the later iterations sparse and keeps denormal numbers away.
    static constexpr float negligibleShare = 1e-7F;

    Dictionary(SharedMatrix templates, Context& context);
    Dictionary(const Dictionary&) = delete;
    Dictionary& operator=(const Dictionary&) = delete;

    [[nodiscard]] const SharedMatrix& templates() const { return templates_; }

    /// WH.
    [[nodiscard]] Matrix model(const Matrix& activations, Context& context) const;

    /// Let it Bee, Eq. 2 and 7, in place: H ← H · Wᵀ(V / WH) / Wᵀ1.
    /// `block` holds the activations of the frames of `target` from `firstFrame` on.
    void update(Matrix& block, const Matrix& target, Index firstFrame) const;

private:
    SharedMatrix templates_;
    /// W with every column aligned and padded with zeros, for the sparse loops.
    Matrix aligned_;
    Columns columns_;
    Vector reciprocalSums_;
    PackedMatrix packed_;
    PackedMatrix packedTranspose_;
};

} // namespace tessera
