#pragma once

#include "core/base/Once.h"
#include "core/nmf/Deconvolution.h"
#include "core/nmf/Product.h"

namespace tessera {

/// The terms of Lee and Seung's Euclidean updates, grouped as W (H Hᵀ) and (Wᵀ W) H. The model WH is then never made,
/// and an update takes one large product and not three. Any thread may use it.
class LeastSquares {
public:
    explicit LeastSquares(SharedMatrix target) : target_(std::move(target)) {}

    /// V Hᵀ over W H Hᵀ.
    [[nodiscard]] Deconvolution::Terms templateTerms(const Factors& factors, Context& context) const;
    /// Wᵀ V over Wᵀ W H.
    [[nodiscard]] Deconvolution::Terms activationTerms(const Factors& factors, Context& context) const;

private:
    /// V is the left factor of both large products, so it is laid out for the kernels only once: in blocks of its
    /// columns, and the same blocks transposed.
    struct Blocks {
        std::vector<PackedMatrix> upright;
        std::vector<PackedMatrix> transposed;
    };
    [[nodiscard]] std::shared_ptr<const Blocks> blocks(Context& context) const;

    SharedMatrix target_;
    Once<Blocks> blocks_;
};

} // namespace tessera
