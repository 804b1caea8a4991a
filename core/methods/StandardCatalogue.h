#pragma once

#include "core/run/Catalogue.h"

namespace tessera {

/// Every method, example and built-in sound.
Catalogue standardCatalogue();

} // namespace tessera
