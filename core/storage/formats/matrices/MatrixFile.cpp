#include "core/storage/formats/matrices/MatrixFile.h"

#include "core/base/Matrix.h"
#include "core/base/Text.h"
#include "core/storage/formats/matrices/MatrixFolder.h"
#include "core/storage/formats/matrices/MatrixFormats.h"
#include "core/storage/formats/matrices/MatrixLimits.h"

namespace tessera {
namespace {

namespace fs = std::filesystem;

/// Differs whenever a reading may differ.
struct ReadingKey {
    std::optional<TableLabels> labels;
    std::vector<std::tuple<std::string, std::uintmax_t, fs::file_time_type>> files;

    auto operator<=>(const ReadingKey&) const = default;
};

bool isFolderOfMatrix(const fs::path& path) {
    std::error_code ignored;
    return fs::is_directory(path, ignored);
}

std::vector<fs::path> filesOfMatrix(const fs::path& path, const Context& context) {
    std::vector<fs::path> files = isFolderOfMatrix(path) ? filesUnder(path, context) : std::vector{path};
    if (files.size() > mostFilesOfMatrix) {
        throw FileError(path, join("the folder holds ", files.size(), " files, and the limit is ", mostFilesOfMatrix),
                        "Use fewer of them.");
    }
    return files;
}

MatrixReading readMatrixFile(const InputFile& file, std::optional<TableLabels> labels, const Context& context) {
    const std::string start = file.read(0, 8);
    MatrixReading reading;
    if (isNpy(start)) {
        reading = readNpy(file, context);
    } else if (isImage(start)) {
        reading.matrix = {.values = share(readImage(file)), .kind = LabelledMatrix::Kind::Image};
    } else if (file.bytes() > mostTableBytes) {
        throw BadMatrix(join("it is larger than the ", formatBytes(mostTableBytes), " that a table of text may have"),
                        "Save it as NPY, or use a part of it.");
    } else {
        reading = readTable(file.read(0, file.bytes()), labels, context);
    }
    reading.fingerprint = file.fingerprint(context);
    return reading;
}

} // namespace

MatrixReading readMatrix(const fs::path& path, Context& context, std::optional<TableLabels> labels) {
    try {
        return isFolderOfMatrix(path) ? readMatrixFolder(path, filesOfMatrix(path, context), context)
                                      : readMatrixFile(InputFile(path), labels, context);
    } catch (const BadMatrix& bad) {
        throw FileError(path, bad.what(), bad.advice);
    }
}

std::shared_ptr<const MatrixReading> readMatrixOnce(const fs::path& path, std::optional<TableLabels> labels,
                                                    Cache& cache, Context& context) {
    ReadingKey key{labels};
    for (const fs::path& file : filesOfMatrix(path, context)) {
        std::error_code ignored;
        key.files.emplace_back(fs::absolute(file, ignored).string(), fs::file_size(file, ignored),
                               fs::last_write_time(file, ignored));
    }
    return cache.get(key, [&] { return share(readMatrix(path, context, labels)); });
}

MatrixReading readTypedMatrix(std::string_view text, std::optional<TableLabels> labels) {
    try {
        return readTable(text, labels, Context(1));
    } catch (const BadMatrix& bad) {
        throw Error(join("Cannot use the typed table: ", bad.what(), ". ", bad.advice));
    }
}

} // namespace tessera
