#pragma once

#include "core/methods/factors/Job.h"
#include "core/recipe/Parameter.h"

namespace tessera::factors {

inline const std::string startGroup = "Start";

Parameter iterationsParameter();
Parameter fixParameter();
Parameter updateFirstParameter();
/// From those three.
Schedule scheduleOf(const Settings& settings);

Parameter costParameter();
Parameter betaParameter();
/// From those two.
double betaOf(const Settings& settings);
/// What the axis of a cost curve measures.
std::string costLabelOf(double beta);

} // namespace tessera::factors
