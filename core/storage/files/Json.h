#pragma once

#include "core/recipe/Settings.h"

#include <filesystem>
#include <functional>
#include <nlohmann/json.hpp>

// What Tessera's JSON files have in common.

namespace tessera {

using Json = nlohmann::ordered_json;
class JsonField;

Json toJson(const Settings& settings);

/// Indented, with a last line break. Bytes that are not UTF-8 become replacement characters.
std::string printJson(const Json& value);

/// Hands `read` a document whose "format" is `format`, and its "version", which is from 1 to `newestVersion`.
/// Whatever is wrong with the text, or with what `read` asks of it, is thrown as an Error.
void readDocument(std::string_view text, const std::string& format, Index newestVersion,
                  const std::function<void(const JsonField& document, Index version)>& read);

/// Hands `read` a file's text and its folder, and turns an Error into a FileError.
void openDocument(const std::filesystem::path& path, const std::string& kind,
                  const std::function<void(std::string_view text, const std::filesystem::path& folder)>& read);

} // namespace tessera
