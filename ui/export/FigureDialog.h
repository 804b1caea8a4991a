#pragma once

#include "ui/export/FigureExports.h"

#include <QDialog>

class QLabel;

namespace tessera::ui {

class FigureForm;

/// Composes a figure of what is on screen, with a preview that says what does not fit. It remembers its options.
class FigureDialog : public QDialog {
public:
    FigureDialog(FigureExports& exports, QWidget* parent);

    void done(int result) override;

private:
    void layOutControls();
    /// Takes new shots where the options call for them.
    void refresh();
    void present(std::vector<Shot> shots, const QString& failure);
    void preview();
    /// Closes the dialog if `exporting` returns true. An Error is shown in it.
    void finishWith(const std::function<bool()>& exporting);

    FigureExports& exports_;
    /// What the shots are of, or will be once they have been computed.
    std::optional<ShotList> list_;
    /// Empty while they are computed, or when the list is wrong.
    std::vector<Shot> shots_;

    FigureForm* form_;
    QLabel* preview_;
    QLabel* measures_;
    QLabel* misfits_;
    QWidget* buttons_;
};

} // namespace tessera::ui
