#pragma once

#include "core/storage/lessons/Lesson.h"

#include <QDialog>

class QLabel;
class QLineEdit;
class QListWidget;
class QPlainTextEdit;
class QSpinBox;

namespace tessera::ui {

class FileDialogs;

/// The words of a lesson's page beside their preview, and the controls that it offers.
class PageDialog : public QDialog {
public:
    /// The pictures that the user inserts are added to `pictures`.
    PageDialog(Lesson::Page page, Lesson::Pictures& pictures, const Method& method, FileDialogs& dialogs);

    [[nodiscard]] Lesson::Page page() const;

private:
    QWidget* makePreview();
    void insertPicture(const std::filesystem::path& path);

    Lesson::Page page_;
    Lesson::Pictures& pictures_;
    QLineEdit* title_;
    QPlainTextEdit* text_;
    QLabel* hint_;
    QLineEdit* question_;
    QPlainTextEdit* choices_;
    QSpinBox* answer_;
    QListWidget* controls_;
};

} // namespace tessera::ui
