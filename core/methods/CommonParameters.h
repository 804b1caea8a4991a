#pragma once

#include "core/methods/FrameFormat.h"
#include "core/nmf/Constraints.h"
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

/// From settings in which the rate, the window and the hop are numbers.
FrameFormat frameFormatOf(const Settings& settings, const std::vector<LoadedFile>& recorded);

/// r, p and c.
Constraints rulesOf(const Settings& settings);

/// Whether a view option such as showActivationsOption() asks for the last step's change.
bool showsChange(const Settings& viewOptions, const std::string& key = "show-activations");

/// The count of frames under `key`, as a time.
std::function<std::string(const Settings&)> framesAsTime(const std::string& key);

} // namespace tessera
