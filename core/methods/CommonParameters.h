#pragma once

#include "core/run/Method.h"

// The parameters that several methods have. A method's preset gives them its own defaults.
namespace tessera {

inline const std::string analysisGroup = "Analysis";

constexpr double unlimitedPolyphony = 1e6;

Parameter withDefault(Parameter parameter, Value defaultValue);

Parameter repetitionParameter();
Parameter polyphonyParameter();
Parameter continuityParameter();
Parameter rulesEveryParameter();

/// The view option for a panel of activations.
Parameter showActivationsOption();

Parameter seedParameter();
Parameter rateParameter();
Parameter channelsParameter();
Parameter windowParameter();
Parameter hopParameter();
Parameter phaseIterationsParameter();

/// Throws a UsageError unless the window and the hop go together.
void checkWindowAndHop(const Settings& settings);

/// `recorded` decides where the setting leaves it to the files.
Index channelCount(const Settings& settings, const std::vector<LoadedFile>& recorded);

/// The count of frames under `key`, as a time.
std::function<std::string(const Settings&)> framesAsTime(const std::string& key);

} // namespace tessera
