#include "core/storage/lessons/Packing.h"

#include "core/base/Text.h"
#include "core/platform/Names.h"
#include "core/storage/files/InputFile.h"
#include "core/storage/files/OutputFile.h"
#include "core/storage/files/StagedFiles.h"
#include "core/storage/files/StoredPaths.h"
#include "core/storage/files/ZipReader.h"
#include "core/storage/files/ZipWriter.h"
#include "core/storage/formats/matrices/MatrixFormats.h"
#include "core/storage/project/NeededFiles.h"
#include "core/storage/project/OtherFormat.h"
#include "core/storage/project/ProjectJson.h"

namespace tessera {
namespace {

namespace fs = std::filesystem;

constexpr const char* packedPagesName = "lesson.json";
constexpr Index mostPackedFiles = 10'000;
constexpr Index mostPackedBytes = 2'000'000'000;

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

/// The lesson's JSON, with nothing left that could lead out of its folder.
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

/// It also looks at all names and sizes, before any file is written.
std::string jsonOfPackedLesson(const InputFile& file) {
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

PackingOutcome packLesson(const fs::path& path, Lesson lesson, const Catalogue& catalogue, Context& context) {
    NeededFiles needed;
    for (const Lesson::Page& page : lesson.pages) {
        addNeededFiles(needed, page.project, page.project.view.arranging ? Need::Playing : Need::Solving, catalogue,
                       context);
    }
    PackingOutcome packed;
    NewPlaces places;
    // The files on disk, by their names in the archive.
    std::map<std::string, fs::path> files;
    const fs::path root = wholePath("/");
    for (const auto& [input, members] : needed) {
        // A folder for each lets inputs of the same name keep it.
        packed.inputs.push_back(Input{plainForm(input)}.name());
        const fs::path place = fs::path("files") / std::to_string(packed.inputs.size()) / packed.inputs.back();
        places[input] = root / place;
        for (const std::string& member : members) {
            files[pathWithin(place, member).generic_string()] = pathWithin(input, member);
        }
    }
    for (Lesson::Page& page : lesson.pages) {
        page.project = handedOn(std::move(page.project), needed, places);
    }
    Json document = Json::parse(lessonToJson(lesson, root));
    forEachNamedFile(document["pages"], [](Json& object) { object.erase("absolute-path"); });
    const std::string pages = printJson(document);
    requireRoomInPack(files, pages.size());

    StagedFiles staged;
    try {
        ZipWriter archive(staged.reserve(path));
        archive.add(packedPagesName, pages, ZipWriter::Packing::Deflated);
        Index done = 0;
        for (const auto& [name, file] : files) {
            context.throwIfCancelled();
            context.report("Packing the lesson", done++, files.size());
            archive.add(name, withoutMetadata(InputFile(file).readAll(mostPackedBytes, "sound")),
                        ZipWriter::Packing::Stored);
        }
        archive.finish();
    } catch (const std::system_error& failure) {
        refuseToWrite(path, failure.code());
    }
    context.throwIfCancelled();
    packed.remarks = keepOtherFormat(path);
    staged.commit(context);
    return packed;
}

fs::path unpackedLessonsFolder() {
    return platform::userCacheFolder() / "tessera/lessons";
}

Lesson unpackLesson(const fs::path& path, const Catalogue& catalogue, const Context& context) {
    const InputFile file(path);
    const fs::path folder = unpackedLessonsFolder() / std::to_string(file.fingerprint(context));
    try {
        if (!folder.is_absolute()) {
            throw Error("there is no home folder to unpack it in");
        }
        Lesson lesson = lessonFromJson(confinedToPack(jsonOfPackedLesson(file)), folder, catalogue);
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
