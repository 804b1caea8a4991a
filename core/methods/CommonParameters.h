#pragma once

#include "core/run/Parameter.h"

// The parameters that several methods have. A method's preset gives them its own defaults.
namespace tessera {

inline const std::string analysisGroup = "Analysis";

Parameter seedParameter();
Parameter rateParameter();
Parameter channelsParameter();
Parameter windowParameter();
Parameter hopParameter();
Parameter phaseIterationsParameter();

/// Throws a UsageError unless the window and the hop go together.
void checkWindowAndHop(const Settings& settings);

Index channelCount(const Settings& settings);

/// The count of frames under `key`, as a time.
std::function<std::string(const Settings&)> framesAsTime(const std::string& key);

} // namespace tessera
