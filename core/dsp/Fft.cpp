#include "core/dsp/Fft.h"

#include <fftw3.h>

#include <mutex>

namespace tessera {
namespace {

/// FFTW's planner is not thread-safe.
std::mutex plannerMutex;

template <typename Planner>
std::shared_ptr<fftwf_plan_s> makePlan(const Planner& planner) {
    const std::lock_guard lock(plannerMutex);
    return {planner(), [](fftwf_plan plan) {
                const std::lock_guard destroyLock(plannerMutex);
                fftwf_destroy_plan(plan);
            }};
}

template <typename Value>
Value* allocateBuffer(Index count) {
    void* memory = allocateAligned(count * sizeof(Value));
    if (memory == nullptr) {
        throw std::bad_alloc();
    }
    return static_cast<Value*>(memory);
}

fftwf_complex* forFftw(std::span<Complex> values) {
    return reinterpret_cast<fftwf_complex*>(values.data());
}

fftwf_complex* binsOf(Fft::Buffers& buffers) {
    return forFftw(buffers.bins());
}

} // namespace

Fft::Buffers::Buffers(Index size)
    : size_(size), samples_(allocateBuffer<float>(size), freeAligned),
      bins_(allocateBuffer<Complex>(size / 2 + 1), freeAligned) {}

Fft::Fft(Index size) {
    // Measuring would choose another algorithm, and so other bits, from run to run.
    Buffers buffers(size);
    const int points = static_cast<int>(size);
    float* samples = buffers.samples().data();
    forward_ = makePlan([&] { return fftwf_plan_dft_r2c_1d(points, samples, binsOf(buffers), FFTW_ESTIMATE); });
    inverse_ = makePlan([&] { return fftwf_plan_dft_c2r_1d(points, binsOf(buffers), samples, FFTW_ESTIMATE); });
}

void Fft::forward(Buffers& buffers) const {
    fftwf_execute_dft_r2c(forward_.get(), buffers.samples().data(), binsOf(buffers));
}

void Fft::inverse(Buffers& buffers) const {
    fftwf_execute_dft_c2r(inverse_.get(), binsOf(buffers), buffers.samples().data());
}

ComplexFft::ComplexFft(Index size) {
    Buffer buffer(size);
    const auto plan = [&](int sign) {
        return makePlan([&] {
            return fftwf_plan_dft_1d(static_cast<int>(size), forFftw(buffer.input()), forFftw(buffer.output()), sign,
                                     FFTW_ESTIMATE);
        });
    };
    forward_ = plan(FFTW_FORWARD);
    inverse_ = plan(FFTW_BACKWARD);
}

void ComplexFft::forward(Buffer& buffer) const {
    fftwf_execute_dft(forward_.get(), forFftw(buffer.input()), forFftw(buffer.output()));
}

void ComplexFft::inverse(Buffer& buffer) const {
    fftwf_execute_dft(inverse_.get(), forFftw(buffer.input()), forFftw(buffer.output()));
}

} // namespace tessera
