#include "core/storage/export/InputsInUse.h"

#include "core/piece/KeptGrains.h"
#include "core/storage/codecs/Sndfile.h"
#include "core/storage/files/OutputFile.h"
#include "core/storage/files/StoredPaths.h"
#include "core/storage/formats/matrices/FactorNames.h"

namespace tessera {
namespace {

namespace fs = std::filesystem;

bool hasSuffixAmong(const fs::path& path, const std::set<std::string>& suffixes) {
    return suffixes.contains(suffixOf(path));
}

/// Of all that Tessera writes, only sounds count in a folder of sounds, and its own exports are passed over there.
bool isUsersSound(const fs::path& path) {
    return hasSuffixAmong(path, {".wav", ".flac"}) && isThere(path) && !isExportedSound(path);
}

bool isPicture(const fs::path& path) {
    return suffixOf(path) == ".png";
}

bool isText(const fs::path& path) {
    return hasSuffixAmong(path, {".csv", ".json", ".svg", ".html", ".tessera", ".lesson"});
}

} // namespace

void addInputsOf(const Project& project, FilesInUse& inUse) {
    const auto add = [&inUse](const fs::path& path, const FilesInUse::Reader& reads) {
        if (std::error_code ignored; is_directory(path, ignored)) {
            inUse.addFolder(path, reads);
        } else {
            inUse.addFile(path);
        }
    };
    for (const Recipe* recipe : recipesOf(project)) {
        for (const auto& [role, inputs] : recipe->inputs) {
            for (const Input& input : inputs) {
                add(input.path, isUsersSound);
            }
        }
        for (const Index sound : recipe->piece.kept ? recipe->piece.kept->usedSounds() : std::set<Index>()) {
            inUse.addFile(recipe->piece.kept->sounds[sound].path());
        }
    }
    const CodeCheck check = project.view.compared.check.value_or(CodeCheck());
    for (const fs::path& path : check.files) {
        add(path, [path](const fs::path& output) {
            std::error_code ignored;
            return isFactorFile(output) && equivalent(wholePath(output).parent_path(), path, ignored);
        });
    }
}

void addInputsOf(const Prepared& loaded, FilesInUse& inUse) {
    for (const auto& [role, files] : loaded.decoded) {
        for (const LoadedFile& file : files) {
            if (std::error_code ignored; file.matrix && is_directory(file.path, ignored)) {
                inUse.addFolder(file.path, file.matrix->kind == LabelledMatrix::Kind::Images ? isPicture : isText);
            } else {
                inUse.addFile(file.path);
            }
        }
    }
}

} // namespace tessera
