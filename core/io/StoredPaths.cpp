#include "core/io/StoredPaths.h"

#include "core/base/Error.h"
#include "core/base/Text.h"
#include "core/platform/Names.h"
#include "core/platform/Process.h"

#include <algorithm>

namespace tessera {

namespace fs = std::filesystem;

bool isThere(const fs::path& path) {
    std::error_code ignored;
    return fs::exists(path, ignored);
}

void refuseNetworkPath(const fs::path& path) {
    if (const std::string text = path.string(); platform::isWindows && text.find_first_not_of("/\\") == 2) {
        throw Error(join("Cannot use ", inQuotes(text), ": it is in a network folder. Give that a drive letter."));
    }
}

fs::path plainForm(const fs::path& path) {
    refuseNetworkPath(path);
    std::error_code failure;
    const fs::path whole = fs::absolute(path, failure);
    const fs::path folder = fs::weakly_canonical(whole.parent_path(), failure);
    return (failure ? whole : folder / whole.filename()).lexically_normal();
}

fs::path resolveStoredPath(const fs::path& folder, std::string stored) {
    fs::path literal = (folder / stored).lexically_normal();
    std::ranges::replace(stored, '\\', '/');
    fs::path withSlashes = (folder / stored).lexically_normal();
    const bool hasDrive = stored.size() > 2 && stored.substr(1, 2) == ":/";
    return withSlashes != literal && !isThere(literal) && (hasDrive || isThere(withSlashes)) ? withSlashes : literal;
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
