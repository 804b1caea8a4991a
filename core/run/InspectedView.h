#pragma once

#include "core/run/Inspection.h"

namespace tessera {

/// `view` with the inspection's panels in place of its own, with the inspection's marks, and with the picked cell
/// marked.
View inspectedView(View view, const Inspection& inspection, const Pick& pick);

} // namespace tessera
