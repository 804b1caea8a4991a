#pragma once

#include "core/run/Method.h"

namespace tessera {

/// López-Serrano, Dittmar, Özer and Müller, "NMF Toolbox: music processing applications of nonnegative matrix
/// factorization", DAFx 2019.
Method decomposeMethod();

} // namespace tessera
