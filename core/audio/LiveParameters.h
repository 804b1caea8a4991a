#pragma once

#include "core/recipe/Parameter.h"

// The settings of live input that belong to no method, as tables for the flags and the form.
namespace tessera {

/// The input gain and the share of wet sound, which can change while it plays.
std::vector<Parameter> liveParameters();

/// In milliseconds. The devices are opened with it.
Parameter bufferParameter();

} // namespace tessera
