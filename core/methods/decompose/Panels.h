#pragma once

#include "core/methods/decompose/Job.h"
#include "core/methods/factors/Course.h"
#include "core/recipe/Parameter.h"
#include "core/run/Session.h"

namespace tessera::decompose {

std::vector<Parameter> viewOptions();

/// The toolbox's Figures 1 and 2: templates left of the model and activations above it, one colour a stem.
View viewOf(const Job& job, const factors::Course& course, const Snapshot& snapshot, const Settings& options);

} // namespace tessera::decompose
