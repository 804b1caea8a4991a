#pragma once

#include "core/recipe/FactorEdit.h"
#include "core/storage/files/JsonField.h"

namespace tessera {

/// With only the members that its action uses.
Json factorEditToJson(const FactorEdit& edit);
/// Throws an Error that names the member at fault.
FactorEdit factorEditFromJson(const JsonField& object);

} // namespace tessera
