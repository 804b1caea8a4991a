#pragma once

#include "core/run/Inspection.h"

namespace tessera {

/// `view` with the inspection's panels in place of its own, and with the inspection's marks.
View inspectedView(View view, const Inspection& inspection);

} // namespace tessera
