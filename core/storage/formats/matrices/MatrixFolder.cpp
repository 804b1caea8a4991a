#include "core/storage/formats/matrices/MatrixFolder.h"

#include "core/base/Matrix.h"
#include "core/base/PlainText.h"
#include "core/base/Random.h"
#include "core/base/Text.h"
#include "core/recipe/WordCounter.h"
#include "core/storage/formats/matrices/MatrixFormats.h"
#include "core/storage/formats/matrices/MatrixLimits.h"

namespace tessera {
namespace {

namespace fs = std::filesystem;

/// A folder's files by what their first bytes say.
struct SortedFiles {
    std::vector<fs::path> images;
    std::vector<fs::path> texts;
    Index textBytes = 0;

    [[nodiscard]] bool areImages() const { return images.size() >= texts.size(); }
    [[nodiscard]] const std::vector<fs::path>& used() const { return areImages() ? images : texts; }
};

SortedFiles sortedByKind(const std::vector<fs::path>& files, const Context& context) {
    constexpr Index tellingBytes = 512;
    SortedFiles sorted;
    for (const fs::path& path : files) {
        context.throwIfCancelled();
        try {
            const InputFile file(path);
            if (const std::string start = file.read(0, tellingBytes); isImage(start)) {
                sorted.images.push_back(path);
            } else if (!start.empty() && !start.starts_with("%PDF") &&
                       plainText(start).find('\0') == std::string::npos) {
                sorted.texts.push_back(path);
                sorted.textBytes += file.bytes();
            }
        } catch (const FileError&) {
            // It is counted among the skipped files.
            continue;
        }
    }
    return sorted;
}

std::string nameWithin(const fs::path& folder, const fs::path& file) {
    fs::path name = file.lexically_relative(folder);
    // In a name such as "GPL-2.1" or "face.7", the end is what tells the files apart.
    if (name.extension().string().find_first_of("0123456789") == std::string::npos) {
        name.replace_extension();
    }
    return onOneLine(plainText(name.generic_string()));
}

Matrix imageOfFolder(const fs::path& path) {
    try {
        return readImage(InputFile(path));
    } catch (const BadMatrix& bad) {
        throw FileError(path, bad.what(), bad.advice);
    }
}

MatrixReading readImages(const fs::path& folder, const std::vector<fs::path>& files, Context& context) {
    const Matrix first = imageOfFolder(files.front());
    requireMatrixSize(first.n_elem, files.size());
    Matrix values = unfilledMatrix(first.n_elem, files.size());
    context.forEachReporting("Reading the images", files.size(), [&](Index number) {
        const Matrix image = imageOfFolder(files[number]);
        if (arma::size(image) != arma::size(first)) {
            throw BadMatrix(join(inQuotes(files[number].filename().string()), " has ", image.n_cols, " × ",
                                 image.n_rows, " pixels and ", inQuotes(files.front().filename().string()), " has ",
                                 first.n_cols, " × ", first.n_rows),
                            "Give images of one size.");
        }
        values.col(number) = arma::vectorise(image.t());
    });
    LabelledMatrix matrix{.values = share(std::move(values)),
                          .kind = LabelledMatrix::Kind::Images,
                          .imageSize = {first.n_cols, first.n_rows}};
    for (const fs::path& file : files) {
        matrix.columnNames.push_back(nameWithin(folder, file));
    }
    return {std::move(matrix)};
}

MatrixReading readTexts(const fs::path& folder, const SortedFiles& files, const Context& context) {
    if (files.textBytes > mostTableBytes) {
        throw BadMatrix(join("its texts have ", formatBytes(static_cast<double>(files.textBytes)),
                             ", and the limit is ", formatBytes(mostTableBytes)),
                        "Use fewer of them.");
    }
    WordCounter counter;
    for (Index number = 0; number < files.texts.size(); ++number) {
        context.throwIfCancelled();
        context.report("Counting the words", number, files.texts.size());
        counter.addText(nameWithin(folder, files.texts[number]),
                        InputFile(files.texts[number]).readAll(mostTableBytes, "text"));
    }
    if (counter.differentWords() == 0) {
        throw BadMatrix("its texts hold no words", "Give a folder of images or of texts.");
    }
    MatrixReading reading{counter.matrix(mostCountedWords)};
    if (counter.differentWords() > mostCountedWords) {
        reading.warnings = {join("The texts have ", counter.differentWords(), " different words. The commonest ",
                                 mostCountedWords, " are counted.")};
    }
    return reading;
}

} // namespace

std::vector<fs::path> filesReadOfFolder(const std::vector<fs::path>& files, const Context& context) {
    return sortedByKind(files, context).used();
}

MatrixReading readMatrixFolder(const fs::path& folder, const std::vector<fs::path>& files, Context& context) {
    const SortedFiles sorted = sortedByKind(files, context);
    const bool ofImages = sorted.areImages();
    const std::vector<fs::path>& used = sorted.used();
    if (used.empty()) {
        throw BadMatrix("the folder holds no texts, and no PNG, JPEG, PGM or PPM images", "Choose one that does.");
    }
    MatrixReading reading = ofImages ? readImages(folder, used, context) : readTexts(folder, sorted, context);
    if (used.size() < files.size()) {
        const fs::path& example = *std::ranges::mismatch(files, used).in1;
        reading.warnings.push_back(join("Skipped ",
                                        formatCount(static_cast<double>(files.size() - used.size()), "file"),
                                        " that could not be read as ", ofImages ? "an image" : "text", ", such as ",
                                        inQuotes(example.string()), "."));
    }
    for (const fs::path& file : used) {
        reading.fingerprint = scramble(reading.fingerprint + InputFile(file).fingerprint(context));
    }
    return reading;
}

} // namespace tessera
