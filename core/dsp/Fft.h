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

/// An unscaled complex FFT of one size, shared like Fft.
class ComplexFft {
public:
    class Buffer {
    public:
        explicit Buffer(Index size) : input_(size, 1, arma::fill::none), output_(size, 1, arma::fill::none) {}

        [[nodiscard]] std::span<Complex> input() { return {input_.memptr(), input_.n_elem}; }
        [[nodiscard]] std::span<Complex> output() { return {output_.memptr(), output_.n_elem}; }

    private:
        ComplexMatrix input_;
        ComplexMatrix output_;
    };

    explicit ComplexFft(Index size);

    void forward(Buffer& buffer) const;
    void inverse(Buffer& buffer) const;

private:
    std::shared_ptr<fftwf_plan_s> forward_;
    std::shared_ptr<fftwf_plan_s> inverse_;
};

} // namespace tessera
