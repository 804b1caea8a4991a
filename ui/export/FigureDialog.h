#pragma once

#include "ui/export/Exporter.h"

#include <QDialog>

class QCheckBox;
class QComboBox;
class QDoubleSpinBox;
class QLabel;
class QLineEdit;

namespace tessera::ui {

class FileDialogs;

/// Composes a figure of what is on screen, with a preview, and saves, animates or copies it.
class FigureDialog : public QDialog {
public:
    FigureDialog(const Method& method, Response response, StyledView onScreen, Settings options, Exporter& exporter,
                 FileDialogs& dialogs, QWidget* parent);

    void save();
    void saveAnimation();
    void copy() const;

protected:
    void showEvent(QShowEvent* event) override;

private:
    void addControls();
    void fetch();
    void present(View view, const QString& failure);
    void preview();
    /// Makes figures with the dialog's present choices. It outlives the dialog.
    [[nodiscard]] Exporter::Composer composer(bool strip) const;
    [[nodiscard]] Figure figure() const;
    [[nodiscard]] std::string chosenPanel() const;

    const Method& method_;
    Response response_;
    StyledView onScreen_;
    Settings options_;
    Exporter& exporter_;
    FileDialogs& dialogs_;
    /// Empty while it is computed, or when the choice is wrong.
    View view_;
    int request_ = 0;

    QComboBox* content_;
    QCheckBox* isStrip_;
    QLineEdit* iterations_;
    QDoubleSpinBox* widthCm_;
    QDoubleSpinBox* heightCm_;
    QComboBox* colours_;
    QCheckBox* captioned_;
    QLabel* preview_;
    QWidget* buttons_;
};

} // namespace tessera::ui
