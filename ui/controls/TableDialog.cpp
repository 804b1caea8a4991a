#include "ui/controls/TableDialog.h"

#include "core/base/Csv.h"
#include "core/base/Matrix.h"
#include "core/base/PlainText.h"
#include "core/base/Text.h"
#include "core/storage/formats/matrices/MatrixCsv.h"
#include "core/storage/formats/matrices/MatrixFile.h"
#include "core/storage/formats/matrices/Records.h"
#include "ui/Strings.h"
#include "ui/controls/Widgets.h"

#include <QtWidgets>

namespace tessera::ui {
namespace {

/// A typed table is kept in the project, and is read again at every key.
constexpr Index mostTypedCells = 20'000;

std::string describeReading(const MatrixReading& reading) {
    const LabelledMatrix& matrix = reading.matrix;
    std::string text = join("This is a matrix of ", matrix.values->n_rows, " × ", matrix.values->n_cols);
    if (matrix.known) {
        text += ", with " + formatCount(static_cast<double>(std::ranges::count(*matrix.known, 0)), "missing value");
    }
    return join(text, ".", matrix.columnNames.empty() ? "" : " The first row holds labels.",
                matrix.rowNames.empty() ? "" : " The first column holds labels.");
}

} // namespace

TableDialog::TableDialog(const QString& title, const LabelledMatrix* current, std::optional<TableLabels> labels,
                         QWidget* parent)
    : QDialog(parent), labels_(labels), cells_(named(new QTableWidget, "Cells")),
      verdict_(named(wrappingLabel(plainLabel()), "Reading")) {
    setWindowTitle(title);
    resize(50 * fontInfo().pixelSize(), 34 * fontInfo().pixelSize());
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Cancel);
    use_ = named(buttons->addButton("Use", QDialogButtonBox::AcceptRole), "Use");
    const auto clear = [this] {
        cells_->clearContents();
        cells_->setCurrentCell(0, 0);
        refresh();
    };
    buttons->addButton(pushButton("Clear", this, clear), QDialogButtonBox::ResetRole);
    connect(buttons, &QDialogButtonBox::accepted, this, &QDialog::accept);
    connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);
    auto* column = new QVBoxLayout(this);
    column->addWidget(
        wrappingLabel(faintLabel("Type numbers of zero or more, or paste them from a spreadsheet. The first row "
                                 "and column may hold labels. An empty cell is a missing value.")));
    column->addWidget(cells_, 1);
    column->addWidget(verdict_);
    column->addWidget(buttons);

    cells_->horizontalHeader()->setDefaultSectionSize(5 * fontInfo().pixelSize());
    // The style's own grid cannot be seen in the dark theme.
    cells_->setStyleSheet("QTableView { gridline-color: rgba(128, 128, 128, 110); }");
    cells_->installEventFilter(this);
    if (current != nullptr && current->kind == LabelledMatrix::Kind::Table &&
        current->values->n_elem <= mostTypedCells) {
        const int top = current->columnNames.empty() ? 0 : 1;
        setRow(0, 0, fieldsOfHeading(*current));
        for (Index row = 0; row < current->values->n_rows; ++row) {
            setRow(top + static_cast<int>(row), 0, fieldsOfRow(*current, row));
        }
    }
    connect(cells_, &QTableWidget::itemChanged, this, &TableDialog::refresh);
    refresh();
    cells_->setCurrentCell(0, 0);
    cells_->setFocus();
}

void TableDialog::setRow(int row, int firstColumn, const std::vector<std::string>& fields) {
    const QSignalBlocker quiet(cells_);
    cells_->setRowCount(std::max(cells_->rowCount(), row + 1));
    cells_->setColumnCount(std::max(cells_->columnCount(), firstColumn + static_cast<int>(fields.size())));
    for (int column = firstColumn; const std::string& field : fields) {
        cells_->setItem(row, column++, new QTableWidgetItem(toQt(field)));
    }
}

void TableDialog::paste(const QString& text) {
    const std::string plain = plainText(text.toStdString());
    std::vector<std::vector<std::string>> rows;
    try {
        Index count = 0;
        for (Records records(plain); records.next(); rows.push_back(records.fields())) {
            if (count += records.fields().size(); count > mostTypedCells) {
                throw Error(
                    join("a typed table may have ", mostTypedCells, " cells. Save a larger one as CSV, and open that"));
            }
        }
    } catch (const Error& failure) {
        verdict_->setText(toQt(join("Nothing was pasted: ", failure.what(), ".")));
        return;
    }
    for (int row = std::max(cells_->currentRow(), 0); const std::vector<std::string>& fields : rows) {
        setRow(row++, std::max(cells_->currentColumn(), 0), fields);
    }
    refresh();
}

void TableDialog::clearSelection() {
    qDeleteAll(cells_->selectedItems());
    refresh();
}

bool TableDialog::eventFilter(QObject* watched, QEvent* event) {
    if (const auto* key = event->type() == QEvent::KeyPress ? dynamic_cast<QKeyEvent*>(event) : nullptr) {
        if (key->matches(QKeySequence::Paste)) {
            paste(QGuiApplication::clipboard()->text());
            return true;
        }
        if (key->matches(QKeySequence::Delete) || key->key() == Qt::Key_Backspace) {
            clearSelection();
            return true;
        }
        // As in a spreadsheet, Enter goes down a row. It must not close the dialog halfway through a table.
        if ((key->key() == Qt::Key_Return || key->key() == Qt::Key_Enter) &&
            !key->modifiers().testFlag(Qt::ControlModifier)) {
            cells_->setCurrentCell(std::min(cells_->currentRow() + 1, cells_->rowCount() - 1), cells_->currentColumn());
            return true;
        }
    }
    return QDialog::eventFilter(watched, event);
}

QSize TableDialog::usedSize() const {
    QSize used(0, 0);
    for (int row = 0; row < cells_->rowCount(); ++row) {
        for (int column = 0; column < cells_->columnCount(); ++column) {
            if (const QTableWidgetItem* item = cells_->item(row, column);
                item != nullptr && !item->text().trimmed().isEmpty()) {
                used = used.expandedTo({column + 1, row + 1});
            }
        }
    }
    return used;
}

std::string TableDialog::text() const {
    const QSize used = usedSize();
    // With the separator named, a comma in a table of one column is still a decimal mark.
    std::string text = "sep=;\n";
    for (int row = 0; row < used.height(); ++row) {
        for (int column = 0; column < used.width(); ++column) {
            const QTableWidgetItem* item = cells_->item(row, column);
            text += join(item == nullptr ? "" : quotedIfNeeded(item->text().toStdString()),
                         column + 1 < used.width() ? ";" : "\n");
        }
    }
    return text;
}

void TableDialog::refresh() {
    // There is always room to go on typing.
    const QSize room = (usedSize() + QSize(2, 2)).expandedTo({9, 12});
    cells_->setColumnCount(std::max(cells_->columnCount(), room.width()));
    cells_->setRowCount(std::max(cells_->rowCount(), room.height()));
    try {
        verdict_->setText(toQt(describeReading(readTypedMatrix(text(), labels_))));
        use_->setEnabled(true);
    } catch (const Error& failure) {
        verdict_->setText(usedSize().isEmpty() ? "" : toQt(describe(failure)));
        use_->setEnabled(false);
    }
}

} // namespace tessera::ui
