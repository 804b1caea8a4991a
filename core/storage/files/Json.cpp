#include "core/storage/files/Json.h"

#include "core/base/Error.h"
#include "core/base/Text.h"
#include "core/storage/files/InputFile.h"
#include "core/storage/files/JsonField.h"
#include "core/storage/files/StoredPaths.h"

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

std::string printJson(const Json& value) {
    return value.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

void readDocument(std::string_view text, const std::string& format, Index newestVersion,
                  const std::function<void(const JsonField&, Index)>& read) {
    // Copying a value recurses, and our documents are never this deep.
    const auto limitDepth = [](int depth, Json::parse_event_t /*event*/, const Json& /*value*/) {
        return depth < 32 ? true : throw Error("it is damaged (nested too deeply)");
    };
    try {
        const Json document = Json::parse(text, limitDepth);
        if (!document.is_object() || document.value("format", Json()) != format) {
            throw Error(join("it is not a ", format, " file"));
        }
        const JsonField root(document);
        const Index version = root.at("version").count();
        if (version == 0) {
            root.at("version").refuse("1 or more");
        }
        if (version > newestVersion) {
            throw Error(join("it was saved by a newer Tessera, in version ", version,
                             " of the format, and this one reads up to ", newestVersion));
        }
        read(root, version);
    } catch (const Json::exception& failure) {
        // The library's prefix is left out, and so is its quotation from the file, which may be anything.
        const std::string_view message = failure.what();
        throw Error(join("it is damaged (",
                         message.substr(0, message.find(": syntax error")).substr(message.find("] ") + 2, 120), ")"));
    }
}

void openDocument(const std::filesystem::path& path, const std::string& kind,
                  const std::function<void(std::string_view, const std::filesystem::path&)>& read) {
    // A take of ten minutes keeps about 7 MB of grains and filters.
    constexpr Index mostBytes = 1'000'000'000;
    const std::string text = InputFile(path).readAll(mostBytes, kind);
    try {
        read(text, wholePath(path).parent_path());
    } catch (const Error& failure) {
        std::string cause = failure.what();
        cause.erase(cause.find_last_not_of('.') + 1);
        throw FileError(path, cause, "Open another copy of it, or update Tessera.");
    }
}

} // namespace tessera
