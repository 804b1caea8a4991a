#pragma once

#include "core/base/Once.h"
#include "core/nmf/Deconvolution.h"
#include "core/nmf/Product.h"

namespace tessera {

/// The terms of Lee and Seung's Euclidean updates, grouped as W (H Hᵀ) and (Wᵀ W) H. The model WH is then never made,
/// and an update takes one large product and not three. Any thread may use it.
class LeastSquares {
public:
    explicit LeastSquares(SharedMatrix target);

    /// V Hᵀ over W H Hᵀ.
    [[nodiscard]] Deconvolution::Terms templateTerms(const Factors& factors, Context& context) const;
    /// Wᵀ V over Wᵀ W H.
    [[nodiscard]] Deconvolution::Terms activationTerms(const Factors& factors, Context& context) const;
    /// H times the ratio of those terms, with the same bits. It is quicker, because each block is used while it is in
    /// the cache.
    [[nodiscard]] Matrix updatedActivations(const Factors& factors, Context& context) const;

private:
    /// V is the left factor of both large products, so it is laid out for the kernels only once: in blocks of its
    /// columns, and the same blocks transposed.
    struct Blocks {
        std::vector<PackedMatrix> upright;
        std::vector<PackedMatrix> transposed;
    };
    [[nodiscard]] std::shared_ptr<const Blocks> blocks(Context& context) const;
    void forTermsOfActivations(const Factors& factors, Context& context,
                               const std::function<void(Range columns, const Deconvolution::Terms&)>& use) const;

    SharedMatrix target_;
    Index blockColumns_;
    Once<Blocks> blocks_;
};

} // namespace tessera
