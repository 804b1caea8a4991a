#pragma once

#include "core/run/Method.h"

namespace tessera::retile {

RunFactory runFactory();

} // namespace tessera::retile
