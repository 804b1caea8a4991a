#include "core/storage/project/Collecting.h"

#include "core/base/Text.h"
#include "core/piece/KeptGrains.h"
#include "core/storage/files/InputFile.h"
#include "core/storage/files/OutputFile.h"
#include "core/storage/files/Overwriting.h"
#include "core/storage/files/StoredPaths.h"
#include "core/storage/formats/matrices/MatrixFormats.h"
#include "core/storage/lessons/Packing.h"
#include "core/storage/project/NeededFiles.h"

namespace tessera {
namespace {

namespace fs = std::filesystem;

void copyInput(const fs::path& from, const fs::path& to) {
    // It refuses what is missing or is no regular file, with the usual words.
    const InputFile file(from);
    makeFolder(to.parent_path());
    if (isImage(file.read(0, 8))) {
        writeAtomically(to, {withoutMetadata(file.read(0, file.bytes()))});
    } else if (std::error_code failure; !copy_file(from, to, failure)) {
        throw Error(join("Cannot copy ", inQuotes(from.string()), " to ", inQuotes(to.string()), ": ",
                         lowerCase(failure.message()), "."));
    }
}

/// An input that is in `folder` already stays where it is.
NewPlaces copyInto(const fs::path& folder, const NeededFiles& needed, const Context& context) {
    Index total = 0;
    for (const auto& [input, members] : needed) {
        total += members.size();
    }
    NewPlaces places;
    const bool isNew = !isThere(folder);
    try {
        Index done = 0;
        for (const auto& [input, members] : needed) {
            if (liesIn(input, folder)) {
                places[input] = input;
                continue;
            }
            const fs::path& place = places[input] = unusedName(folder / Input{plainForm(input)}.name());
            for (const std::string& member : members) {
                context.throwIfCancelled();
                context.report("Collecting the sounds", done++, total);
                copyInput(pathWithin(input, member), pathWithin(place, member));
            }
        }
        // A folder that was there may be the user's own.
        if (isNew && isThere(folder)) {
            writeAtomically(folder / collectedMark, {});
        }
    } catch (...) {
        std::error_code ignored;
        for (const auto& [input, place] : places) {
            if (place != input) {
                remove_all(place, ignored);
            }
        }
        // Only if it is empty.
        remove(folder, ignored);
        throw;
    }
    return places;
}

std::set<fs::path> unpackedInputsOf(const Project& project) {
    std::set<fs::path> paths;
    for (const Recipe* recipe : recipesOf(project)) {
        for (const auto& [role, inputs] : recipe->inputs) {
            std::ranges::transform(inputs, std::inserter(paths, paths.end()), &Input::path);
        }
        if (const SharedKeptGrains& kept = recipe->piece.kept) {
            std::ranges::transform(kept->sounds, std::inserter(paths, paths.end()), &KeptSound::input);
        }
    }
    const CodeCheck check = project.view.compared.check.value_or(CodeCheck());
    paths.insert(check.files.begin(), check.files.end());
    std::erase_if(paths, [](const fs::path& path) { return !isThere(path) || !liesIn(path, unpackedLessonsFolder()); });
    return paths;
}

} // namespace

Project collectSounds(const Project& project, const fs::path& path, const Catalogue& catalogue, Context& context) {
    NeededFiles needed;
    addNeededFiles(needed, project, Need::Playing, catalogue, context);
    return handedOn(project, needed, copyInto(soundsFolderOf(plainForm(path)), needed, context));
}

bool readsUnpackedFiles(const Project& project) {
    return !unpackedInputsOf(project).empty();
}

Project collectUnpackedFiles(Project project, const fs::path& path, const Context& context) {
    NeededFiles needed;
    for (const fs::path& input : unpackedInputsOf(project)) {
        if (std::error_code ignored; is_directory(input, ignored)) {
            addMembers(needed, input, filesUnder(input, context));
        } else {
            needed[input].insert("");
        }
    }
    const NewPlaces places = copyInto(soundsFolderOf(plainForm(path)), needed, context);
    for (Recipe* recipe : recipesOf(project)) {
        changeInputPaths(*recipe, places);
    }
    if (std::optional<CodeCheck>& check = project.view.compared.check) {
        for (fs::path& file : check->files) {
            file = places.contains(file) ? places.at(file) : file;
        }
    }
    return project;
}

} // namespace tessera
