#pragma once

#include "core/recipe/LabelledMatrix.h"

#include <QDialog>

class QLabel;
class QPushButton;
class QTableWidget;

namespace tessera::ui {

/// A small spreadsheet to type or paste a matrix into. It says what it makes of the cells while they change.
class TableDialog : public QDialog {
    Q_OBJECT

public:
    /// It starts with the cells of `current`, where that is a table of a size that can be typed.
    TableDialog(const QString& title, const LabelledMatrix* current, std::optional<TableLabels> labels,
                QWidget* parent);

    /// Puts a table's text into the cells from the current one on.
    void paste(const QString& text);

    /// The cells as text, for Input::ofTypedTable.
    [[nodiscard]] std::string text() const;

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    void setRow(int row, int firstColumn, const std::vector<std::string>& fields);
    void clearSelection();
    /// The rows and columns up to the last that hold anything.
    [[nodiscard]] QSize usedSize() const;
    void refresh();

    std::optional<TableLabels> labels_;
    QTableWidget* cells_;
    QLabel* verdict_;
    QPushButton* use_;
};

} // namespace tessera::ui
