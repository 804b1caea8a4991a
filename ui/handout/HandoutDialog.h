#pragma once

#include "ui/handout/Making.h"

#include <QDialog>

class QComboBox;
class QLabel;
class QLineEdit;
class QSpinBox;

namespace tessera::ui {

/// Asks what goes into a handout.
class HandoutDialog : public QDialog {
public:
    /// `lesson` is the open one, and has no pages when there is none.
    HandoutDialog(const Lesson& lesson, QWidget* parent);

    /// Whether the user wants the lesson, and not the run on show.
    [[nodiscard]] bool takesLesson() const;
    /// Throws a UsageError, unless the dialog has been accepted.
    [[nodiscard]] HandoutOptions options() const;

    /// Stays open, with the reason, while the options are wrong.
    void accept() override;

private:
    QComboBox* content_;
    QSpinBox* steps_;
    QLineEdit* heard_;
    QLabel* problem_;
};

} // namespace tessera::ui
