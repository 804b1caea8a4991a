#include "core/io/lessons/Packing.h"

#include "core/base/Text.h"
#include "core/io/InputFile.h"
#include "core/io/OutputFile.h"
#include "core/io/ProjectJson.h"
#include "core/io/StagedFiles.h"
#include "core/io/StoredPaths.h"
#include "core/io/ZipReader.h"
#include "core/io/ZipWriter.h"
#include "core/platform/Names.h"

namespace tessera {
namespace {

namespace fs = std::filesystem;

constexpr const char* packedPagesName = "lesson.json";
constexpr Index mostPackedFiles = 10'000;
constexpr Index mostPackedBytes = 2'000'000'000;

/// Calls `visit` for each object that names a file or a folder, wherever a page has one.
void forEachNamedFile(Json& value, const std::function<void(Json&)>& visit) {
    if (value.is_object() && value.contains("path")) {
        visit(value);
    } else if (value.is_structured()) {
        for (Json& part : value) {
            forEachNamedFile(part, visit);
        }
    }
}

/// A lesson may go without what is unticked, or is only remembered.
void requireTickedInputs(const Recipe& recipe) {
    for (const auto& [role, inputs] : recipe.inputs) {
        for (Index number = 0; number < inputs.size(); ++number) {
            if (std::error_code ignored; inputs[number].builtIn.empty() && !recipe.editOf({role, number}).excluded &&
                                         !is_directory(inputs[number].path, ignored)) {
                const InputFile readable(inputs[number].path);
            }
        }
    }
}

/// The files on disk, by their names in the archive. `places` has each input's own name there.
std::map<std::string, fs::path> filesToPack(const std::map<fs::path, fs::path>& places, const Context& context) {
    std::map<std::string, fs::path> files;
    for (const auto& [input, place] : places) {
        if (std::error_code ignored; is_directory(input, ignored)) {
            for (const fs::path& file : filesUnder(input, context)) {
                files[(place / file.lexically_relative(input)).generic_string()] = file;
            }
        } else if (is_regular_file(input, ignored)) {
            files[place.generic_string()] = input;
        }
    }
    return files;
}

void requireRoomInPack(const std::map<std::string, fs::path>& files, Index bytesOfPages) {
    Index bytes = bytesOfPages;
    for (const auto& [name, file] : files) {
        bytes += InputFile(file).bytes();
    }
    if (files.size() >= mostPackedFiles || bytes > mostPackedBytes) {
        throw Error(join("The lesson has ", formatCount(static_cast<double>(files.size()), "file"), " of ",
                         formatBytes(static_cast<double>(bytes)), ", and a packed one holds at most ", mostPackedFiles,
                         " files and ", formatBytes(mostPackedBytes), ". Give its pages smaller folders."));
    }
}

/// Where a file of that name is unpacked, within the lesson's folder. Throws when the name would lead out of it.
fs::path placeInPack(const std::string& name) {
    std::string withSlashes = platform::usablePathText(name);
    const fs::path path = withSlashes;
    // A backslash separates names on Windows, and may do so in a stored path anywhere.
    std::ranges::replace(withSlashes, '\\', '/');
    const fs::path widest = withSlashes;
    constexpr Index mostNameBytes = 1000;
    if (name.empty() || name.size() > mostNameBytes || name.find('\0') != std::string::npos || widest.has_root_path() ||
        std::ranges::count(widest, "..") > 0) {
        throw Error(join("it names ", inQuotes(onOneLine(name.substr(0, 80))), ", which is not within the lesson"));
    }
    fs::path place;
    for (const fs::path& part : path.lexically_normal()) {
        place /= platform::usableName(part.string());
    }
    return place;
}

/// Looks at all names and sizes before any file is written, and returns the lesson's JSON.
std::string surveyPack(const InputFile& file) {
    // Sounds hardly shrink in an archive. One that swells much more than this is made to fill the disk.
    const Index mostBytes = std::min(mostPackedBytes, 50'000'000 + 20 * file.bytes());
    ZipReader archive(file.path());
    std::set<fs::path> names;
    std::optional<std::string> pages;
    Index bytesLeft = mostBytes;
    while (const auto entry = archive.next()) {
        if (!names.insert(placeInPack(entry->name)).second) {
            throw Error(join("it holds ", inQuotes(onOneLine(entry->name)), " twice"));
        }
        if (names.size() > mostPackedFiles) {
            throw Error(join("it holds more than ", mostPackedFiles, " files"));
        }
        if (entry->bytes > bytesLeft) {
            throw Error(join("it would unpack to more than ", formatBytes(static_cast<double>(mostBytes))));
        }
        bytesLeft -= entry->bytes;
        if (entry->name == packedPagesName) {
            pages = archive.read();
        }
    }
    return pages ? *pages : throw Error(join("it is an archive without a ", packedPagesName));
}

/// The same JSON, with nothing left that could lead out of its folder.
std::string confinedToPack(std::string_view text) {
    Json confined;
    readDocument(text, lessonFormat, newestFormat,
                 [&confined](const JsonField& document, Index /*version*/) { confined = document.json(); });
    forEachNamedFile(confined["pages"], [](Json& object) {
        object["path"] = pathToJson(placeInPack(pathFromJson(JsonField(object).at("path"))).generic_string());
        object.erase("absolute-path");
    });
    return confined.dump();
}

/// Every entry becomes a plain file, even one that the archive calls a link. Those of an earlier opening stay.
void unpackFiles(const fs::path& path, const fs::path& folder, const Context& context) {
    const Index total = InputFile(path).bytes();
    Index done = 0;
    StagedFiles files;
    ZipReader archive(path);
    while (const auto entry = archive.next()) {
        context.throwIfCancelled();
        context.report("Unpacking the lesson", std::min(done, total), total);
        done += entry->bytes;
        const fs::path place = (folder / placeInPack(entry->name)).lexically_normal();
        if (std::error_code ignored;
            entry->name != packedPagesName && place.has_filename() && file_size(place, ignored) != entry->bytes) {
            files.makeFolder(place.parent_path());
            files.write(place, {archive.read()});
        }
    }
    files.commit(context);
}

} // namespace

bool isPackedLesson(const fs::path& path) {
    try {
        return InputFile(path).read(0, 2) == "PK";
    } catch (const FileError&) {
        return false;
    }
}

std::vector<std::string> packLesson(const fs::path& path, const Lesson& lesson, const Context& context) {
    for (const Lesson::Page& page : lesson.pages) {
        requireTickedInputs(page.project.recipe);
        for (const Take& take : page.project.view.compared.takes) {
            requireTickedInputs(take.recipe);
        }
    }
    Json document = Json::parse(lessonToJson(lesson, "/"));
    std::map<fs::path, fs::path> places;
    std::vector<std::string> names;
    forEachNamedFile(document["pages"], [&](Json& object) {
        // Its other path would tell the students where their teacher keeps files.
        if (object.erase("absolute-path") == 0) {
            return;
        }
        const fs::path input = fs::path("/") / pathFromJson(JsonField(object).at("path"));
        if (!places.contains(input)) {
            // A folder for each lets inputs of the same name keep it.
            names.push_back(Input{input}.name());
            places[input] = fs::path("files") / std::to_string(names.size()) / names.back();
        }
        object["path"] = pathToJson(places.at(input).generic_string());
    });
    const std::string pages = printJson(document);
    const std::map<std::string, fs::path> files = filesToPack(places, context);
    requireRoomInPack(files, pages.size());

    StagedFiles staged;
    try {
        ZipWriter archive(staged.reserve(path));
        archive.add(packedPagesName, pages, ZipWriter::Packing::Deflated);
        Index done = 0;
        for (const auto& [name, file] : files) {
            context.throwIfCancelled();
            context.report("Packing the lesson", done++, files.size());
            archive.add(name, InputFile(file).readAll(mostPackedBytes, "sound"), ZipWriter::Packing::Stored);
        }
        archive.finish();
    } catch (const std::system_error& failure) {
        refuseToWrite(path, failure.code());
    }
    staged.commit(context);
    return names;
}

Lesson unpackLesson(const fs::path& path, const Catalogue& catalogue, const Context& context) {
    const InputFile file(path);
    const fs::path folder = platform::userCacheFolder() / "tessera/lessons" / std::to_string(file.fingerprint(context));
    try {
        if (!folder.is_absolute()) {
            throw Error("there is no home folder to unpack it in");
        }
        Lesson lesson = lessonFromJson(confinedToPack(surveyPack(file)), folder, catalogue);
        unpackFiles(path, folder, context);
        return lesson;
    } catch (const Cancelled&) {
        throw;
    } catch (const Error& failure) {
        std::string cause = failure.what();
        cause.erase(cause.find_last_not_of('.') + 1);
        throw FileError(path, cause, "Ask its author for another copy.");
    }
}

} // namespace tessera
