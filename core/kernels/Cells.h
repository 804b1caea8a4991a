#pragma once

#include "core/base/Index.h"

#include <complex>
#include <span>

// Loops over the cells of one column, in the widest vectors that the processor has.
// The output's size is the count; inputs are at least as long, and an output may be one of the inputs.
namespace tessera::kernels {

/// Keeps a quotient finite where a model or a template is silent.
constexpr float tiny = 1e-12F;

/// Of non-negative values.
float largest(std::span<const float> values);
float sum(std::span<const float> values);
Index countAbove(std::span<const float> values, float threshold);

/// The index of the first value above `threshold`, or the size.
Index findAbove(std::span<const float> values, float threshold);

/// Sets values under `threshold` to zero, and counts the non-zero ones that are left.
Index zeroBelow(std::span<float> values, float threshold);

/// out = values where no rival column is larger, and keep · values elsewhere.
void suppressUnlessLargest(const float* values, std::span<const float* const> rivals, float keep, std::span<float> out);

/// out = max(out, values).
void raiseTo(const float* values, std::span<float> out);
void add(const float* values, std::span<float> out);
void scale(const float* values, float gain, std::span<float> out);
void multiply(const float* a, const float* b, std::span<float> out);

/// out += a · b.
void multiplyAdd(const float* a, const float* b, std::span<float> out);

/// out = a / (b + tiny).
void divide(const float* a, const float* b, std::span<float> out);

/// out = values · numerator / denominator. The ratio is bounded, since a cell that nothing depends on has 0 / 0.
void multiplyByRatio(const float* values, const float* numerator, const float* denominator, std::span<float> out);

/// Σ a · log(a / (b + tiny)), the first term of the Kullback-Leibler divergence.
float sumLogRatio(std::span<const float> a, const float* b);

void magnitudes(const std::complex<float>* spectrum, std::span<float> out);

/// Gives each bin the wanted magnitude and keeps its phase. An empty bin stays empty.
void imposeMagnitudes(const float* wanted, std::span<std::complex<float>> spectrum);

} // namespace tessera::kernels
