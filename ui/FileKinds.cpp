#include "ui/FileKinds.h"

#include "core/storage/files/OutputFile.h"
#include "ui/FileDialogs.h"
#include "ui/Strings.h"

namespace tessera::ui {
namespace {

namespace fs = std::filesystem;

/// Enough to tell what a folder holds, and few enough to list while the user waits.
void addSomeFilesOf(const fs::path& folder, std::vector<fs::path>& files) {
    constexpr Index mostLookedAt = 200;
    std::error_code failure;
    fs::recursive_directory_iterator entry(folder, fs::directory_options::skip_permission_denied, failure);
    for (; !failure && entry != fs::end(entry) && files.size() < mostLookedAt; entry.increment(failure)) {
        files.push_back(entry->path());
    }
}

bool passesFilter(const fs::path& file, InputKind kind) {
    const QString filter = filterFor(kind);
    const QString pattern = "*" + toQt(suffixOf(file));
    return pattern != "*" && (filter.contains(pattern + " ") || filter.contains(pattern + ")"));
}

} // namespace

QString filterFor(InputKind kind) {
    if (kind == InputKind::Score) {
        return "Scores (*.txt *.csv *.tsv *.lab *.mid *.midi *.rmi *.kar);;All files (*)";
    }
    return kind == InputKind::Sound
               ? FileDialogs::soundFilter()
               : "Tables and images (*.csv *.tsv *.txt *.npy *.png *.jpg *.jpeg *.pgm *.ppm);;All files (*)";
}

std::optional<InputKind> kindByName(const std::vector<fs::path>& paths) {
    std::vector<fs::path> files = paths;
    for (const fs::path& path : paths) {
        addSomeFilesOf(path, files);
    }
    const auto countOf = [&files](InputKind kind) {
        return std::ranges::count_if(files, [kind](const fs::path& file) { return passesFilter(file, kind); });
    };
    if (countOf(InputKind::Sound) > 0) {
        return InputKind::Sound;
    }
    // Sounds of a rare format may come with a cover and some notes.
    if (2 * countOf(InputKind::Numbers) > std::ranges::count_if(files, &fs::path::has_extension)) {
        return InputKind::Numbers;
    }
    return std::nullopt;
}

} // namespace tessera::ui
