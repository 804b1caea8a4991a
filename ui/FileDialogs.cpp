#include "ui/FileDialogs.h"

#include "core/platform/Names.h"
#include "core/storage/files/OutputFile.h"
#include "ui/Strings.h"
#include "ui/work/FileStamp.h"

#include <QFileDialog>
#include <QMessageBox>
#include <QPushButton>

namespace tessera::ui {

std::vector<std::filesystem::path> FileDialogs::run(QFileDialog& dialog) {
    std::vector<std::filesystem::path> paths;
    if (dialog.exec() == QDialog::Accepted) {
        for (const QString& file : dialog.selectedFiles()) {
            paths.push_back(toPath(file));
            preferences_.folder = QFileInfo(file).absolutePath();
        }
    }
    return paths;
}

std::vector<std::filesystem::path> FileDialogs::askToOpen(const QString& title, const QString& filter, bool many) {
    QFileDialog dialog(window_, title, preferences_.folder, filter + ";;All files (*)");
    dialog.setFileMode(many ? QFileDialog::ExistingFiles : QFileDialog::ExistingFile);
    return run(dialog);
}

std::vector<std::filesystem::path> FileDialogs::askForFolder(const QString& title) {
    QFileDialog dialog(window_, title, preferences_.folder);
    dialog.setFileMode(QFileDialog::Directory);
    dialog.setOption(QFileDialog::ShowDirsOnly);
    return run(dialog);
}

std::optional<FileDialogs::Choice> FileDialogs::askToSave(const QString& title, const QString& name,
                                                          const std::vector<Format>& formats) {
    QStringList filters;
    for (const Format& format : formats) {
        filters << format.name + " (*" + format.suffix + ")";
    }
    QFileDialog dialog(window_, title, preferences_.folder, filters.join(";;"));
    dialog.setAcceptMode(QFileDialog::AcceptSave);
    dialog.setDefaultSuffix(formats.front().suffix);
    dialog.selectFile(toQt(platform::usableName((name + formats.front().suffix).toStdString())));
    const auto selected = [&] {
        return static_cast<Index>(std::max<qsizetype>(filters.indexOf(dialog.selectedNameFilter()), 0));
    };
    QObject::connect(&dialog, &QFileDialog::filterSelected,
                     [&] { dialog.setDefaultSuffix(formats[selected()].suffix); });
    for (auto paths = run(dialog); !paths.empty(); paths = run(dialog)) {
        Choice choice{paths.front(), selected()};
        const QString suffix = toQt(suffixOf(choice.path));
        if (const auto typed = std::ranges::find(formats, suffix, &Format::suffix); typed != formats.end()) {
            choice.format =
                formats[choice.format].suffix == suffix ? choice.format : static_cast<Index>(typed - formats.begin());
            return mayWrite_(choice.path) ? std::optional(choice) : std::nullopt;
        }
        // "take 1.5" has a suffix of sorts. If the whole name is taken, the dialog must ask about overwriting it.
        choice.path += formats[choice.format].suffix.toStdString();
        if (std::error_code ignored; !exists(choice.path, ignored)) {
            return mayWrite_(choice.path) ? std::optional(choice) : std::nullopt;
        }
        dialog.selectFile(toQt(choice.path.string()));
    }
    return std::nullopt;
}

bool FileDialogs::mayOverwrite(const std::filesystem::path& path) {
    QMessageBox question(QMessageBox::NoIcon, "Replace File",
                         "“" + toQt(path.filename().string()) + "” exists already. Replace it?",
                         QMessageBox::Yes | QMessageBox::No, window_);
    question.setTextFormat(Qt::PlainText);
    return !QFileInfo::exists(toQt(path.string())) || question.exec() == QMessageBox::Yes;
}

std::optional<std::filesystem::path>
FileDialogs::askWhereToSave(const std::filesystem::path& path, const QByteArray& stamp, bool askForName,
                            const std::function<std::optional<Choice>()>& askName) {
    for (bool asks = askForName || path.empty();; asks = true) {
        const std::optional<Choice> choice = asks ? askName() : Choice{path};
        if (!choice) {
            return std::nullopt;
        }
        if (std::error_code ignored; !equivalent(choice->path, path, ignored) || !hasChangedSince(path, stamp)) {
            return choice->path;
        }
        QMessageBox question(QMessageBox::NoIcon, "Changed Elsewhere",
                             "Another window or program has changed “" + toQt(path.filename().string()) +
                                 "”. Replacing it would lose those changes.",
                             QMessageBox::Save | QMessageBox::Yes | QMessageBox::Cancel, window_);
        question.setTextFormat(Qt::PlainText);
        question.button(QMessageBox::Save)->setText("Save As…");
        question.button(QMessageBox::Yes)->setText("Replace");
        question.setDefaultButton(QMessageBox::Save);
        if (const int answer = question.exec(); answer != QMessageBox::Save) {
            return answer == QMessageBox::Yes ? std::optional(path) : std::nullopt;
        }
    }
}

QString FileDialogs::soundFilter() {
    return "Sounds and videos (*.wav *.flac *.mp3 *.ogg *.oga *.opus *.m4a *.aac *.aif *.aiff *.caf *.w64 *.mp4 *.mov "
           "*.mkv *.webm)";
}

} // namespace tessera::ui
