#pragma once

#include "core/base/Matrix.h"

struct fftwf_plan_s;

namespace tessera {

/// An unscaled real FFT of one size. Any number of threads may use it at once, each with its own Buffers.
class Fft {
public:
    /// Aligned as the plans expect.
    class Buffers {
    public:
        explicit Buffers(Index size);
        [[nodiscard]] std::span<float> samples() { return {samples_.get(), size_}; }
        [[nodiscard]] std::span<Complex> bins() { return {bins_.get(), size_ / 2 + 1}; }

    private:
        Index size_;
        std::unique_ptr<float, void (*)(void*)> samples_;
        std::unique_ptr<Complex, void (*)(void*)> bins_;
    };

    explicit Fft(Index size);

    void forward(Buffers& buffers) const;
    /// Gives the samples times the size, and spoils the bins.
    void inverse(Buffers& buffers) const;

private:
    std::shared_ptr<fftwf_plan_s> forward_;
    std::shared_ptr<fftwf_plan_s> inverse_;
};

} // namespace tessera
