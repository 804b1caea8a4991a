#include "core/kernels/Cells.h"

#include "core/kernels/Targets.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/kernels/Cells.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include <hwy/contrib/math/math-inl.h>

#include "core/kernels/Vectors-inl.h"

HWY_BEFORE_NAMESPACE();
namespace tessera::kernels::HWY_NAMESPACE {

/// out = operation(tag, a, b), a vector at a time.
template <typename Operation>
HWY_INLINE void combine(const float* a, const float* b, std::span<float> out, const Operation& operation) {
    forEachVector(out.size(), [&](auto part, Index i) HWY_ATTR {
        hn::StoreU(operation(part, hn::LoadU(part, a + i), hn::LoadU(part, b + i)), part, out.data() + i);
    });
}

float largest(std::span<const float> values) {
    Floats best = hn::Zero(tag);
    forEachVector(values.size(), [&](auto part, Index i) HWY_ATTR {
        best = hn::Max(best, asWholeVector(hn::LoadU(part, values.data() + i)));
    });
    return hn::GetLane(hn::MaxOfLanes(tag, best));
}

float sum(std::span<const float> values) {
    Floats total = hn::Zero(tag);
    forEachVector(values.size(),
                  [&](auto part, Index i) HWY_ATTR { total += asWholeVector(hn::LoadU(part, values.data() + i)); });
    return hn::GetLane(hn::SumOfLanes(tag, total));
}

Index countAbove(std::span<const float> values, float threshold) {
    Index count = 0;
    forEachVector(values.size(), [&](auto part, Index i) HWY_ATTR {
        count += hn::CountTrue(part, hn::LoadU(part, values.data() + i) > hn::Set(part, threshold));
    });
    return count;
}

Index findAbove(std::span<const float> values, float threshold) {
    Index i = 0;
    while (i + lanes <= values.size() &&
           hn::AllFalse(tag, hn::LoadU(tag, values.data() + i) > hn::Set(tag, threshold))) {
        i += lanes;
    }
    while (i < values.size() && values[i] <= threshold) {
        ++i;
    }
    return i;
}

Index zeroBelow(std::span<float> values, float threshold) {
    combine(values.data(), values.data(), values, [threshold](auto part, auto value, auto /*same*/) HWY_ATTR {
        return hn::IfThenZeroElse(value < hn::Set(part, threshold), value);
    });
    return HWY_NAMESPACE::countAbove(values, 0);
}

void suppressUnlessLargest(const float* values, std::span<const float* const> rivals, float keep,
                           std::span<float> out) {
    forEachVector(out.size(), [&](auto part, Index i) HWY_ATTR {
        const auto value = hn::LoadU(part, values + i);
        auto best = value;
        for (const float* rival : rivals) {
            best = hn::Max(best, hn::LoadU(part, rival + i));
        }
        hn::StoreU(hn::IfThenElse(value == best, value, value * hn::Set(part, keep)), part, out.data() + i);
    });
}

void raiseTo(const float* values, std::span<float> out) {
    combine(values, out.data(), out, [](auto /*part*/, auto a, auto b) HWY_ATTR { return hn::Max(a, b); });
}

void add(const float* values, std::span<float> out) {
    combine(values, out.data(), out, [](auto /*part*/, auto a, auto b) HWY_ATTR { return a + b; });
}

void scale(const float* values, float gain, std::span<float> out) {
    combine(values, values, out, [gain](auto part, auto a, auto /*same*/) HWY_ATTR { return a * hn::Set(part, gain); });
}

void multiply(const float* a, const float* b, std::span<float> out) {
    combine(a, b, out, [](auto /*part*/, auto x, auto y) HWY_ATTR { return x * y; });
}

void multiplyAdd(const float* a, const float* b, std::span<float> out) {
    forEachVector(out.size(), [&](auto part, Index i) HWY_ATTR {
        float* cell = out.data() + i;
        hn::StoreU(hn::MulAdd(hn::LoadU(part, a + i), hn::LoadU(part, b + i), hn::LoadU(part, cell)), part, cell);
    });
}

void divide(const float* a, const float* b, std::span<float> out) {
    combine(a, b, out, [](auto part, auto x, auto y) HWY_ATTR { return x / (y + hn::Set(part, tiny)); });
}

void multiplyByRatio(const float* values, const float* numerator, const float* denominator, std::span<float> out) {
    forEachVector(out.size(), [&](auto part, Index i) HWY_ATTR {
        const auto ratio =
            hn::LoadU(part, numerator + i) / hn::Max(hn::LoadU(part, denominator + i), hn::Set(part, 1e-30F));
        hn::StoreU(hn::LoadU(part, values + i) * hn::Min(ratio, hn::Set(part, 1e15F)), part, out.data() + i);
    });
}

float sumLogRatio(std::span<const float> a, const float* b) {
    Floats total = hn::Zero(tag);
    forEachVector(a.size(), [&](auto part, Index i) HWY_ATTR {
        const Floats x = asWholeVector(hn::LoadU(part, a.data() + i));
        const Floats y = asWholeVector(hn::LoadU(part, b + i));
        const Floats ratio = hn::Max(x / (y + hn::Set(tag, tiny)), hn::Set(tag, 1e-30F));
        total = hn::MulAdd(x, hn::Log(tag, ratio), total);
    });
    return hn::GetLane(hn::SumOfLanes(tag, total));
}

void magnitudes(const std::complex<float>* spectrum, std::span<float> out) {
    forEachVector(out.size(), [&](auto part, Index i) HWY_ATTR {
        auto real = hn::Zero(part);
        auto imaginary = hn::Zero(part);
        hn::LoadInterleaved2(part, reinterpret_cast<const float*>(spectrum + i), real, imaginary);
        hn::StoreU(hn::Sqrt(hn::MulAdd(real, real, imaginary * imaginary)), part, out.data() + i);
    });
}

void imposeMagnitudes(const float* wanted, std::span<std::complex<float>> spectrum) {
    forEachVector(spectrum.size(), [&](auto part, Index i) HWY_ATTR {
        auto* cells = reinterpret_cast<float*>(spectrum.data() + i);
        auto real = hn::Zero(part);
        auto imaginary = hn::Zero(part);
        hn::LoadInterleaved2(part, cells, real, imaginary);
        const auto power = hn::MulAdd(real, real, hn::MulAdd(imaginary, imaginary, hn::Set(part, tiny * tiny)));
        const auto gain = hn::LoadU(part, wanted + i) / hn::Sqrt(power);
        hn::StoreInterleaved2(real * gain, imaginary * gain, part, cells);
    });
}

} // namespace tessera::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace tessera::kernels {

// Defines `name` as a call to its best form for this processor.
// NOLINTBEGIN(bugprone-macro-parentheses): `arguments` brings its own.
#define TESSERA_DISPATCH(Result, name, parameters, arguments)                                                          \
    HWY_EXPORT(name);                                                                                                  \
    Result name parameters {                                                                                           \
        return HWY_DYNAMIC_DISPATCH(name) arguments;                                                                   \
    }

// NOLINTEND(bugprone-macro-parentheses)

using In = std::span<const float>;
using Out = std::span<float>;

TESSERA_DISPATCH(float, largest, (In values), (values))
TESSERA_DISPATCH(float, sum, (In values), (values))
TESSERA_DISPATCH(Index, countAbove, (In values, float threshold), (values, threshold))
TESSERA_DISPATCH(Index, findAbove, (In values, float threshold), (values, threshold))
TESSERA_DISPATCH(Index, zeroBelow, (Out values, float threshold), (values, threshold))
TESSERA_DISPATCH(void, suppressUnlessLargest,
                 (const float* values, std::span<const float* const> rivals, float keep, Out out),
                 (values, rivals, keep, out))
TESSERA_DISPATCH(void, raiseTo, (const float* values, Out out), (values, out))
TESSERA_DISPATCH(void, add, (const float* values, Out out), (values, out))
TESSERA_DISPATCH(void, scale, (const float* values, float gain, Out out), (values, gain, out))
TESSERA_DISPATCH(void, multiply, (const float* a, const float* b, Out out), (a, b, out))
TESSERA_DISPATCH(void, multiplyAdd, (const float* a, const float* b, Out out), (a, b, out))
TESSERA_DISPATCH(void, divide, (const float* a, const float* b, Out out), (a, b, out))
TESSERA_DISPATCH(void, multiplyByRatio,
                 (const float* values, const float* numerator, const float* denominator, Out out),
                 (values, numerator, denominator, out))
TESSERA_DISPATCH(float, sumLogRatio, (In a, const float* b), (a, b))
TESSERA_DISPATCH(void, magnitudes, (const std::complex<float>* spectrum, Out out), (spectrum, out))
TESSERA_DISPATCH(void, imposeMagnitudes, (const float* wanted, std::span<std::complex<float>> spectrum),
                 (wanted, spectrum))

} // namespace tessera::kernels
#endif
