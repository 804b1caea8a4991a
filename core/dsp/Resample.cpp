#include "core/dsp/Resample.h"

#include "core/base/Error.h"
#include "core/base/Text.h"

#include <soxr.h>

#include <mutex>

namespace tessera {
namespace {

using Resampler = std::unique_ptr<soxr, decltype(&soxr_delete)>;

void throwIfFailed(soxr_error_t failure) {
    if (failure != nullptr) {
        throw Error(join("The sound cannot be resampled: ", failure, ". Try another rate."));
    }
}

Resampler makeResampler(double fromHz, double toHz) {
    // soxr sets up tables that all its resamplers share.
    static std::mutex tablesMutex;
    const std::lock_guard lock(tablesMutex);
    soxr_error_t failure = nullptr;
    Resampler resampler(soxr_create(fromHz, toHz, 1, &failure, nullptr, nullptr, nullptr), soxr_delete);
    throwIfFailed(failure);
    return resampler;
}

void resampleChannel(std::span<const float> in, std::span<float> out, soxr* resampler, const Context& context) {
    constexpr std::size_t chunkSamples = 1U << 16U;
    while (!out.empty()) {
        context.throwIfCancelled();
        std::size_t read = 0;
        std::size_t written = 0;
        // No input tells soxr to give what it still holds.
        const bool draining = in.empty();
        throwIfFailed(soxr_process(resampler, draining ? nullptr : in.data(), std::min(in.size(), chunkSamples), &read,
                                   out.data(), std::min(out.size(), chunkSamples), &written));
        if (draining && written == 0) {
            return;
        }
        in = in.subspan(read);
        out = out.subspan(written);
    }
}

} // namespace

Index resampledLength(Index samples, double fromHz, double toHz) {
    return std::max<Index>(1, static_cast<Index>(std::llround(static_cast<double>(samples) * toHz / fromHz)));
}

Matrix resample(const Matrix& samples, double fromHz, double toHz, const Context& context) {
    if (fromHz == toHz) {
        return samples;
    }
    Matrix result(resampledLength(samples.n_rows, fromHz, toHz), samples.n_cols);
    for (Index channel = 0; channel < samples.n_cols; ++channel) {
        resampleChannel(columnOf(samples, channel), columnOf(result, channel), makeResampler(fromHz, toHz).get(),
                        context);
    }
    return result;
}

} // namespace tessera
