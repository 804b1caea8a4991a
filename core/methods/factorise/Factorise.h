#pragma once

#include "core/run/Method.h"

namespace tessera {

/// NMF of any table, images or texts, by the multiplicative updates of Lee and Seung (1999, 2001).
Method factoriseMethod();

} // namespace tessera
