#pragma once

#include "core/run/Settings.h"

#include <nlohmann/json.hpp>

// What Tessera's JSON files have in common.

namespace tessera {

using Json = nlohmann::ordered_json;

Json toJson(const Settings& settings);
Settings settingsFromJson(const Json& object);

/// Indented, with a last line break. Bytes that are not UTF-8 become replacement characters.
std::string printJson(const Json& value);

/// Parses a document whose "format" is `format`, in a "version" up to `newestVersion`. Throws an Error.
Json parseDocument(std::string_view text, const std::string& format, int newestVersion);

/// The cause of a parser's or an accessor's exception, without the library's prefix.
std::string describeJsonFailure(const Json::exception& failure);

} // namespace tessera
