#include "core/storage/files/StoredPaths.h"

#include "core/platform/Names.h"
#include "core/platform/Process.h"

#include <algorithm>

namespace tessera {
namespace {

namespace fs = std::filesystem;

std::optional<std::string> onTheNetwork(const fs::path& path) {
    return platform::isWindows ? platform::networkPath(path.string()) : std::nullopt;
}

fs::path normalForm(const fs::path& path) {
    const std::optional<std::string> remote = onTheNetwork(path);
    return remote ? fs::path(*remote) : path.lexically_normal();
}

} // namespace

bool isThere(const fs::path& path) {
    std::error_code ignored;
    return fs::exists(path, ignored);
}

fs::path wholePath(const fs::path& path) {
    std::error_code ignored;
    return onTheNetwork(path) ? normalForm(path) : fs::absolute(path, ignored);
}

std::string storedForm(const fs::path& path) {
    return onTheNetwork(path).value_or(path.generic_string());
}

bool liesIn(const fs::path& file, const fs::path& folder) {
    std::error_code ignored;
    const fs::path within = resolvedForm(file, ignored).lexically_relative(resolvedForm(folder, ignored));
    return !within.empty() && *within.begin() != "..";
}

fs::path resolvedForm(const fs::path& path, std::error_code& failure) {
    const fs::path whole = wholePath(path);
    return onTheNetwork(whole) ? normalForm(whole) : fs::weakly_canonical(whole, failure);
}

fs::path plainForm(const fs::path& path) {
    std::error_code failure;
    const fs::path whole = wholePath(path);
    const fs::path folder = resolvedForm(whole.parent_path(), failure);
    return normalForm(failure ? whole : folder / whole.filename());
}

fs::path resolveStoredPath(const fs::path& folder, std::string stored) {
    if (const std::optional<std::string> remote = onTheNetwork(stored)) {
        return *remote;
    }
    fs::path literal = normalForm(folder / stored);
    std::ranges::replace(stored, '\\', '/');
    fs::path withSlashes = normalForm(folder / stored);
    const bool hasDrive = stored.size() > 2 && stored.substr(1, 2) == ":/";
    return withSlashes != literal && !isThere(literal) && (hasDrive || isThere(withSlashes)) ? withSlashes : literal;
}

void forEachNamedFile(Json& value, const std::function<void(Json&)>& visit) {
    if (value.is_object() && value.contains("path")) {
        visit(value);
    } else if (value.is_structured()) {
        for (Json& part : value) {
            forEachNamedFile(part, visit);
        }
    }
}

Json pathToJson(const std::string& path) {
    const Json text = path;
    const bool isUtf8 = text.dump(-1, ' ', false, Json::error_handler_t::ignore) ==
                        text.dump(-1, ' ', false, Json::error_handler_t::replace);
    return isUtf8 ? text : Json(std::vector<unsigned char>(path.begin(), path.end()));
}

std::string pathFromJson(const JsonField& path) {
    if (!path.json().is_array()) {
        return path.text();
    }
    std::string bytes;
    for (const JsonField& byte : path.items()) {
        if (byte.count() > 255) {
            byte.refuse("a byte, from 0 to 255");
        }
        bytes += static_cast<char>(byte.count());
    }
    return platform::usablePathText(bytes);
}

} // namespace tessera
