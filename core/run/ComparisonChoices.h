#pragma once

#include "core/run/Comparison.h"
#include "core/run/Method.h"

// What a comparison can be told, for the flags, the window and the project file alike.
namespace tessera {

Parameter measureParameter();
Parameter sweepPanelParameter();
Parameter checkToleranceParameter();

/// The method's preset and all its parameters.
std::vector<Parameter> sweepableParameters(const Method& method);
/// Throws a UsageError when the method has no such setting.
Parameter sweptParameter(const Method& method, const std::string& setting);

/// Reads "2, 3, 5", where "1..8" stands for each number between, and "0..1:0.25" for those a step apart.
/// Throws a UsageError.
std::vector<Value> parseSweptValues(const Parameter& parameter, const std::string& text);
std::string formatSweptValues(const Parameter& parameter, const std::vector<Value>& values);
/// A few values around `present`, for a user who has not said which to try.
std::vector<Value> suggestedValues(const Parameter& parameter, const Value& present);

/// Throws a UsageError for too few or too many values, and for one that the setting does not take.
void checkSweep(const Method& method, const Sweep& sweep);

/// `recipe` with one value of the sweep. A preset brings all its settings.
Recipe withSweptValue(Recipe recipe, const Method& method, const std::string& setting, const Value& value);

/// What is left of a comparison when the project's recipe is edited. Takes end, since the edit would not show in them,
/// and so does a sweep whose own setting is changed.
Comparison afterEdit(Comparison comparison, const Recipe& before, const Recipe& after);

} // namespace tessera
