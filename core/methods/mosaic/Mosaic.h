#pragma once

#include "core/run/Method.h"

namespace tessera {

/// Driedger, Prätzlich and Müller, "Let it Bee: towards NMF-inspired audio mosaicing", ISMIR 2015.
Method mosaicMethod();

} // namespace tessera
