#pragma once

#include "core/run/Method.h"

namespace tessera::decompose {

RunFactory runFactory();

} // namespace tessera::decompose
