#include "core/io/Json.h"

#include "core/base/Error.h"
#include "core/base/Text.h"

#include <cmath>

namespace tessera {

Json toJson(const Settings& settings) {
    Json object = Json::object();
    for (const auto& [key, value] : settings.values) {
        if (const auto* number = std::get_if<double>(&value)) {
            object[key] = *number == std::floor(*number) && std::abs(*number) < 1e15 ? Json(std::llround(*number))
                                                                                     : Json(*number);
        } else {
            object[key] = std::get<std::string>(value);
        }
    }
    return object;
}

Settings settingsFromJson(const Json& object) {
    Settings settings;
    for (const auto& [key, value] : object.get<std::map<std::string, Json>>()) {
        settings.values[key] = value.is_string() ? Value(value.get<std::string>()) : Value(value.get<double>());
    }
    return settings;
}

std::string printJson(const Json& value) {
    return value.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

Json parseDocument(std::string_view text, const std::string& format, int newestVersion) {
    // Copying a value recurses, and our documents are never this deep.
    const auto limitDepth = [](int depth, Json::parse_event_t /*event*/, const Json& /*value*/) {
        return depth < 32 ? true : throw Error("it is damaged (nested too deeply)");
    };
    Json document = Json::parse(text, limitDepth);
    if (!document.is_object() || document.value("format", Json()) != format) {
        throw Error(join("it is not a ", format, " file"));
    }
    if (const double version = document.at("version"); version > newestVersion) {
        throw Error(join("it was saved by a newer Tessera, in version ", version,
                         " of the format, and this one reads up to ", newestVersion));
    }
    return document;
}

std::string describeJsonFailure(const Json::exception& failure) {
    const std::string_view message = failure.what();
    // The parser goes on to quote the file, which may be anything.
    return std::string(message.substr(0, message.find(": syntax error")).substr(message.find("] ") + 2, 120));
}

} // namespace tessera
