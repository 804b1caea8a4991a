#include "app/cli/OfferedOutputs.h"

#include "core/base/Text.h"
#include "core/storage/files/OutputFile.h"

namespace tessera::cli {

bool appliesTo(const std::string& flag, const Method& method) {
    const std::set<std::string> ofSound{"stems", "skip-silent", "selection", "daw",           "grains",
                                        "bake",  "bits",        "group-by",  "embed-project", "full-paths"};
    return method.runs.offers<Audible>() || !ofSound.contains(flag);
}

void requireOffered(const std::map<std::string, std::filesystem::path>& paths, const Method& method) {
    for (const auto& [flag, path] : paths) {
        if (!appliesTo(flag, method) || (flag == "grains" && !method.runs.offers<MadeOfGrains>())) {
            throw UsageError(join("--", flag, " does not apply to ", method.key, ", which makes none. Leave it out."));
        }
        if (const bool isTable = method.runs.offers<Tabulated>();
            flag == "output" && isTable != (suffixOf(path) == ".csv")) {
            throw UsageError(join("--output cannot be ", inQuotes(path.string()), ", since the result of ", method.key,
                                  " is a ", isTable ? "table" : "sound", ". Give a name that ends in ",
                                  isTable ? ".csv." : ".wav or .flac."));
        }
    }
}

} // namespace tessera::cli
