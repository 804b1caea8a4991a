#pragma once

#include "core/run/Method.h"

namespace tessera {

/// Aarabi and Peeters, "Music retiler: using NMF2D source separation for audio mosaicing", Audio Mostly 2018.
Method retileMethod();

} // namespace tessera
