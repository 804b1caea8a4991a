#include "core/storage/project/OtherFormat.h"

#include "core/base/Text.h"
#include "core/storage/files/InputFile.h"
#include "core/storage/files/StagedFiles.h"
#include "core/storage/lessons/Packing.h"
#include "core/storage/project/ProjectJson.h"

namespace tessera {
namespace {

/// Empty for text that says no version.
std::optional<Index> formatVersionOf(const std::string& text) {
    const auto onlyVersion = [](int depth, Json::parse_event_t event, const Json& value) {
        return depth == 0 || (depth == 1 && (event != Json::parse_event_t::key || value == "version"));
    };
    const Json document = Json::parse(text, onlyVersion, false);
    const Json version = document.is_object() ? document.value("version", Json()) : Json();
    return version.is_number_unsigned() ? std::optional(version.get<Index>()) : std::nullopt;
}

} // namespace

std::vector<std::string> keepOtherFormat(const std::filesystem::path& path) {
    std::string bytes;
    std::optional<Index> version;
    try {
        const InputFile file(path);
        bytes = file.read(0, file.bytes());
        version = formatVersionOf(isPackedLesson(path) ? jsonOfPackedLesson(file) : bytes);
    } catch (const Error&) {
        // What no release could open has no format to keep.
        return {};
    }
    if (!version || version == newestFormat) {
        return {};
    }
    const std::filesystem::path copy = addFile(
        path.parent_path() / join(path.stem().string(), " (format ", *version, ")", path.extension().string()), bytes);
    return {join(inQuotes(path.filename().string()), " was saved by another release of Tessera, which can still open ",
                 "the copy ", inQuotes(copy.filename().string()), ".")};
}

} // namespace tessera
