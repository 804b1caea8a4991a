#pragma once

#include "core/run/Method.h"

namespace tessera::mosaic {

RunFactory runFactory();

} // namespace tessera::mosaic
