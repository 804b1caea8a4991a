#pragma once

#include "core/recipe/ScoreOptions.h"
#include "core/storage/formats/scores/ScoreTable.h"

#include <QDialog>
#include <filesystem>

class QComboBox;
class QDialogButtonBox;
class QDoubleSpinBox;
class QLabel;

namespace tessera::ui {

/// Lets the user say which column of a score's table is what, and shows the notes that this gives.
class ScoreDialog : public QDialog {
public:
    ScoreDialog(const QString& fileName, scores::ScoreTable table, const ScoreOptions& options, QWidget* parent);

    /// The settings that say what has been chosen.
    [[nodiscard]] Settings settings() const;

    /// Whether the file is a table that can be read in several ways. Any other fault is reported when it is loaded.
    static bool isNeededFor(const std::filesystem::path& file, const Settings& settings);
    /// Opens the dialog, and changes `settings` unless the user cancels. Returns whether they did not.
    static bool ask(const std::filesystem::path& file, Settings& settings, QWidget* parent);

private:
    QWidget* makeGrid(const std::vector<ColumnRole>& roles);
    [[nodiscard]] ScoreOptions chosen() const;
    void preview();

    scores::ScoreTable table_;
    ScoreOptions options_;
    std::vector<QComboBox*> roles_;
    QDoubleSpinBox* rate_;
    QLabel* preview_;
    QDialogButtonBox* buttons_;
};

} // namespace tessera::ui
