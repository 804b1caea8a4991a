#pragma once

#include "app/cli/Call.h"

#include <iosfwd>

namespace tessera::cli {

Parameter cacheLimitFlag();

/// Does what the flags ask, and then prints where the cache is and how full.
void runCacheCommand(const Call& call, std::ostream& out);

} // namespace tessera::cli
