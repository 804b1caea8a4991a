#pragma once

#include "core/run/Method.h"

namespace tessera {

/// Costello, Lazzarini and Timoney, "A streaming audio mosaicing vocoder implementation", DAFx 2013.
Method vocodeMethod();

} // namespace tessera
