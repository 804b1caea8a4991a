#pragma once

#include "ui/work/Preferences.h"

#include <filesystem>
#include <functional>
#include <optional>
#include <vector>

class QFileDialog;

namespace tessera::ui {

/// Asks for files, in the folder where the user last was.
class FileDialogs {
public:
    struct Format {
        QString name;
        QString suffix;
    };
    struct Choice {
        std::filesystem::path path;
        /// Which of the formats.
        Index format = 0;
    };

    FileDialogs(QWidget* window, Preferences& preferences) : window_(window), preferences_(preferences) {}

    /// `mayWrite` has the last word on every name that is chosen for saving, and tells the user why not.
    void setGuard(std::function<bool(const std::filesystem::path&)> mayWrite) { mayWrite_ = std::move(mayWrite); }

    /// Empty when cancelled.
    std::vector<std::filesystem::path> askToOpen(const QString& title, const QString& filter, bool many = false);
    std::vector<std::filesystem::path> askForFolder(const QString& title);
    /// The path ends in its format's suffix. A suffix that the user types chooses the format.
    std::optional<Choice> askToSave(const QString& title, const QString& name, const std::vector<Format>& formats);

    /// Asks when it exists.
    bool mayOverwrite(const std::filesystem::path& path);

    /// Where to save something that came from `path`, when that file had `stamp`. It asks for a name when `path` is
    /// empty or with `askForName`, and asks before it destroys what somebody else has saved there. Empty when
    /// cancelled.
    std::optional<std::filesystem::path> askWhereToSave(const std::filesystem::path& path, const QByteArray& stamp,
                                                        bool askForName,
                                                        const std::function<std::optional<Choice>()>& askName);

    static QString soundFilter();

    /// The parent of the dialogs.
    [[nodiscard]] QWidget* window() const { return window_; }

private:
    std::vector<std::filesystem::path> run(QFileDialog& dialog);

    QWidget* window_;
    Preferences& preferences_;
    std::function<bool(const std::filesystem::path&)> mayWrite_;
};

} // namespace tessera::ui
