#pragma once

#include "core/run/Method.h"

namespace tessera::vocode {

RunFactory runFactory();

} // namespace tessera::vocode
