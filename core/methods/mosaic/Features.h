#pragma once

#include "core/methods/mosaic/Job.h"

namespace tessera::mosaic {

/// What a shortlist compares. A frame's features are its matched bins raised to a power, then its pitch classes, and
/// then zeros up to the length that the kernels need.
class Features {
public:
    /// Analyses the job's source.
    Features(const Job& job, Context& context);

    /// The source's frames, at unit length or less. Those that are too quiet to play are zero.
    [[nodiscard]] const Matrix& templates() const { return templates_; }
    [[nodiscard]] const Vector& templateSums() const { return sums_; }
    /// What to multiply a source frame's samples by, for an activation of one.
    [[nodiscard]] float amplitudeOf(Index frame) const;

    /// The target is tilted towards the source's colour first, so that it does not ask for what the source cannot give.
    [[nodiscard]] Matrix ofTarget(const Matrix& magnitudes, Context& context) const;
    /// The spectrum that some features stand for, up to a gain.
    [[nodiscard]] Matrix magnitudesOf(const Matrix& features) const;

private:
    [[nodiscard]] Matrix of(const Matrix& magnitudes, const Vector& binGains, Context& context) const;

    double binHz_;
    float pitchClassWeight_;
    Vector meanSpectrum_;
    Matrix templates_;
    /// What each template was divided by.
    Vector norms_;
    Vector sums_;
};

} // namespace tessera::mosaic
