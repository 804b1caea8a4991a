#pragma once

#include "core/storage/files/JsonField.h"
#include "core/view/Presentation.h"

namespace tessera {

/// An object with the choices that differ from the defaults. docs/figures.md lists its keys.
Json toJson(const Presentation& presentation);

/// Throws an Error that names the key that is wrong.
Presentation presentationFrom(const JsonField& object);

} // namespace tessera
