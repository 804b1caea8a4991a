#pragma once

#include "core/methods/mosaic/Job.h"

namespace tessera::mosaic {

inline const std::string diagonalMeasure = "diagonal frames";
inline const std::string polyphonyMeasure = "polyphony";

std::vector<Parameter> viewOptions();

/// The layout is the equation: a diagonal in H lines up with its stretch of the source on the left,
/// and with its place in the mosaic and the target below.
View picture(const Job& job, const Moment& moment, const Settings& options);

} // namespace tessera::mosaic
