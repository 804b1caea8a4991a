#pragma once

#include "core/io/Lesson.h"

#include <QDialog>

class QLineEdit;
class QListWidget;
class QPlainTextEdit;
class QSpinBox;

namespace tessera::ui {

/// The words of a lesson's page, and the controls that it offers.
class PageDialog : public QDialog {
public:
    PageDialog(Lesson::Page page, const Method& method, QWidget* parent);

    [[nodiscard]] Lesson::Page page() const;

private:
    Lesson::Page page_;
    QLineEdit* title_;
    QPlainTextEdit* text_;
    QLineEdit* question_;
    QPlainTextEdit* choices_;
    QSpinBox* answer_;
    QListWidget* controls_;
};

} // namespace tessera::ui
